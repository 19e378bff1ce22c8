// The dangling `else`: a short form that ends in a call, and a long form that goes on after it.
//
// Where the author has chosen the long form, a guard keeps the short one from being taken before
// the token with which the long one goes on. One token then decides, as it does when Yacc shifts.
// The choice is made by `long |> short`, or by giving that token a level above the short form's.
// With levels, the two forms may also be one alternate with an optional end, as in `'if' c s [
// 'else' s ]`.
//
// Every other preference is left to the forest.
#pragma once

#include <optional>

#include "compile/lower/effects.hpp"
#include "text/limits.hpp"

namespace grd {

// Nothing if the grammar has no such pair.
[[nodiscard]] std::optional<GrammarGraph> lower_dangling_alternates(const GrammarGraph& graph,
                                                                    const Limits& limits,
                                                                    Effects& effects);

}  // namespace grd
