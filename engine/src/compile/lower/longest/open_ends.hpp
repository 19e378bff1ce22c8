// The part of LONGEST that holds for left operands too.
//
// A left operand must be free to end before the operator that takes it. But in
//
//     e ::= e '..' [ e ] | e '-' e | '-' e | ID .
//
// `a ..` has an *open end*: its own alternate could go on with the '-' of `a .. - b`. So in a
// left-recursive rule each open end gets a guard, wherever the match stands. That comes before
// precedence, which would split the alternate.
#pragma once

#include <optional>

#include "grammar/graph.hpp"

namespace grd {

// Nothing if no open end can be followed by a token that it could take. Sets `has_guarded_ends`.
[[nodiscard]] std::optional<GrammarGraph> guard_open_ends(const GrammarGraph& graph);

}  // namespace grd
