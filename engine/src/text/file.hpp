// Reading whole files. Both functions throw Failure with the system's reason.
#pragma once

#include <string>

#include "text/limits.hpp"

namespace grd {

[[nodiscard]] std::string read_file(const std::string& path,
                                    const Limit& megabytes = Limits{}.input_megabytes);
[[nodiscard]] std::string read_standard_input(const Limit& megabytes);

}  // namespace grd
