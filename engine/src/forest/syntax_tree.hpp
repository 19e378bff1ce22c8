// One derivation as a tree of rules and tokens.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/graph.hpp"
#include "runtime/tree/tree_nodes.hpp"

namespace grd {

struct SyntaxTree {
    using Node = TreeCell;

    std::shared_ptr<const GrammarGraph> graph;
    std::shared_ptr<const Source> source;
    std::vector<Node> nodes;

    // Takes the nodes of a derivation with its marks, and shapes them if the grammar says so.
    [[nodiscard]] SyntaxTree with_shaped(std::vector<Node> derivation) const;

    [[nodiscard]] const Node& root() const { return nodes.back(); }
    [[nodiscard]] std::span<const Node> children(const Node& node) const {
        return std::span(nodes).subspan(node.first_child, node.child_count);
    }
    [[nodiscard]] const std::string& name(const Node& node) const;
    [[nodiscard]] std::string_view text(const Node& node) const { return source->text(node.span); }

    // Calls `enter(node, index among its siblings, is the last of them)` before a node's children
    // and `leave(node)` after them.
    template <class Enter, class Leave>
    void walk(const Enter& enter, const Leave& leave) const {
        std::vector<std::pair<const Node*, std::uint32_t>> path;
        const auto visit = [&](const Node& node, std::uint32_t index, bool is_last) {
            enter(node, index, is_last);
            path.emplace_back(&node, 0);
        };
        visit(root(), 0, true);
        while (!path.empty()) {
            const Node& parent = *path.back().first;
            const std::uint32_t index = path.back().second++;
            if (index < parent.child_count) {
                visit(nodes[parent.first_child + index], index, index + 1 == parent.child_count);
            } else {
                leave(parent);
                path.pop_back();
            }
        }
    }
};

// `number` is a TreeCell::Extra, or past those the label of an empty node.
[[nodiscard]] const std::string& extra_name(const GrammarGraph& graph, std::uint32_t number);

}  // namespace grd
