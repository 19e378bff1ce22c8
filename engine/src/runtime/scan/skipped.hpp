// Finds the comments and the white space of an input again, since scanning keeps neither.
//
// Invariant: the tokens and the pieces together are the whole text, each byte once.
// Cost: one scan of what lies between the tokens, and with modes of the tokens too.
#pragma once

#include <string_view>
#include <vector>

#include "runtime/scan/lexicon.hpp"
#include "support/skipped_text.hpp"
#include "support/slice.hpp"

namespace grd {

// The text is as `tokenise` needs it, and the tokens' spans are in order.
[[nodiscard]] std::vector<SkippedPiece> skipped_between(const Lexicon& lexicon,
                                                        std::string_view text, Slice<Span> tokens);

}  // namespace grd
