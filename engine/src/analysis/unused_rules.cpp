#include "analysis/unused_rules.hpp"

#include <fmt/core.h>

namespace grd {
namespace {

// RDP declares comments in a rule that has nothing else and is left uncalled.
IdVector<RuleId, bool> comment_only_rules(const GrammarGraph& graph) {
    IdVector<RuleId, bool> has_comment(graph.rules.size());
    IdVector<RuleId, bool> has_other(graph.rules.size());
    for (const Node& node : graph.nodes) {
        if (node.kind != NodeKind::terminal && node.kind != NodeKind::call) continue;
        const bool is_comment =
            node.kind == NodeKind::terminal && graph.terminals[node.terminal].skipped;
        (is_comment ? has_comment : has_other)[node.owner] = true;
    }
    for (const RuleId rule : graph.rules.ids())
        has_comment[rule] = has_comment[rule] && !has_other[rule];
    return has_comment;
}

}  // namespace

Diagnostics find_unused_rules(const GrammarGraph& graph, const GrammarSets& sets) {
    const IdVector<RuleId, bool> comment_only = comment_only_rules(graph);
    Diagnostics warnings;
    for (const RuleId id : graph.rules.ids()) {
        const Rule& rule = graph.rules[id];
        if (rule.spells || sets.reachable(rule.body) || (comment_only[id] && id != graph.start))
            continue;
        if (sets.productive(rule.body)) {
            warnings.push_back({Severity::warning, "unreachable-rule",
                                fmt::format("no sentence uses the rule {}", rule.name),
                                graph.locate(rule.where)});
        } else {
            warnings.push_back(
                {Severity::warning, "unproductive-rule",
                 fmt::format("the rule {} matches no input: each of its alternates needs "
                             "something that matches none, such as the rule itself",
                             rule.name),
                 graph.locate(rule.where)});
        }
    }
    return warnings;
}

}  // namespace grd
