#include "analysis/determinism/folding.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace grd {
namespace {

class CallFolder {
public:
    CallFolder(const GrammarGraph& graph, const GrammarSets& sets, const Recursion& recursion)
        : graph_(graph),
          sets_(sets),
          recursion_(recursion),
          folded_(graph.rules.size()),
          own_places_(graph.rules.size()),
          before_(graph.nodes.size(), no_id<NodeId>),
          after_(graph.nodes.size(), no_id<NodeId>) {
        for (const Node& node : graph.nodes) {
            if (node.kind == NodeKind::sequence) link_items(node);
        }
    }

    Folding fold(const Extenders& extenders) {
        const Components components(graph_.rules.size(), find_folded(extenders));
        std::vector<std::vector<RuleId>> members(components.count());
        for (const RuleId rule : graph_.rules.ids())
            members[components.of(index_of(rule))].push_back(rule);
        places_.resize(components.count());
        for (const std::vector<RuleId>& rules : members) fold_component(components, rules);
        return std::move(folding_);
    }

private:
    using Obstacle = Folding::Obstacle;

    void link_items(const Node& sequence) {
        NodeId last = no_id<NodeId>;
        for (const NodeId item : sequence.children) {
            if (graph_.nodes[item].kind == NodeKind::action) continue;
            before_[item] = last;
            if (last != no_id<NodeId>) after_[last] = item;
            last = item;
        }
    }

    Edges find_folded(const Extenders& extenders) {
        std::set<NodeId> left_recursive;
        for (const RuleId rule : graph_.rules.ids()) {
            folding_.stops.add(TokenSet(sets_.return_follow(rule)) -=
                               extenders[FlatGrammar::symbol_of(phrase_of(rule))]);
            if (!recursion_.left_recursive(rule)) continue;
            for (const NodeId call : sets_.leading_calls(graph_, rule)) {
                if (recursion_.left_component(graph_.nodes[call].callee) ==
                    recursion_.left_component(rule))
                    left_recursive.insert(call);
            }
        }
        Edges edges;
        for (const NodeId id : graph_.nodes.ids()) {
            const Node& node = graph_.nodes[id];
            if (!sets_.reachable(id)) continue;
            ++own_places_[node.owner];
            if (node.kind != NodeKind::call ||
                (sets_.follow(id).is_within(folding_.stops[node.callee]) &&
                 !left_recursive.contains(id)))
                continue;
            folded_[node.owner].push_back(id);
            edges.emplace_back(index_of(node.owner), index_of(node.callee));
        }
        return edges;
    }

    // Climbs out of the brackets that the node begins or ends, as `beside` says, and stops at one
    // that can go round. Gives the rule's body if nothing is in the way.
    [[nodiscard]] NodeId outermost(NodeId id, const IdVector<NodeId, NodeId>& beside) const {
        while (beside[id] == no_id<NodeId> && graph_.nodes[id].parent != no_id<NodeId>) {
            const Node& parent = graph_.nodes[graph_.nodes[id].parent];
            if (parent.kind == NodeKind::repeat && (parent.max > 1 || parent.is_permutation)) break;
            id = graph_.nodes[id].parent;
        }
        return id;
    }
    [[nodiscard]] bool is_body(NodeId id) const { return graph_.nodes[id].parent == no_id<NodeId>; }
    [[nodiscard]] bool begins_rule(NodeId call) const { return is_body(outermost(call, before_)); }
    [[nodiscard]] bool ends_rule(NodeId call) const { return is_body(outermost(call, after_)); }

    // Calls of one rule that go on at the same place share their copy of it. In `b { '+' b }` both
    // go on at the head of the loop, so a ladder of such rules does not double at each level.
    [[nodiscard]] NodeId continuation_of(NodeId call) const {
        const NodeId last = outermost(call, after_);
        if (after_[last] == no_id<NodeId>) return last;
        const Node& next = graph_.nodes[after_[last]];
        const bool is_loop = next.kind == NodeKind::repeat && next.min == 0 &&
                             next.max == unbounded && !next.separator();
        return is_loop ? next.children[0] : after_[last];
    }

    void fold_component(const Components& components, const std::vector<RuleId>& rules) {
        const std::size_t own = components.of(index_of(rules.front()));
        std::vector<NodeId> inner;
        std::vector<NodeId> outer;
        std::set<std::pair<RuleId, NodeId>> copies;
        std::size_t places = 0;
        for (const RuleId rule : rules) {
            places += own_places_[rule];
            for (const NodeId call : folded_[rule]) {
                const RuleId callee = graph_.nodes[call].callee;
                const std::size_t other = components.of(index_of(callee));
                (other == own ? inner : outer).push_back(call);
                if (other != own && copies.emplace(callee, continuation_of(call)).second)
                    places += places_[other];
            }
        }
        for (const NodeId call : outer) folding_.calls[call] = Fold::plain;
        fold_recursion(rules, std::move(inner));
        if (places > Folding::most_places && !outer.empty()) {
            folding_.obstacles.push_back({Obstacle::Kind::too_large, rules, std::move(outer)});
            places = 0;  // or every caller would be an obstacle too
        }
        places_[own] = places;
    }

    void fold_recursion(const std::vector<RuleId>& rules, std::vector<NodeId> calls) {
        const bool is_left = std::ranges::all_of(calls, [&](NodeId c) { return begins_rule(c); });
        for (const NodeId call : calls) folding_.calls[call] = is_left ? Fold::left : Fold::right;
        const bool is_cyclic = std::ranges::any_of(rules, [&](RuleId rule) {
            return recursion_.cyclic(rule) && recursion_.beyond_direct(rule);
        });
        const bool is_loop =
            is_left || std::ranges::all_of(calls, [&](NodeId c) { return ends_rule(c); });
        if (calls.empty() || (is_loop && !is_cyclic)) return;
        std::ranges::stable_sort(
            calls, {}, [&](NodeId call) { return std::tuple(begins_rule(call), ends_rule(call)); });
        folding_.obstacles.push_back(
            {is_loop ? Obstacle::Kind::cyclic : Obstacle::Kind::nested, rules, std::move(calls)});
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    const Recursion& recursion_;
    IdVector<RuleId, std::vector<NodeId>> folded_;
    IdVector<RuleId, std::size_t> own_places_;
    // An item's neighbours in its alternate, actions aside.
    IdVector<NodeId, NodeId> before_;
    IdVector<NodeId, NodeId> after_;
    std::vector<std::size_t> places_;  // by component, with all that is folded into it
    Folding folding_;
};

}  // namespace

Folding fold_calls(const GrammarGraph& graph, const GrammarSets& sets, const Recursion& recursion,
                   const Extenders& extenders) {
    return CallFolder(graph, sets, recursion).fold(extenders);
}

std::vector<FoldedCall> folded_slots(const GrammarGraph& graph, const Folding& folding,
                                     const Network& network) {
    std::vector<FoldedCall> calls;
    for (const SlotId id : network.slots.ids()) {
        const Slot& slot = network.slots[id];
        const auto found = slot.is_call() ? folding.calls.find(slot.node) : folding.calls.end();
        if (found != folding.calls.end())
            calls.push_back({id, routine_of(graph.nodes[slot.node].owner), found->second});
    }
    return calls;
}

}  // namespace grd
