// Makes a tree of a derivation, as a listener of derive.hpp.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "runtime/parse/network.hpp"
#include "runtime/tree/tree_nodes.hpp"
#include "support/limit.hpp"

namespace grd {

class TreeAssembler {
public:
    // The decisions of a network for trees are marks, which only a tree to be shaped needs.
    enum class Marks : std::uint8_t { dropped, kept };

    TreeAssembler(const Limit& nodes, Marks marks)
        : limit_(nodes), keeps_marks_(marks == Marks::kept) {}

    // Lets it make room for the whole tree once it has seen a sample, which saves copying the
    // cells.
    void expect_tokens(Position count) { expected_tokens_ = count; }

    void open(Position from) {
        writer_.open();
        origins_.push_back(from);
    }
    void leaf(std::uint32_t symbol, Position from, Position to) {
        writer_.leaf({symbol, {from, to}});
    }
    void token(TerminalId terminal, Position from, Position to) {
        leaf(TreeCell::symbol_of(TreeCell::Sort::token, terminal), from, to);
    }
    void decide(Decision decision) {
        if (keeps_marks_) leaf(TreeCell::symbol_of(TreeCell::Sort::mark, decision), 0, 0);
    }
    // Makes all that the open node holds a node of its own, as its first child.
    void nest(RuleId rule, Position to) {
        writer_.nest(static_cast<std::uint32_t>(rule), {origins_.back(), to});
        limit_.check(writer_.size());
    }
    void close(RuleId rule, Position to) { close(static_cast<std::uint32_t>(rule), to); }
    void close(std::uint32_t symbol, Position to) {
        writer_.close(symbol, {origins_.back(), to});
        origins_.pop_back();
        if (expected_tokens_ > 0 && writer_.size() > sample_cells) make_room(to);
        limit_.check(writer_.size());
    }

    // Turns positions into the byte spans of the tokens.
    [[nodiscard]] std::vector<TreeCell> finish(Slice<Span> tokens) {
        // An empty node lies just after the token before it, but never outside its parent.
        const auto convert = [&](Span& span, Span parent) {
            if (span.begin < span.end) {
                span = {tokens[span.begin].begin, tokens[span.end - 1].end};
            } else {
                const std::uint32_t after = span.begin == 0 ? 0 : tokens[span.begin - 1].end;
                span.begin = span.end = std::clamp(after, parent.begin, parent.end);
            }
        };
        std::vector<TreeCell> cells = writer_.finish();
        convert(cells.back().span, {0, unbounded});
        for (auto parent = cells.rbegin(); parent != cells.rend(); ++parent) {
            for (std::uint32_t i = 0; i < parent->child_count; ++i)
                convert(cells[parent->first_child + i].span, parent->span);
        }
        return cells;
    }

private:
    static constexpr std::size_t sample_cells = 50'000;

    void make_room(Position tokens_seen) {
        constexpr std::size_t most_for_a_token = 16;
        const std::size_t tokens = std::exchange(expected_tokens_, 0);
        const std::size_t guess = writer_.size() * tokens / (std::size_t{tokens_seen} + 1);
        writer_.reserve(std::min({guess + (guess / 2), most_for_a_token * tokens, limit_.most}));
    }

    Position expected_tokens_ = 0;
    Limit limit_;
    bool keeps_marks_;
    CellWriter writer_;
    std::vector<Position> origins_;
};

}  // namespace grd
