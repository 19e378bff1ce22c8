// Runs a lexicon over a text: at each place the longest match wins, and then the earliest rule.
//
// Most tokens end where the DFA dies, and need no backing up. The rest are left to the matcher.
#pragma once

#include <string_view>

#include "runtime/scan/matcher.hpp"
#include "runtime/scan/tokens.hpp"
#include "support/meter.hpp"

namespace grd {

// The text is UTF-8, except for bytes of 0xFF, which match nothing. One of those must follow it in
// memory, so that the DFA can stop without comparing offsets.
//
// Cost: linear in the text, unless a pattern contains itself or has a back-reference. Only such
// patterns are metered.
[[nodiscard]] Tokens tokenise(const Lexicon& lexicon, std::string_view text, Keep keep,
                              Meter* meter = nullptr, Stride stride = Stride::vectors);

// Makes each plain token the copy for the gap before it.
void mark_gaps(Tokens& tokens, Spacing spacing, std::string_view text);

}  // namespace grd
