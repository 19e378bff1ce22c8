#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// The empty language still needs a start rule: one that reads a token and never ends.
Expressions endless_rule(const GrammarEdit& edit) {
    const GrammarGraph& graph = edit.graph;
    Expressions items{edit.call_without_semantics(graph.start)};
    for (const TerminalId terminal : graph.terminals.ids()) {
        if (graph.terminals[terminal].skipped || graph.terminals[terminal].pattern.matches_empty())
            continue;
        items.insert(items.begin(), {.kind = Expression::Kind::terminal, .terminal = terminal});
        break;
    }
    return {Expression::sequence(std::move(items))};
}

}  // namespace

void remove_useless_rules(GrammarEdit& edit, Remove remove) {
    const GrammarGraph& graph = edit.graph;
    for (const RuleId id : graph.rules.ids()) {
        const NodeId body = graph.rules[id].body;
        const bool is_useful =
            remove == Remove::unproductive ? edit.sets.productive(body) : edit.sets.reachable(body);
        if (is_useful || !edit.is_written(id)) continue;
        if (id == graph.start) {
            edit.rewrite(id, endless_rule(edit));
        } else if (graph.only_declares_comments(id)) {
            edit.rules[id].fate = EditedRule::Fate::untouched;
        } else {
            edit.rules[id].fate = EditedRule::Fate::removed;
        }
    }
}

void remove_unused_additions(GrammarEdit& edit) {
    std::vector<RuleId> pending;
    for (const RuleId rule : edit.rules.ids()) {
        EditedRule::Fate& fate = edit.rules[rule].fate;
        if (fate == EditedRule::Fate::rewritten) pending.push_back(rule);
        if (fate == EditedRule::Fate::added) fate = EditedRule::Fate::removed;
    }
    while (!pending.empty()) {
        const RuleId rule = pending.back();
        pending.pop_back();
        edit.rules[rule].body.for_each([&](const Expression& item) {
            if (item.kind != Expression::Kind::call ||
                edit.rules[item.callee].fate != EditedRule::Fate::removed)
                return;
            edit.rules[item.callee].fate = EditedRule::Fate::added;
            pending.push_back(item.callee);
        });
    }
}

}  // namespace grd
