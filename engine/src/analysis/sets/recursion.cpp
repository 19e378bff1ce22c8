#include "analysis/sets/recursion.hpp"

#include <algorithm>

#include "grammar/permutations.hpp"

namespace grd {
namespace {

template <class CallsOf>
Components components_of(const GrammarGraph& graph, const CallsOf& calls_of) {
    Edges edges;
    for (const RuleId rule : graph.rules.ids()) {
        for (const NodeId call : calls_of(rule)) {
            edges.emplace_back(index_of(rule), index_of(graph.nodes[call].callee));
        }
    }
    return {graph.rules.size(), edges};
}

void add_sole_members(const GrammarGraph& graph, NodeId id, std::vector<NodeId>& sole) {
    const Permutation permutation = permutation_of(graph, id);
    const NodeList& members = graph.alternates(id);
    for (std::size_t member = 0; member < members.size(); ++member) {
        if (permutation.may_stop(bit_of_member(member))) sole.push_back(members[member]);
    }
}

}  // namespace

std::vector<NodeId> calls_beyond_direct(const GrammarGraph& graph, const GrammarSets& sets,
                                        RuleId rule) {
    std::vector<NodeId> calls = sets.leading_calls(graph, rule);
    std::erase_if(calls, [&](NodeId call) {
        return graph.leading_self_call(graph.nodes[call].parent) == call;
    });
    return calls;
}

std::vector<NodeId> sole_calls(const GrammarGraph& graph, const GrammarSets& sets, RuleId rule) {
    std::vector<NodeId> calls;
    std::vector<NodeId> pending{graph.rules[rule].body};
    while (!pending.empty()) {
        const NodeId id = pending.back();
        const Node& node = graph.nodes[id];
        pending.pop_back();
        if (!sets.productive(id)) continue;
        if (node.kind == NodeKind::call) calls.push_back(id);
        if (node.is_permutation) {
            add_sole_members(graph, id, pending);
            continue;
        }
        if (node.kind == NodeKind::repeat) {
            const NodeId body = node.children[0];
            if (node.min <= 1 || (sets.nullable(body) && !node.separator()))
                pending.push_back(body);
            continue;
        }
        const auto solid = std::ranges::count_if(
            node.children, [&](NodeId child) { return !sets.nullable(child); });
        for (const NodeId child : node.children) {
            if (node.kind == NodeKind::choice || solid == (sets.nullable(child) ? 0 : 1)) {
                pending.push_back(child);
            }
        }
    }
    return calls;
}

Recursion::Recursion(const GrammarGraph& graph, const GrammarSets& sets)
    : left_(components_of(graph, [&](RuleId rule) { return sets.leading_calls(graph, rule); })),
      beyond_direct_(components_of(
          graph, [&](RuleId rule) { return calls_beyond_direct(graph, sets, rule); })),
      cycles_(components_of(graph, [&](RuleId rule) { return sole_calls(graph, sets, rule); })) {}

}  // namespace grd
