#include "analysis/analysis.hpp"

namespace grd {
namespace {

// Some tens of milliseconds, of which real grammars use a small part.
constexpr std::size_t steps_for_auto_mode = 400'000;

GrammarSets logged_sets(const GrammarGraph& graph, const PhaseLog& on_phase) {
    GrammarSets sets(graph);
    on_phase("found FIRST and FOLLOW");
    return sets;
}

std::vector<RuleId> rules_beyond_direct(const GrammarGraph& graph, const GrammarSets& sets,
                                        const Recursion& recursion) {
    std::vector<RuleId> rules;
    for (const RuleId rule : graph.rules.ids()) {
        if (recursion.beyond_direct(rule) && sets.reachable(graph.rules[rule].body))
            rules.push_back(rule);
    }
    return rules;
}

}  // namespace

Analysis::Analysis(const GrammarGraph& grammar, const PhaseLog& on_phase, Selection chosen)
    : graph(grammar),
      selection(chosen),
      sets(logged_sets(graph, on_phase)),
      recursion(graph, sets),
      phrases(find_phrases(graph, sets)),
      conflicts(find_conflicts(graph, phrases)),
      beyond_production(rules_beyond_direct(graph, sets, recursion)) {}

const Analysis::Proved& Analysis::proved() const {
    std::call_once(has_proved_, [this] {
        Budget budget(steps_for_auto_mode);
        proved_.proofs = prove_determinism(
            flattened(FlatGrammar::Loops::for_left_recursion, FlatGrammar::Orders::as_repeat),
            phrases, conflicts, budget);
        proved_.folding = fold_calls(graph, sets, recursion, proved_.proofs.extenders);
        for (const PhraseId id : phrases.ids()) {
            if (proved_.proofs.arguments[id] == Argument::none && !proved_.unproved)
                proved_.unproved = id;
        }
    });
    return proved_;
}

std::optional<PhraseId> Analysis::unproved() const {
    return conflicts.empty() ? std::nullopt : proved().unproved;
}

bool Analysis::is_ell1() const {
    for (const RuleId rule : graph.rules.ids()) {
        if (recursion.left_recursive(rule) && phrases[phrase_of(rule)].reachable) return false;
    }
    return conflicts.empty();
}

}  // namespace grd
