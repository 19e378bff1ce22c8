// RDP's promotion operators: a derivation tree with marks to an abstract syntax tree.
#pragma once

#include <vector>

#include "runtime/tree/tree_nodes.hpp"

namespace grd {

// Without `keeps_empty_nodes`, each but the root is replaced by its children.
[[nodiscard]] std::vector<TreeCell> shaped(const std::vector<TreeCell>& derivation,
                                           bool keeps_empty_nodes);

}  // namespace grd
