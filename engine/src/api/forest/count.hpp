// The number of derivations of a match. It is exact at any size, and is never got by listing them.
//
// The count of a vertex of the packed forest is a sum over its edges: the count of the edge's
// source, times that of the match that the edge calls. Cost: a cubic number of such products at
// worst.
#pragma once

#include <optional>
#include <string>

#include "runtime/tree/packed_forest.hpp"

namespace grd {

// In decimal; nothing if there are infinitely many.
[[nodiscard]] std::optional<std::string> count_derivations(const ForestInput& input,
                                                           const Match& whole);

}  // namespace grd
