// Patterns in forms that every notation has.
#pragma once

#include <cstdint>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

// The same texts, with no difference and no lazy repeat. The pattern must have no reference.
[[nodiscard]] Pattern plain_pattern(const Pattern& pattern, const Limits& limits);

// All of a string, character or comment built-in. A nested comment refers to itself as `fragment`.
[[nodiscard]] Pattern delimited_pattern(const Terminal& terminal, std::uint32_t fragment);

[[nodiscard]] bool has_lazy_repeat(const Pattern& pattern);

}  // namespace grd
