// Reads the regular expressions of docs/notation.md into patterns.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>

#include "grammar/pattern.hpp"
#include "text/source.hpp"

namespace grd {

struct RegexError {
    Span span;  // within the text that was read
    std::string message;
};

using FragmentNumbers = std::map<std::string, std::uint32_t, std::less<>>;

// `written` has its slashes and flags, as in "/[a-z]+/i".
[[nodiscard]] std::variant<Pattern, RegexError> read_regex(std::string_view written,
                                                           const FragmentNumbers& fragments = {});

}  // namespace grd
