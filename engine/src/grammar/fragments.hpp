// Named parts of patterns.
#pragma once

#include "grammar/builder.hpp"

namespace grd {

// Writes out every reference to a fragment, except to those that contain themselves, which are all
// that the graph keeps. Reports the fragments that begin with themselves.
void inline_fragments(GrammarBuilder& builder);

// Reports those that stand where the scanner cannot match them.
void check_back_references(GrammarBuilder& builder);

}  // namespace grd
