// Precedence declarations, as rules that have only the derivations that they allow.
//
// An operand calls a variant of its rule: a copy with just the operators that may stand there, as
// in Aasa, "Precedences in Specifications and Implementations of Programming Languages". That keeps
// every sentence, but is not follow-determined. So where no operator token can follow the rule in
// another role, the left operand is the rule itself, which makes a loop, and a guard after the
// right operand makes that operand take all that it can: precedence climbing, which one token
// decides.
#pragma once

#include <cstdint>
#include <optional>

#include "compile/lower/effects.hpp"
#include "text/limits.hpp"

namespace grd {

enum class Guards : std::uint8_t { allowed, avoided };

// Nothing if no declaration has any effect. `findings` gets what is in the way of climbing.
[[nodiscard]] std::optional<GrammarGraph> lower_precedence(const GrammarGraph& graph, Guards guards,
                                                           const Limits& limits,
                                                           Diagnostics& findings, Effects& effects);

}  // namespace grd
