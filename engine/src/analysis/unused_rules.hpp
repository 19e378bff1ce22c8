// Rules that no sentence can use.
#pragma once

#include "analysis/sets.hpp"

namespace grd {

[[nodiscard]] Diagnostics find_unused_rules(const GrammarGraph& graph, const GrammarSets& sets);

}  // namespace grd
