#include <algorithm>

#include "tools/transform/rewrites.hpp"

namespace grd {

void write_out_declarations(Draft& draft, Losses& losses) {
    const GrammarGraph& graph = draft.graph;
    draft.keeps_levels = false;
    for (const RuleId id : graph.rules.ids()) {
        const Rule& rule = graph.rules[id];
        DraftRule& drafted = draft.rules[id];
        const bool borrows =
            std::ranges::any_of(graph.alternates(rule.body), [&](NodeId alternate) {
                return !annotations_of(graph.nodes[alternate]).borrowed.empty();
            });
        if (rule.is_lowered || borrows) drafted.fate = DraftRule::Fate::rewritten;
        // A variant may be left with no operator, and the notation has no rule without alternates.
        if (drafted.alternates.empty()) {
            drafted.alternates = {{Item::call(id)}};
            drafted.alternates[0][0].annotations.arguments.assign(rule.parameters.size(), "0");
        }
        if (!rule.variant_of) continue;
        drafted.name = draft.names.like(rule.name);
        drafted.fate = DraftRule::Fate::added;
        drafted.home = *rule.variant_of;
        drafted.header = graph.text(fullest_header(rule)).substr(rule.name.size());
        losses.trees.insert(*rule.variant_of);
    }
}

}  // namespace grd
