// LONGEST(rule): a match of the rule never ends before a token with which it could go on.
//
// What a match can go on with is undecidable, so it is bounded from both sides. `plans` puts a
// guard wherever a token is sure to go on, and `proof` shows that no other can. If a gap is left,
// both try again and know more of the stack. If that does not close it, the grammar is refused.
//
// It comes after precedence, so an operand can go on only with the operators that may stand in it.
#pragma once

#include <optional>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

// Nothing if no rule is LONGEST. Throws Failure if the result would not be exact.
[[nodiscard]] std::optional<GrammarGraph> lower_longest(const GrammarGraph& graph,
                                                        const Limits& limits,
                                                        Diagnostics& warnings);

}  // namespace grd
