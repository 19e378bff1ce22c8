// Changing bytes at random nearly always breaks a grammar's syntax, so the passes behind the reader
// would seldom run. Changing whole words often leaves a grammar.
#pragma once

#include <string>
#include <string_view>

#include "support/random_grammar.hpp"

namespace grd::test {

// With a few of its words dropped, doubled or replaced by others of its own.
[[nodiscard]] std::string reworded(std::string_view text, RandomSource& random);

}  // namespace grd::test
