// Takes out of a tree the nodes that INLINE and COLLAPSE do not want.
//
// An inlined node leaves its children to its parent, and its field to those that have none. A
// collapsed node that is left with one child gives that child its place and its field. The root is
// never inlined, since a tree needs one.
//
// Cost: one pass over the tree, with a stack of its own.
#pragma once

#include "runtime/tree/cells.hpp"
#include "support/slice.hpp"

namespace grd {

// `forms` is by the number of a rule's symbol. The tree must have no marks, and the result has no
// chains.
[[nodiscard]] CellTree pruned(const CellTree& tree, Slice<NodeForm> forms);

}  // namespace grd
