// Cuts the derivations of one match into stretches that can be chosen one at a time.
//
// The paths through a match's graph can be exponentially many, but they all pass through some of
// its vertices. A *stretch* is what lies between two such vertices, if there are several ways to
// go. In `block ::= { declaration | statement } .` each ambiguous item is a stretch with two
// *readings*.
//
// Cost: the edges that lie on paths to the finish, and the length of each reading that is listed.
#pragma once

#include <cstddef>
#include <vector>

#include "runtime/tree/derivation_selector.hpp"

namespace grd {

using Reading = std::vector<Piece>;

// For the selector's latest split: its parts in order, each as its readings with the preferred one
// first. A part with one reading is no stretch. At most `most` are listed, but at least two.
[[nodiscard]] std::vector<std::vector<Reading>> cut_into_stretches(DerivationSelector& selector,
                                                                   const Match& match,
                                                                   std::size_t most);

}  // namespace grd
