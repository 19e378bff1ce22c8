// RDP's promotion operators: a derivation tree with marks to an abstract syntax tree.
#pragma once

#include "runtime/tree/cells.hpp"

namespace grd {

// Without `keeps_empty_nodes`, each but the root is replaced by its children.
[[nodiscard]] CellTree shaped(const CellTree& derivation, bool keeps_empty_nodes);

}  // namespace grd
