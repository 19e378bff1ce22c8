// The ELL(1) condition of Heckmann's theorem 15.3, with direct left recursion taken as a loop.
#pragma once

#include "analysis/sets/phrases.hpp"

namespace grd {

// Two ways to go on that one token does not tell apart.
struct Conflict {
    PhraseId phrase{};
    NodeId one{};                 // an alternate
    std::optional<NodeId> other;  // another, or none for stopping the phrase
    bool in_extension = false;    // met after the first round, not before it
    TokenSet tokens;
};

// At most one for each round: against the first rival that it overlaps with.
[[nodiscard]] std::vector<Conflict> find_conflicts(const GrammarGraph& graph,
                                                   const Phrases& phrases);

}  // namespace grd
