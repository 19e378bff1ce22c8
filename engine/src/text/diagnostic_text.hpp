// A diagnostic as lines for a terminal. No control character of a user's text is in them.
#pragma once

#include <grd/diagnostic.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace grd {

enum class Colors : std::uint8_t { none, ansi };

[[nodiscard]] std::string diagnostic_text(const Diagnostic& diagnostic, Colors colors);
[[nodiscard]] std::string_view name_of(Severity severity);

}  // namespace grd
