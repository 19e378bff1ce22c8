// Reads a grammar in the .bnf notation of docs/notation.md.
#pragma once

#include "grammar/builder.hpp"
#include "text/encoding.hpp"

namespace grd::bnf {

// Reports every fault it can find, in the order of the text, and returns a graph only if none is
// an error.
[[nodiscard]] std::optional<GrammarGraph> read_grammar(const std::shared_ptr<const Source>& source,
                                                       const OpenPart& open_part,
                                                       Diagnostics& diagnostics);

// For a builder that collects names.
void read_names(const std::shared_ptr<const Source>& source, const OpenPart& open_part,
                GrammarBuilder& builder);

}  // namespace grd::bnf
