// Turns indentation into NEWLINE, INDENT and DEDENT tokens, by the rules of Python's reference
// manual.
//
// It keeps a stack of the indentations of the open blocks. A deeper line pushes one, a shallower
// line pops back to its own, and line ends inside brackets count for nothing. Cost: one pass over
// the tokens.
#pragma once

#include <string_view>

#include "runtime/scan/lexicon.hpp"
#include "runtime/scan/tokens.hpp"

namespace grd {

// Drops the line ends of blank lines and those inside brackets, and adds INDENT and DEDENT, which
// are empty. `scanned` has its spans, and so has the result.
[[nodiscard]] Tokens with_layout(const Tokens& scanned, const Lexicon& lexicon,
                                 std::string_view text, Keep keep);

}  // namespace grd
