// All that is known of a grammar before any input: the passes, in order.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include "analysis/determinism/determinism.hpp"
#include "analysis/determinism/folding.hpp"
#include "analysis/sets/recursion.hpp"
#include "grammar/permutations.hpp"

namespace grd {

// Told of each phase as it ends, for logging.
using PhaseLog = std::function<void(const std::string&)>;

// Whether production mode may fold calls, or is chosen and run as in Johnstone and Scott's paper.
enum class Selection : std::uint8_t { with_folding, as_published };

class Analysis {
public:
    Analysis(const GrammarGraph& grammar, const PhaseLog& on_phase,
             Selection chosen = Selection::with_folding);

    const GrammarGraph& graph;
    const Selection selection;
    const GrammarSets sets;
    const Recursion recursion;
    const Phrases phrases;
    const std::vector<Conflict> conflicts;
    // The reachable rules whose left recursion the paper's production mode cannot run as a loop.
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

    // What is proved within the work that every parse can afford. It is worked out on first use.
    [[nodiscard]] const Proofs& proofs() const { return proved().proofs; }
    [[nodiscard]] const Folding& folding() const { return proved().folding; }
    // A phrase that is not proved follow-determined, if there is one.
    [[nodiscard]] std::optional<PhraseId> unproved() const;

    // The paper's production mode, in which each phrase returns one position, loses no sentence.
    [[nodiscard]] bool needs_no_folding() const {
        return beyond_production.empty() && !has_soft_tokens && !is_hopeless() && !unproved();
    }
    // Production mode is selected, but only because calls or brackets are folded.
    [[nodiscard]] bool folds() const {
        return selection == Selection::with_folding && !has_soft_tokens && !is_hopeless() &&
               !needs_no_folding() && folding().obstacles.empty();
    }
    [[nodiscard]] bool selects_production() const { return needs_no_folding() || folds(); }

private:
    struct Proved {
        Proofs proofs;
        Folding folding;
        std::optional<PhraseId> unproved;
    };
    [[nodiscard]] const Proved& proved() const;
    [[nodiscard]] Proofs prove(const HasSeenEnough& has_seen_enough) const;
    void keep(Proofs proofs) const;
    // The same proof, but it stops as soon as it has found enough to rule production mode out. So
    // the mode is known early for the grammars on which the whole proof is dearest.
    [[nodiscard]] bool is_hopeless() const;
    [[nodiscard]] bool rules_out_production(const Proofs& so_far) const;

    mutable std::once_flag has_proved_;
    mutable Proved proved_;
    mutable std::atomic<bool> is_proved_ = false;
    mutable std::once_flag has_tried_;
    mutable bool is_hopeless_ = false;
};

}  // namespace grd
