// All that is known of a grammar before any input: the passes, in order.
#pragma once

#include <functional>
#include <mutex>

#include "analysis/determinism/determinism.hpp"
#include "analysis/sets/recursion.hpp"
#include "grammar/permutations.hpp"

namespace grd {

// Told of each phase as it ends, for logging.
using PhaseLog = std::function<void(const std::string&)>;

class Analysis {
public:
    Analysis(const GrammarGraph& grammar, const PhaseLog& on_phase);

    const GrammarGraph& graph;
    const GrammarSets sets;
    const Recursion recursion;
    const Phrases phrases;
    const std::vector<Conflict> conflicts;
    // The reachable rules whose left recursion production mode cannot run as a loop.
    const std::vector<RuleId> beyond_production;
    // Then a text is not one list of tokens, and what is proved of such lists does not hold for it.
    const bool has_soft_tokens = grd::has_soft_tokens(graph.terminals);

    // One token always says how to go on, so no input is ambiguous.
    [[nodiscard]] bool deterministic() const {
        return conflicts.empty() && beyond_production.empty() && !has_soft_tokens;
    }
    // Deterministic, and without even direct left recursion.
    [[nodiscard]] bool is_ell1() const;

    [[nodiscard]] FlatGrammar flattened(
        FlatGrammar::Loops direct,
        FlatGrammar::Orders orders = FlatGrammar::Orders::all_or_more) const {
        return {graph, sets, phrases, direct, {}, orders};
    }
    [[nodiscard]] FlatGrammar flattened_for_lookahead(std::size_t k) const {
        require_small_permutations(graph, "a look-ahead of k tokens");
        return {graph, sets, phrases, FlatGrammar::Loops::as_written, k};
    }

    // A phrase that is not proved follow-determined within the work that every parse can afford.
    // It is worked out on first use. Only for a grammar with nothing `beyond_production`.
    [[nodiscard]] std::optional<PhraseId> unproved() const;
    [[nodiscard]] bool selects_production() const {
        return beyond_production.empty() && !has_soft_tokens && !unproved();
    }

private:
    mutable std::once_flag proved_;
    mutable std::optional<PhraseId> unproved_;
};

}  // namespace grd
