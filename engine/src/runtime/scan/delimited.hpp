// The rest of one of RDP's strings, characters or comments, once the DFA has found its opener.
// Nested comments are not regular, and an unclosed string must be an error, not a shorter token.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace grd {

struct Delimiters {
    enum class Form : std::uint8_t { string, character, comment, nested_comment, line_comment };

    Form form = Form::string;
    std::string closer{};
    std::string escape{};  // one character, or empty

    bool operator==(const Delimiters& other) const {
        return form == other.form && closer == other.closer && escape == other.escape;
    }
    // "string", "character" or "comment".
    [[nodiscard]] const char* noun() const;
};

// The offset after the token whose opener ends at `offset`, or nothing if it is never closed.
[[nodiscard]] std::optional<std::size_t> end_of_delimited(const Delimiters& delimiters,
                                                          std::string_view opener,
                                                          std::string_view text,
                                                          std::size_t offset);

}  // namespace grd
