// Whether precedence climbing keeps all of a family's sentences.
#pragma once

#include "analysis/sets/sets.hpp"
#include "compile/lower/operators.hpp"

namespace grd {

// It does if a token that begins an operator can come after an operand in no other role. If not,
// `findings` gets the reason.
[[nodiscard]] bool can_climb(const GrammarGraph& graph, const GrammarSets& sets,
                             const Family& family, Diagnostics& findings);

// The tokens that can come just after the left operand.
[[nodiscard]] TokenSet operator_tokens(const GrammarGraph& graph, const GrammarSets& sets,
                                       const Operator& infix_or_postfix);

}  // namespace grd
