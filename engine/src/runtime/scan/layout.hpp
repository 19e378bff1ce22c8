// Indentation as tokens, by the rules of Python.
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
