// The levels of a Yacc grammar, as rules that have only the derivations that Bison's levels allow.
//
// Bison applies levels to the states of its automaton, so a rule can lose an alternate in one
// place and keep it in another. Each goto of the automaton therefore gets a variant of its rule. An
// alternate is dropped if one of its shifts was beaten there, and gets a guard against the tokens
// to which its reduction yields. Variants that are alike are then merged, as the states of a DFA
// are. For `e: e '+' e | e '*' e | N` that leaves one variant for each level: precedence climbing.
//
// The conflicts that levels leave remove nothing. They only decide which tree is preferred.
#pragma once

#include <optional>

#include "compile/lower/effects.hpp"
#include "text/limits.hpp"

namespace grd {

// Nothing if the automaton has no conflict of either kind.
[[nodiscard]] std::optional<GrammarGraph> lower_as_bison(const GrammarGraph& graph,
                                                         const Limits& limits, Effects& effects);

}  // namespace grd
