// The extenders that can be read off the productions, in time linear in the grammar.
//
// If one production of a symbol can end where another, or the same one, goes on after the same
// symbols, then what it goes on with extends a match. That finds the dangling `else` and every
// operator of a loop. A symbol also has the extenders of those that it can end with.
//
// The search through pairs would find all these too, but only after a long look for a proof.
#pragma once

#include "analysis/determinism/determinism.hpp"

namespace grd {

// Those among the `candidates`, in the order of Proofs::history. `calls` is from call_components.
[[nodiscard]] std::vector<Extended> evident_extenders(const FlatGrammar& grammar,
                                                      const Components& calls,
                                                      const Extenders& candidates);

}  // namespace grd
