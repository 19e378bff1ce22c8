// A whole grammar in each notation. Each adds to `notes` what its notation cannot express.
#pragma once

#include <string>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

// For a grammar that was read from another notation.
[[nodiscard]] std::string write_as_bnf(const GrammarGraph& graph, const Limits& limits,
                                       Diagnostics& notes);
[[nodiscard]] std::string write_as_abnf(const GrammarGraph& graph, const Limits& limits,
                                        Diagnostics& notes);
[[nodiscard]] std::string write_as_w3c(const GrammarGraph& graph, const Limits& limits,
                                       Diagnostics& notes);
[[nodiscard]] std::string write_as_yacc(const GrammarGraph& graph, const Limits& limits,
                                        Diagnostics& notes);
// ANTLR wants `name` to be that of the file.
[[nodiscard]] std::string write_as_antlr(const GrammarGraph& graph, const std::string& name,
                                         const Limits& limits, Diagnostics& notes);

}  // namespace grd
