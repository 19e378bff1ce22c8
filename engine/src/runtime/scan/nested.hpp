// Matches a pattern that contains itself or has back-references, by running all its threads at
// once. Each has a stack, and the spans of the groups that are referred to.
#pragma once

#include <cstdint>
#include <string_view>

#include "runtime/scan/lexicon.hpp"
#include "support/meter.hpp"

namespace grd {

// The end of the longest match at `offset`, which is `offset` itself if there is none. Lazy repeats
// stop as they do in the DFA. Cost: the text that is read, times the threads that differ in their
// stacks or spans. A group can have n * n spans in n bytes, but has one if its ends are plain to
// see.
[[nodiscard]] std::size_t match_nested(const Lexicon& lexicon, std::uint32_t start,
                                       std::string_view text, std::size_t offset, Meter* meter);

// Whether the pattern takes all of the text, and has no match in it.
[[nodiscard]] bool outlasts_text(const Lexicon& lexicon, std::uint32_t start,
                                 std::string_view text);

}  // namespace grd
