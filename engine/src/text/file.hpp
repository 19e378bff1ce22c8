// Reading whole files. Both functions throw Failure with the system's reason.
#pragma once

#include <string>

namespace grd {

[[nodiscard]] std::string read_file(const std::string& path);
[[nodiscard]] std::string read_standard_input();

}  // namespace grd
