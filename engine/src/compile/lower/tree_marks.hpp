// RDP's tree directives and operators, as marks on the graph's nodes.
#pragma once

#include "grammar/graph.hpp"

namespace grd {

// Does nothing to a grammar without a tree directive.
void mark_tree_operators(GrammarGraph& graph);

}  // namespace grd
