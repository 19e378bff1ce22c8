// Runs a lexicon over a text.
#pragma once

#include <string_view>

#include "runtime/scan/lexicon.hpp"
#include "runtime/scan/tokens.hpp"
#include "support/meter.hpp"

namespace grd {

// The text is UTF-8, except for bytes of 0xFF, which match nothing. One of those must follow it in
// memory, so that the DFA can stop without comparing offsets.
//
// Cost: linear in the text, unless a pattern contains itself. Only such patterns are metered.
[[nodiscard]] Tokens tokenise(const Lexicon& lexicon, std::string_view text, Keep keep,
                              Meter* meter = nullptr);

}  // namespace grd
