// The rules of a graph, as the expressions that a target notation can say.
#pragma once

#include "notation/writing/export.hpp"

namespace grd {

// Adds to the translation's notes what is lost.
[[nodiscard]] ExportedGrammar export_grammar(Translation& translation);

}  // namespace grd
