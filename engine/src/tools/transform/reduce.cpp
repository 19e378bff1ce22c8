#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// The empty language still needs a start rule: one that reads a token and never ends.
Alternates endless_rule(const Draft& draft) {
    const GrammarGraph& graph = draft.graph;
    Alternate items{Item::call(graph.start)};
    for (const TerminalId terminal : graph.terminals.ids()) {
        if (graph.terminals[terminal].skipped || graph.terminals[terminal].pattern.matches_empty())
            continue;
        items.insert(items.begin(), {.terminal = terminal});
        break;
    }
    items.back().annotations.arguments.assign(graph.rules[graph.start].parameters.size(), "0");
    return {items};
}

}  // namespace

void remove_useless_rules(Draft& draft, Remove remove) {
    const GrammarGraph& graph = draft.graph;
    for (const RuleId id : graph.rules.ids()) {
        const NodeId body = graph.rules[id].body;
        const bool is_useful = remove == Remove::unproductive ? draft.sets.productive(body)
                                                              : draft.sets.reachable(body);
        if (is_useful || !draft.is_written(id)) continue;
        if (id == graph.start) {
            draft.rewrite(id, endless_rule(draft));
        } else if (graph.only_declares_comments(id)) {
            draft.rules[id].fate = DraftRule::Fate::untouched;
        } else {
            draft.rules[id].fate = DraftRule::Fate::removed;
        }
    }
}

void remove_unused_additions(Draft& draft) {
    std::vector<RuleId> pending;
    for (const RuleId rule : draft.rules.ids()) {
        DraftRule::Fate& fate = draft.rules[rule].fate;
        if (fate == DraftRule::Fate::rewritten) pending.push_back(rule);
        if (fate == DraftRule::Fate::added) fate = DraftRule::Fate::removed;
    }
    while (!pending.empty()) {
        const RuleId rule = pending.back();
        pending.pop_back();
        for_each_item(draft.rules[rule].alternates, [&](const Item& item) {
            if (item.kind != Item::Kind::call ||
                draft.rules[item.callee].fate != DraftRule::Fate::removed)
                return;
            draft.rules[item.callee].fate = DraftRule::Fate::added;
            pending.push_back(item.callee);
        });
    }
}

}  // namespace grd
