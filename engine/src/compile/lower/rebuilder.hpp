// Makes a graph with another's rules and terminals, whose nodes are then copied or changed one rule
// at a time.
#pragma once

#include <utility>
#include <vector>

#include "grammar/alternates.hpp"

namespace grd {

class Rebuilder {
public:
    explicit Rebuilder(const GrammarGraph& source) : from(source), to(source) { to.nodes.clear(); }

    // Recurses for each level of brackets, which are limited.
    NodeId copy(NodeId id) {
        NodeList children;
        for (const NodeId child : from.nodes[id].children) children.push_back(copy(child));
        return copy_with(id, std::move(children));
    }

    // `children` are nodes of the new graph.
    NodeId copy_with(NodeId id, NodeList children) {
        Node node = from.nodes[id];
        node.children = std::move(children);
        node.parent = no_id<NodeId>;
        node.owner = no_id<RuleId>;
        return to.add_node(std::move(node));
    }

    void set_body(RuleId rule, NodeList alternates) {
        to.set_body(rule, std::move(alternates),
                    from.nodes[from.rules[to.unvaried(rule)].body].where);
    }

    void copy_rule(RuleId rule) {
        NodeList alternates;
        for (const NodeId alternate : from.alternates(from.rules[rule].body))
            alternates.push_back(copy(alternate));
        set_body(rule, std::move(alternates));
    }

    // A new rule that goes by the name of an old one. It needs a body.
    RuleId add_variant(RuleId rule) {
        Rule variant = from.rules[rule];
        variant.variant_of = from.unvaried(rule);
        return to.rules.add(std::move(variant));
    }

    NodeId calling(NodeId call, RuleId callee) {
        const NodeId copied = copy(call);
        to.nodes[copied].callee = callee;
        return copied;
    }

    // `[ y ]` as `( y | !t )`, and `{ y }` as `( < y > | !t )`. The group takes over the marks.
    // Both are
    // nodes of the new graph.
    NodeId or_guarded_stop(NodeId repeat, NodeId guard);

    const GrammarGraph& from;
    GrammarGraph to;
};

// A guard against the tokens, with a text that reads back as the same.
[[nodiscard]] Guard guard_against(const GrammarGraph& graph, const std::vector<TokenId>& tokens);

}  // namespace grd
