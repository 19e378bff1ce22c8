// Decides whether a family of operators can be parsed by precedence climbing (Clarke, "The Top-Down
// Parsing of Expressions") without losing a sentence.
//
// Climbing lets an operand take every operator that binds tighter. That is wrong if the token can
// also follow the expression in another role, as `>` does in `'<' e '>'`.
#pragma once

#include "analysis/sets/sets.hpp"
#include "compile/lower/operators.hpp"

namespace grd {

// It does if a token that begins an operator can come after an operand in no other role. If not,
// `findings` gets the reason.
[[nodiscard]] bool can_climb(const GrammarSets& sets, const Family& family, Diagnostics& findings);

// The tokens that can come just after the left operand, which must be its first item.
[[nodiscard]] TokenSet operator_tokens(const GrammarGraph& graph, const GrammarSets& sets,
                                       const Operator& infix_or_postfix);

}  // namespace grd
