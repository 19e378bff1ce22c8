// Production mode: each phrase returns the end of its first alternate that matches and stops before
// a token of its FOLLOW set. A loop tries another round before it tries to stop.
//
// Calls and the rests of loops are memoised while there is something left to back up to, so the
// time is linear for every grammar. The grammar's only left recursion must be direct.
#pragma once

#include <optional>

#include "analysis/sets/phrases.hpp"
#include "api/descent/observer.hpp"
#include "support/meter.hpp"

namespace grd {

struct ProductionResult {
    std::optional<Position> end;
    Position furthest = 0;
};

struct ProductionInput {
    const GrammarGraph& graph;
    const GrammarSets& sets;
    const Phrases& phrases;
    std::span<const TokenId> tokens;
    Position origin = 0;
    Meter* meter = nullptr;
};

[[nodiscard]] ProductionResult match_in_production(const ProductionInput& input);
ProductionResult match_in_production(const ProductionInput& input, Observer& observer,
                                     Pruning pruning);

}  // namespace grd
