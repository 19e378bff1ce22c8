// Turns a derivation tree into an abstract syntax tree, by the promotion operators of Johnstone and
// Scott's RDP. The parser has left a mark beside each item that has an operator. With
// `sum ::= N '+'^^ N .` the derivation (sum 1 + 2) becomes (+ 1 2).
//
// Cost: one pass over the tree, with a stack of its own.
#pragma once

#include "runtime/tree/cells.hpp"

namespace grd {

// Without `keeps_empty_nodes`, each but the root is replaced by its children.
[[nodiscard]] CellTree shaped(const CellTree& derivation, bool keeps_empty_nodes);

}  // namespace grd
