// Nullable, productive, reachable, FIRST and FOLLOW for every node of the graph, by the algorithms
// of Heckmann, "An Efficient ELL(1)-Parser Generator", chapters 8 to 14.
//
// The sets are those of the reduced grammar: an unproductive node has no FIRST, and a node that no
// sentence uses has no FOLLOW. Cost: O(nodes * tokens), with no iteration to a fixed point
// unless the grammar has guards.
#pragma once

#include "analysis/sets/token_set.hpp"
#include "grammar/components.hpp"

namespace grd {

class GrammarSets {
public:
    explicit GrammarSets(const GrammarGraph& graph);

    [[nodiscard]] bool nullable(NodeId node) const { return nullable_[node]; }
    [[nodiscard]] bool productive(NodeId node) const { return productive_[node]; }
    // Whether the derivation of some sentence passes the node.
    [[nodiscard]] bool reachable(NodeId node) const { return reachable_[node]; }
    [[nodiscard]] const TokenSet& first(NodeId node) const { return first_[node]; }
    [[nodiscard]] const TokenSet& follow(NodeId node) const { return follow_[node]; }
    // FOLLOW without what only the rule's own direct left recursion puts there: the tokens before
    // which a call of the rule can return, when that recursion is run as a loop.
    [[nodiscard]] const TokenSet& return_follow(RuleId rule) const { return return_follow_[rule]; }

    // Of a nullable node: the tokens before which guards keep it from being empty.
    [[nodiscard]] const TokenSet& barred_if_empty(NodeId node) const {
        return barred_.empty() ? no_tokens_ : barred_[node];
    }
    [[nodiscard]] bool is_empty_by_guard(NodeId node) const {
        return !barred_.empty() && !barred_[node].empty();
    }
    [[nodiscard]] bool has_guards() const { return !barred_.empty(); }

    // The FIRST test: whether a match of the node can start where `next` is the next token.
    [[nodiscard]] bool can_start(NodeId node, TokenId next) const {
        return nullable(node) || first(node).contains(next);
    }

    // The children whose match can begin where the node's does.
    [[nodiscard]] NodeList leading_children(const Node& node) const;
    // The calls whose match can begin where the rule's does.
    [[nodiscard]] std::vector<NodeId> leading_calls(const GrammarGraph& graph, RuleId rule) const;

private:
    void find_reachable(const GrammarGraph& graph);
    void find_first(const GrammarGraph& graph);
    void spread_first(const GrammarGraph& graph);
    void find_follow(const GrammarGraph& graph);
    // For each node that can end its rule, the tokens that guards bar on the way there.
    using RuleEnds = IdVector<NodeId, std::optional<TokenSet>>;
    void step_back_over(NodeId node, TokenSet& next, std::optional<TokenSet>& at_end) const;
    RuleEnds find_follow_within_rules(const GrammarGraph& graph);
    [[nodiscard]] TokenSet barred_from_children(const GrammarGraph& graph, const Node& node) const;
    void find_barred(const GrammarGraph& graph);
    void narrow_first(const GrammarGraph& graph);

    IdVector<NodeId, bool> nullable_;
    IdVector<NodeId, bool> productive_;
    IdVector<NodeId, bool> reachable_;
    IdVector<NodeId, TokenSet> first_;
    IdVector<NodeId, TokenSet> follow_;
    IdVector<RuleId, TokenSet> return_follow_;
    IdVector<NodeId, TokenSet> barred_;  // empty in a grammar without guards
    TokenSet no_tokens_;
};

[[nodiscard]] TokenSet barred_by(const GrammarGraph& graph, const Guard& guard);

// Heckmann's algorithm 13.3: widens each set by all those that its edges lead to, directly or not.
template <class Id>
void unite_along(const Edges& edges, IdVector<Id, TokenSet>& sets) {
    const Components components(sets.size(), edges);
    std::vector<std::vector<Id>> parts(components.count());
    for (const Id id : sets.ids()) parts[components.of(index_of(id))].push_back(id);
    const std::vector<std::vector<Id>> members = parts;
    for (const auto& [from, to] : edges) parts[components.of(from)].push_back(static_cast<Id>(to));
    for (std::size_t component = 0; component < components.count(); ++component) {
        TokenSet united = sets[parts[component].front()];
        for (const Id part : parts[component]) united |= sets[part];
        for (const Id member : members[component]) sets[member] = united;
    }
}

}  // namespace grd
