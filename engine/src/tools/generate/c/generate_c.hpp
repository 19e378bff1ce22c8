// A grammar to a parser in C89 that needs only the C library.
#pragma once

#include "tools/generate/generate.hpp"

namespace grd {

// Throws Failure.
[[nodiscard]] GeneratedParser generate_c(const Analysis& analysis, const GenerateOptions& options,
                                         const Limits& limits);

}  // namespace grd
