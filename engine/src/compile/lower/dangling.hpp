// `a |> b` where b is the beginning of a and ends in a call, as with the dangling else: b is not
// taken where the rest of a can begin. Every other preference is left to the forest.
#pragma once

#include <optional>

#include "grammar/graph.hpp"

namespace grd {

// Nothing if the grammar has no such pair.
[[nodiscard]] std::optional<GrammarGraph> lower_dangling_alternates(const GrammarGraph& graph);

}  // namespace grd
