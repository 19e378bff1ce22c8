// One derivation as a tree of rules and tokens. It is flat, so no depth can overflow a stack.
#pragma once

#include <span>
#include <vector>

#include "core/network.hpp"
#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

struct SyntaxTree {
    static constexpr std::uint32_t leaf = std::numeric_limits<std::uint32_t>::max();

    struct Node {
        std::uint32_t symbol;  // a RuleId, or in a leaf a TerminalId
        Span span;
        std::uint32_t first_child;  // or `leaf`
        std::uint32_t child_count;

        [[nodiscard]] bool is_token() const { return first_child == leaf; }
    };

    std::shared_ptr<const GrammarGraph> graph;
    std::shared_ptr<const Source> source;
    std::vector<Node> nodes;  // siblings lie together, before their parent; the root is last

    [[nodiscard]] const Node& root() const { return nodes.back(); }
    [[nodiscard]] std::span<const Node> children(const Node& node) const {
        if (node.is_token()) return {};
        return std::span(nodes).subspan(node.first_child, node.child_count);
    }
    [[nodiscard]] const std::string& name(const Node& node) const {
        return node.is_token() ? graph->terminals[static_cast<TerminalId>(node.symbol)].name
                               : graph->rules[static_cast<RuleId>(node.symbol)].name;
    }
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

// Builds a tree's nodes from left to right.
class TreeAssembler {
public:
    explicit TreeAssembler(const Limit& nodes) : limit_(nodes) {}

    void open(Position from) { open_.push_back({size32(unattached_), from}); }
    void token(TerminalId terminal, Position from, Position to) {
        unattached_.push_back(
            {static_cast<std::uint32_t>(terminal), {from, to}, SyntaxTree::leaf, 0});
    }
    void close(RuleId rule, Position to);
    // Only a network with guidance has decisions, and no tree is built from one.
    static void decide(Decision /*decision*/) {}
    // Makes all that the open node holds a node of its own, as its first child.
    void nest(RuleId rule, Position to);

    // Turns positions into the byte spans of the tokens.
    [[nodiscard]] std::vector<SyntaxTree::Node> finish(std::span<const Span> tokens);

private:
    struct Open {
        std::uint32_t first_child;
        Position from;
    };

    Limit limit_;
    std::vector<SyntaxTree::Node> nodes_;
    std::vector<SyntaxTree::Node> unattached_;
    std::vector<Open> open_;
};

}  // namespace grd
