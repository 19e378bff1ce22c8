#include "analysis/analysis.hpp"

namespace grd {
namespace {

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

Proofs Analysis::prove(const HasSeenEnough& has_seen_enough) const {
    return prove_determinism(
        flattened(FlatGrammar::Loops::for_left_recursion, FlatGrammar::Orders::as_repeat), phrases,
        conflicts, has_seen_enough);
}

void Analysis::keep(Proofs proofs) const {
    proved_.proofs = std::move(proofs);
    proved_.folding = fold_calls(graph, sets, recursion, proved_.proofs.extenders);
    // The first that failed is where the trouble arises, and the others may only inherit it.
    for (const Extended& found : proved_.proofs.history) {
        const auto id = static_cast<PhraseId>(found.symbol);
        if (index_of(id) < phrases.size() && proved_.proofs.arguments[id] == Argument::none) {
            proved_.unproved = id;
            return;
        }
    }
    for (const PhraseId id : phrases.ids()) {
        if (proved_.proofs.arguments[id] == Argument::none && !proved_.unproved)
            proved_.unproved = id;
    }
}

const Analysis::Proved& Analysis::proved() const {
    std::call_once(has_proved_, [this] {
        keep(prove({}));
        is_proved_ = true;
    });
    return proved_;
}

// More extenders fold more calls, which mends no recursion.
bool Analysis::rules_out_production(const Proofs& so_far) const {
    if (beyond_production.empty() && std::ranges::count(so_far.arguments, Argument::none) == 0)
        return false;
    return selection == Selection::as_published ||
           std::ranges::any_of(fold_calls(graph, sets, recursion, so_far.extenders).obstacles,
                               [](const Folding::Obstacle& obstacle) {
                                   return obstacle.kind != Folding::Obstacle::Kind::too_large;
                               });
}

bool Analysis::is_hopeless() const {
    std::call_once(has_tried_, [this] {
        if (is_proved_ || deterministic()) return;
        Proofs proofs =
            prove([this](const Proofs& so_far) { return rules_out_production(so_far); });
        is_hopeless_ = proofs.is_cut_short;
        if (!is_hopeless_) std::call_once(has_proved_, [&] { keep(std::move(proofs)); });
    });
    return is_hopeless_;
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
