// All that is known of a grammar before any input: the passes, in order.
#pragma once

#include "analysis/determinism.hpp"
#include "analysis/recursion.hpp"

namespace grd {

struct Analysis {
    explicit Analysis(const GrammarGraph& graph);

    GrammarSets sets;
    Recursion recursion;
    Phrases phrases;
    std::vector<Conflict> conflicts;
    IdVector<PhraseId, Argument> arguments;
    // The reachable rules whose left recursion production mode cannot run as a loop.
    std::vector<RuleId> beyond_production;

    // One token always says how to go on, so no input is ambiguous.
    [[nodiscard]] bool deterministic() const {
        return conflicts.empty() && beyond_production.empty();
    }
    [[nodiscard]] std::optional<PhraseId> first_unproved() const;
    [[nodiscard]] bool selects_production() const {
        return beyond_production.empty() && !first_unproved();
    }
};

}  // namespace grd
