// Reads a grammar in the .bnf notation of docs/notation.md.
#pragma once

#include "grammar/graph.hpp"
#include "text/encoding.hpp"

namespace grd::bnf {

// Reports every fault it can find, in the order of the text, and returns a graph only if none is
// an error.
[[nodiscard]] std::optional<GrammarGraph> read_grammar(const std::shared_ptr<const Source>& source,
                                                       const OpenPart& open_part,
                                                       Diagnostics& diagnostics);

}  // namespace grd::bnf
