#include "analysis/sets/sets.hpp"

#include <algorithm>

namespace grd {
namespace {

enum class Derives { empty_string, any_string };

// How many of its children must derive such a string before the node does. For a call, the child
// is the callee's body.
std::size_t children_needed(const GrammarGraph& graph, const Node& node, Derives wanted) {
    switch (node.kind) {
        case NodeKind::terminal:
            return wanted == Derives::any_string && !graph.terminals[node.terminal].tokens.empty()
                       ? 0
                       : 1;
        case NodeKind::action: return 0;
        case NodeKind::sequence: return node.children.size();
        case NodeKind::repeat: return std::min<std::size_t>(node.min, node.children.size());
        case NodeKind::call:
        case NodeKind::choice: break;
    }
    return 1;
}

// Heckmann's algorithm 14.2: each node is settled once, when the last child that it needs is.
IdVector<NodeId, bool> nodes_that_derive(const GrammarGraph& graph, Derives wanted) {
    IdVector<NodeId, std::size_t> missing(graph.nodes.size());
    IdVector<RuleId, NodeList> calls(graph.rules.size());
    std::vector<NodeId> settled;
    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (node.kind == NodeKind::call) calls[node.callee].push_back(id);
        missing[id] = children_needed(graph, node, wanted);
        if (missing[id] == 0) settled.push_back(id);
    }
    const auto count_down = [&](NodeId id) {
        if (missing[id] == 1) settled.push_back(id);
        if (missing[id] > 0) --missing[id];
    };
    IdVector<NodeId, bool> derives(graph.nodes.size());
    while (!settled.empty()) {
        const NodeId id = settled.back();
        settled.pop_back();
        derives[id] = true;
        const Node& node = graph.nodes[id];
        if (node.parent == no_id<NodeId>) {
            std::ranges::for_each(calls[node.owner], count_down);
        } else if (const Node& parent = graph.nodes[node.parent];
                   parent.separator() != id || parent.min > 1) {
            count_down(node.parent);
        }
    }
    return derives;
}

bool has_adjacent_members(const Node& node) {
    return node.is_permutation && !node.separator();
}

// Any other member can follow one, and it can follow itself only if it may be repeated.
void add_members_to_follow(const GrammarGraph& graph, const NodeList& members,
                           const IdVector<NodeId, TokenSet>& first,
                           IdVector<NodeId, TokenSet>& follow) {
    for (const NodeId member : members) {
        const Occurs occurs = graph.nodes[member].occurs;
        for (const NodeId next : members) {
            if (next != member || occurs == Occurs::any || occurs == Occurs::some)
                follow[member] |= first[next];
        }
    }
}

}  // namespace

GrammarSets::GrammarSets(const GrammarGraph& graph)
    : nullable_(nodes_that_derive(graph, Derives::empty_string)),
      productive_(nodes_that_derive(graph, Derives::any_string)),
      reachable_(graph.nodes.size()),
      first_(graph.nodes.size(), TokenSet(graph)),
      follow_(graph.nodes.size(), TokenSet(graph)),
      return_follow_(graph.rules.size(), TokenSet(graph)),
      no_tokens_(graph) {
    find_reachable(graph);
    find_first(graph);
    if (graph.has_guards()) {
        find_barred(graph);
        narrow_first(graph);
    }
    find_follow(graph);
}

void GrammarSets::find_reachable(const GrammarGraph& graph) {
    std::vector<NodeId> pending{graph.rules[graph.start].body};
    while (!pending.empty()) {
        const NodeId id = pending.back();
        pending.pop_back();
        if (reachable(id) || !productive(id)) continue;
        reachable_[id] = true;
        const Node& node = graph.nodes[id];
        if (node.kind == NodeKind::call) pending.push_back(graph.rules[node.callee].body);
        for (const NodeId child : node.children) {
            const bool is_unused_separator =
                child == node.separator() && (node.max == 1 || !productive(node.children[0]));
            if (!is_unused_separator) pending.push_back(child);
        }
    }
}

NodeList GrammarSets::leading_children(const Node& node) const {
    NodeList leading;
    for (const NodeId child : node.children) {
        if (productive(child)) leading.push_back(child);
        if (node.kind == NodeKind::choice) continue;
        if (!nullable(child) || (node.kind == NodeKind::repeat && node.max == 1)) break;
    }
    return leading;
}

std::vector<NodeId> GrammarSets::leading_calls(const GrammarGraph& graph, RuleId rule) const {
    std::vector<NodeId> calls;
    std::vector<NodeId> pending{graph.rules[rule].body};
    while (!pending.empty()) {
        const NodeId id = pending.back();
        pending.pop_back();
        if (graph.nodes[id].kind == NodeKind::call) calls.push_back(id);
        const NodeList leading = leading_children(graph.nodes[id]);
        pending.insert(pending.end(), leading.rbegin(), leading.rend());
    }
    return calls;
}

