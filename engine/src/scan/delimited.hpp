// The rest of one of RDP's strings, characters or comments, once the DFA has found its opener.
// Nested comments are not regular, and an unclosed string must be an error, not a shorter token.
#pragma once

#include <optional>
#include <string_view>

#include "grammar/graph.hpp"

namespace grd {

// The offset after the token whose opener ends at `offset`, or nothing if it is never closed.
[[nodiscard]] std::optional<std::size_t> end_of_delimited(const Delimiters& delimiters,
                                                          std::string_view opener,
                                                          std::string_view text,
                                                          std::size_t offset);

}  // namespace grd
