// The tree of a sentence of a deterministic grammar, built in one pass with no forest.
#pragma once

#include "core/assembler.hpp"
#include "parse/production.hpp"

namespace grd {

void assemble_sole_tree(const ProductionInput& input, TreeAssembler& tree);

}  // namespace grd
