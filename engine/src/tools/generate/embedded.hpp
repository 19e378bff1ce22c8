// The text of the files that generated parsers carry: those of support/, runtime/ and
// generate/runtime/. The build defines this function (cmake/embed.cmake).
#pragma once

#include <string_view>

namespace grd {

// `path` is relative to engine/src. Empty if there is no such file.
[[nodiscard]] std::string_view embedded_text(std::string_view path);

}  // namespace grd
