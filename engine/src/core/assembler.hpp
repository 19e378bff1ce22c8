// Makes a tree of a derivation, as a listener of derive.hpp.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/limit.hpp"
#include "core/network.hpp"
#include "core/tree_nodes.hpp"

namespace grd {

class TreeAssembler {
public:
    // The decisions of a network for trees are marks, which only a tree to be shaped needs.
    enum class Marks : std::uint8_t { dropped, kept };

    TreeAssembler(const Limit& nodes, Marks marks)
        : limit_(nodes), keeps_marks_(marks == Marks::kept) {}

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
    Limit limit_;
    bool keeps_marks_;
    CellWriter writer_;
    std::vector<Position> origins_;
};

}  // namespace grd
