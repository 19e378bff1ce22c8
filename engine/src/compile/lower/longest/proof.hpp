// Proves that the guards of a lowered rule are enough: that it never ends before a token with which
// the written rule could go on.
//
// Both are run side by side as finite automata that accept too much, by the subset construction.
// First what stands in brackets is passed over, since such automata cannot count. What that leaves
// open is tried again on every token.
#pragma once

#include "compile/lower/longest/place_automaton.hpp"

namespace grd {

struct RuleIn {
    const GuardedGrammar& grammar;
    RuleId rule{};
};

// Those of `tokens` for which it finds no proof. Throws OutOfSteps.
[[nodiscard]] TokenSet tokens_left_open(RuleIn lowered, RuleIn written, TokenSet tokens,
                                        std::size_t known_returns, Budget& budget);

}  // namespace grd
