// A grammar in another notation.
#pragma once

#include <string>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

// `to` is bnf, abnf, w3c, yacc or antlr, and `name` is that of the file to be written, without its
// extension. Adds a warning for each thing that the notation cannot express.
[[nodiscard]] std::string translate(const GrammarGraph& graph, Notation to, const std::string& name,
                                    const Limits& limits, Diagnostics& notes);

}  // namespace grd
