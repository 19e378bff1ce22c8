// Numbers the fields and the labels, and puts them on the nodes that make parts of a tree.
#pragma once

#include "grammar/graph.hpp"

namespace grd {

// Returns a warning for each label, INLINE and COLLAPSE that can have no effect.
[[nodiscard]] Diagnostics name_nodes(GrammarGraph& graph);

}  // namespace grd
