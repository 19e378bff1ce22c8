#include "diagrams/diagrams.hpp"

namespace grd {

std::vector<RuleId> rules_to_draw(const GrammarGraph& graph, OnlyRule only) {
    std::vector<RuleId> rules;
    for (const RuleId rule : graph.rules.ids()) {
        if (only ? graph.original(rule) == *only : !graph.rules[rule].spells) rules.push_back(rule);
    }
    return rules;
}

NodeList syntax_of(const GrammarGraph& graph, NodeId sequence) {
    NodeList items;
    for (const NodeId item : graph.nodes[sequence].children) {
        if (graph.nodes[item].kind != NodeKind::action) items.push_back(item);
    }
    return items;
}

bool is_last_call(const GrammarGraph& graph, NodeId node) {
    return graph.nodes[node].kind == NodeKind::call &&
           graph.nodes[node].terminal == no_id<TerminalId> && graph.ends_its_rule(node);
}

}  // namespace grd
