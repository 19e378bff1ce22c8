// A tree as one array, so that no depth can overflow a stack. Siblings lie together, before their
// parent, and the root is last.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "support/ids.hpp"
#include "support/span.hpp"

namespace grd {

struct TreeCell {
    // The top two bits of `symbol`, and the rest is a number of that sort.
    enum class Sort : std::uint8_t {
        rule,
        token,  // a terminal
        mark,   // the bits of a Mark; only until the tree is shaped
        extra,  // an `Extra`, or past those the label of an empty node
    };
    enum Extra : std::uint8_t { error, skipped_text, first_empty_label };

    std::uint32_t symbol;
    Span span;
    std::uint32_t first_child = 0;
    std::uint32_t child_count = 0;

    template <class Number>
    [[nodiscard]] static std::uint32_t symbol_of(Sort sort, Number number) {
        return (static_cast<std::uint32_t>(sort) << sort_shift) |
               static_cast<std::uint32_t>(number);
    }
    [[nodiscard]] Sort sort() const { return static_cast<Sort>(symbol >> sort_shift); }
    [[nodiscard]] std::uint32_t number() const { return symbol & ((1U << sort_shift) - 1); }
    [[nodiscard]] bool is_token() const {
        return sort() == Sort::token || symbol == symbol_of(Sort::extra, skipped_text);
    }

private:
    static constexpr unsigned sort_shift = 30;
};

// Builds a tree from left to right.
class CellWriter {
public:
    void open() { open_.push_back(size32(unattached_)); }
    void leaf(const TreeCell& cell) { unattached_.push_back(cell); }
    // Makes all that the open node holds a node of its own, as its first child.
    void nest(std::uint32_t symbol, Span span) {
        const std::uint32_t first = open_.back();
        const TreeCell cell{symbol, span, size32(cells_), size32(unattached_) - first};
        for (std::size_t i = first; i < unattached_.size(); ++i) cells_.push_back(unattached_[i]);
        unattached_.resize(first);
        unattached_.push_back(cell);
    }
    void close(std::uint32_t symbol, Span span) {
        nest(symbol, span);
        open_.pop_back();
    }

    void reserve(std::size_t cells) { cells_.reserve(cells); }
    [[nodiscard]] std::size_t size() const { return cells_.size(); }
    [[nodiscard]] std::vector<TreeCell> finish() {
        cells_.push_back(unattached_.back());
        return std::move(cells_);
    }

private:
    std::vector<TreeCell> cells_;
    std::vector<TreeCell> unattached_;
    std::vector<std::uint32_t> open_;
};

}  // namespace grd
