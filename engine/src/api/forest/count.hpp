// The number of derivations of a match: exact at any size, and never got by listing them.
#pragma once

#include <optional>
#include <string>

#include "runtime/tree/packed_forest.hpp"

namespace grd {

// In decimal; nothing if there are infinitely many.
[[nodiscard]] std::optional<std::string> count_derivations(const ForestInput& input,
                                                           const Match& whole);

}  // namespace grd
