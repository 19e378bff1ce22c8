// A grammar with those that it imports and the lexer that it names, as one.
#pragma once

#include "notation/antlr/syntax.hpp"
#include "text/encoding.hpp"

namespace grd::antlr {

// A rule hides those of its name in the grammars that are imported, and comes before them.
[[nodiscard]] File read_files(TextCursor& text, const OpenPart& open_part);

}  // namespace grd::antlr
