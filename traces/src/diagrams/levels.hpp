// Precedence, as railroad diagrams show it. Levels count from 1, the loosest.
#pragma once

#include <string>

#include "grammar/graph.hpp"

namespace grd {

// "level 3, left" for an operator, which is an alternate that begins or ends with its own rule;
// "levels 1 to 4" if it stands for several. Empty for any other node.
[[nodiscard]] std::string levels_in_words(const GrammarGraph& graph, NodeId alternate);
// A section of a page; empty if the grammar declares no level.
[[nodiscard]] std::string levels_as_table(const GrammarGraph& graph);

}  // namespace grd
