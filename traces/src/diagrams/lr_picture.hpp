// An LR automaton as a picture: each state with its kernel items.
#pragma once

#include "tools/table/lr_table.hpp"
#include "traces/picture.hpp"

namespace grd {

[[nodiscard]] Picture picture_of(const LrTable& table);

}  // namespace grd
