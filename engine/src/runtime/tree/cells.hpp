// A tree as one array of cells, so that no depth can overflow a stack. Siblings lie together,
// before their parent, and the root is last.
//
// Most nodes of a real tree have one child: a name is an atom, a product, a sum and so on. Such a
// ladder has one span, and is one cell that names a chain. Chains depend on the grammar alone, so
// all trees share them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "runtime/tree/naming.hpp"
#include "support/buffer.hpp"
#include "support/ids.hpp"
#include "support/span.hpp"

namespace grd {

struct TreeCell {
    // The top bits of `symbol`, and the rest is a number of that sort.
    enum class Sort : std::uint8_t {
        rule,
        token,  // a terminal
        extra,  // an `Extra`, or past those the label of an empty node
        chain,  // the cell's children are those of the chain's innermost node
        mark,   // a Decision; only until the tree is shaped
    };
    enum Extra : std::uint8_t { error, skipped_text, first_empty_label };

    std::uint32_t symbol;
    Span span;
    std::uint32_t first_child = 0;
    std::uint32_t child_count = 0;
    Naming naming{};  // of a chain, that of its outermost node

    template <class Number>
    [[nodiscard]] static std::uint32_t symbol_of(Sort sort, Number number) {
        return (static_cast<std::uint32_t>(sort) << sort_shift) |
               static_cast<std::uint32_t>(number);
    }
    [[nodiscard]] static Sort sort_of(std::uint32_t symbol) {
        return static_cast<Sort>(symbol >> sort_shift);
    }
    [[nodiscard]] static std::uint32_t number_of(std::uint32_t symbol) {
        return symbol & ((1U << sort_shift) - 1);
    }
    [[nodiscard]] Sort sort() const { return sort_of(symbol); }
    [[nodiscard]] std::uint32_t number() const { return number_of(symbol); }
    [[nodiscard]] bool is_token() const {
        return sort() == Sort::token || symbol == symbol_of(Sort::extra, skipped_text);
    }

private:
    static constexpr unsigned sort_shift = 29;
};

// A cell as it lies in memory. A tree is most of the memory of a parse, so one word holds its names
// and the number of its children.
struct PackedCell {
    static constexpr std::uint32_t many = 0xFF;  // children, which CellTree::long_lists then counts

    std::uint32_t symbol;
    Span span;
    std::uint32_t first_child;
    std::uint32_t bits;

    [[nodiscard]] static PackedCell of(const TreeCell& cell) {
        return {cell.symbol, cell.span, cell.first_child,
                std::min(cell.child_count, many) |
                    (static_cast<std::uint32_t>(cell.naming.label) << label_shift) |
                    (static_cast<std::uint32_t>(cell.naming.field) << field_shift)};
    }
    [[nodiscard]] Naming naming() const {
        return {static_cast<FieldId>(bits >> field_shift),
                static_cast<LabelId>((bits >> label_shift) & max_node_names)};
    }
    void set_field(FieldId field) {
        bits =
            (bits & ((1U << field_shift) - 1)) | (static_cast<std::uint32_t>(field) << field_shift);
    }

private:
    static constexpr unsigned label_shift = 8;
    static constexpr unsigned field_shift = 20;
};

// A rule's node over its only child.
struct Chain {
    std::uint32_t rule;
    std::uint32_t inner;   // the child's symbol, which may be another chain
    std::uint32_t length;  // in nodes, the innermost included
    Naming inner_naming;
};

struct CellTree {
    // One node, whether or not it has a cell to itself. Its symbol is never a chain.
    struct Node : TreeCell {
        std::uint32_t cell = 0;
        std::uint32_t place = 0;  // the cell's symbol, or the part of its chain from here down
    };

    Buffer<PackedCell> cells{};
    // The first child and the number of children of each cell that has `many`, sorted.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> long_lists{};
    std::shared_ptr<const std::vector<Chain>> chains{};  // null if no cell names one

    [[nodiscard]] std::uint32_t child_count(const PackedCell& packed) const {
        const std::uint32_t count = packed.bits & PackedCell::many;
        return count < PackedCell::many ? count
                                        : std::lower_bound(long_lists.begin(), long_lists.end(),
                                                           std::pair(packed.first_child, 0U))
                                              ->second;
    }
    [[nodiscard]] TreeCell unpacked(const PackedCell& packed) const {
        return {packed.symbol, packed.span, packed.first_child, child_count(packed),
                packed.naming()};
    }
    [[nodiscard]] const Chain& chain(std::uint32_t symbol) const {
        return (*chains)[TreeCell::number_of(symbol)];
    }
    [[nodiscard]] Node node(std::uint32_t cell) const {
        return node(cell, cells[cell].symbol, cells[cell].naming());
    }
    [[nodiscard]] Node node(std::uint32_t cell, std::uint32_t place, Naming naming) const {
        Node found{unpacked(cells[cell]), cell, place};
        found.naming = naming;
        found.symbol = place;
        if (TreeCell::sort_of(place) == TreeCell::Sort::chain) {
            found.symbol = chain(place).rule;
            found.child_count = 1;
        }
        return found;
    }
    [[nodiscard]] Node root() const { return node(size32(cells) - 1); }
    [[nodiscard]] Node child(const Node& parent, std::uint32_t index) const {
        if (parent.place == parent.symbol) return node(parent.first_child + index);
        const Chain& link = chain(parent.place);
        return node(parent.cell, link.inner, link.inner_naming);
    }

    // Calls `enter(node, index among its siblings, is the last of them)` before a node's children
    // and `leave(node)` after them.
    template <class Enter, class Leave>
    void walk(const Enter& enter, const Leave& leave) const {
        walk_from(root(), enter, leave);
    }
    template <class Enter, class Leave>
    void walk_from(const Node& top, const Enter& enter, const Leave& leave) const {
        std::vector<std::pair<Node, std::uint32_t>> path;
        const auto visit = [&](const Node& found, std::uint32_t index, bool is_last) {
            enter(found, index, is_last);
            if (found.child_count == 0) {
                leave(found);
            } else {
                path.emplace_back(found, 0);
            }
        };
        visit(top, 0, true);
        while (!path.empty()) {
            const Node& parent = path.back().first;
            const std::uint32_t index = path.back().second++;
            if (index < parent.child_count) {
                visit(child(parent, index), index, index + 1 == parent.child_count);
            } else {
                leave(parent);
                path.pop_back();
            }
        }
    }
};

}  // namespace grd