// Evaluates the equations within each rule, from what the bodies of its callees hold so far.
void GrammarSets::spread_first(const GrammarGraph& graph) {
    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (!productive(id)) continue;
        if (node.kind == NodeKind::call) first_[id] |= first_[graph.rules[node.callee].body];
        if (node.kind == NodeKind::terminal) {
            for (const TokenId token : graph.terminals[node.terminal].tokens)
                first_[id].insert(token);
        }
        for (const NodeId child : leading_children(node)) first_[id] |= first_[child];
    }
}

// Chapters 12 and 13: one equation for each rule, solved by components, then spread to the nodes.
void GrammarSets::find_first(const GrammarGraph& graph) {
    spread_first(graph);
    IdVector<RuleId, TokenSet> of_rule;
    Edges edges;
    for (const RuleId rule : graph.rules.ids()) {
        of_rule.add(first_[graph.rules[rule].body]);
        for (const NodeId call : leading_calls(graph, rule)) {
            edges.emplace_back(index_of(rule), index_of(graph.nodes[call].callee));
        }
    }
    unite_along(edges, of_rule);
    for (const RuleId rule : graph.rules.ids()) first_[graph.rules[rule].body] = of_rule[rule];
    spread_first(graph);
}

void GrammarSets::step_back_over(NodeId node, TokenSet& next,
                                 std::optional<TokenSet>& at_end) const {
    if (!nullable(node)) {
        next.clear();
        at_end.reset();
    } else if (is_empty_by_guard(node)) {
        next -= barred_[node];
        if (at_end) *at_end |= barred_[node];
    }
    next |= first(node);
}

// Gives each node the tokens that follow it inside its rule.
GrammarSets::RuleEnds GrammarSets::find_follow_within_rules(const GrammarGraph& graph) {
    RuleEnds ends_rule(graph.nodes.size());
    for (std::size_t index = graph.nodes.size(); index-- > 0;) {
        const auto id = static_cast<NodeId>(index);
        const Node& node = graph.nodes[id];
        if (!reachable(id)) continue;
        if (node.parent == no_id<NodeId>) ends_rule[id] = no_tokens_;

        TokenSet next = follow_[id];
        std::optional<TokenSet> at_end = ends_rule[id];
        const auto put_before = [&](NodeId child) { step_back_over(child, next, at_end); };
        if (node.guard() != nullptr) {
            put_before(id);
            follow_[id] = next;
            ends_rule[id] = at_end;
        }
        const auto settle = [&](NodeId child) {
            if (!reachable(child)) return;
            follow_[child] = next;
            ends_rule[child] = at_end;
        };
        if (node.kind == NodeKind::repeat) {
            const NodeId body = node.children[0];
            if (node.max > 1 && !has_adjacent_members(node))
                next |= first(node.separator().value_or(body));
            settle(body);
            put_before(body);
            if (const auto separator = node.separator()) settle(*separator);
            continue;
        }
        for (auto child = node.children.rbegin(); child != node.children.rend(); ++child) {
            settle(*child);
            if (node.kind == NodeKind::sequence) put_before(*child);
        }
        if (node.parent != no_id<NodeId> && has_adjacent_members(graph.nodes[node.parent]))
            add_members_to_follow(graph, node.children, first_, follow_);
    }
    return ends_rule;
}

void GrammarSets::find_follow(const GrammarGraph& graph) {
    const RuleEnds ends_rule = find_follow_within_rules(graph);
    IdVector<RuleId, TokenSet> of_rule(graph.rules.size(), TokenSet(graph));
    if (reachable(graph.rules[graph.start].body)) of_rule[graph.start].insert(end_of_input);
    return_follow_ = of_rule;
    Edges edges;
    std::vector<NodeId> last_calls;
    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (node.kind != NodeKind::call) continue;
        of_rule[node.callee] |= follow_[id];
        const std::optional<TokenSet>& barred = ends_rule[id];
        if (barred && has_guards()) last_calls.push_back(id);
        if (barred && barred->empty())
            edges.emplace_back(index_of(node.callee), index_of(node.owner));
    }
    unite_along(edges, of_rule);
    const auto from_outside = [&](NodeId id) {
        const std::optional<TokenSet>& barred = ends_rule[id];
        return barred ? TokenSet(of_rule[graph.nodes[id].owner]) -= *barred : no_tokens_;
    };
    for (bool has_grown = true; std::exchange(has_grown, false);) {
        for (const NodeId call : last_calls) {
            const TokenSet tokens = from_outside(call);
            has_grown |= !tokens.is_within(of_rule[graph.nodes[call].callee]);
            of_rule[graph.nodes[call].callee] |= tokens;
        }
    }

    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (ends_rule[id]) follow_[id] |= from_outside(id);
        if (node.kind == NodeKind::call && graph.leading_self_call(node.parent) != id) {
            return_follow_[node.callee] |= follow_[id];
        }
    }
}

}  // namespace grd
