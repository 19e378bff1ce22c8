#include "analysis/analysis.hpp"

namespace grd {

Analysis::Analysis(const GrammarGraph& graph)
    : sets(graph),
      recursion(graph, sets),
      phrases(find_phrases(graph, sets)),
      conflicts(find_conflicts(graph, phrases)),
      arguments(prove_determinism(graph, sets, phrases, conflicts)) {
    for (const RuleId rule : graph.rules.ids()) {
        if (recursion.beyond_direct(rule) && sets.reachable(graph.rules[rule].body)) {
            beyond_production.push_back(rule);
        }
    }
}

std::optional<PhraseId> Analysis::first_unproved() const {
    for (const PhraseId phrase : arguments.ids()) {
        if (arguments[phrase] == Argument::none) return phrase;
    }
    return std::nullopt;
}

}  // namespace grd
