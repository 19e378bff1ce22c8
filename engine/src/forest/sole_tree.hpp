// The tree of a sentence of a deterministic grammar, built in one pass with no forest.
#pragma once

#include "parse/production.hpp"
#include "runtime/tree/assembler.hpp"

namespace grd {

void assemble_sole_tree(const ProductionInput& input, TreeAssembler& tree);

}  // namespace grd
