// Stepping through UTF-8. Everything but `valid_utf8_prefix` expects valid text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace grd {

inline constexpr char32_t max_code_point = 0x10FFFF;

[[nodiscard]] constexpr bool is_continuation_byte(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

[[nodiscard]] constexpr bool is_scalar_value(char32_t code) {
    return code <= max_code_point && (code < 0xD800 || code > 0xDFFF);
}

// Returns the code point at `offset` and moves `offset` past it.
[[nodiscard]] inline char32_t next_code_point(std::string_view text, std::size_t& offset) {
    const auto lead = static_cast<unsigned char>(text[offset++]);
    if (lead < 0x80) return lead;
    const unsigned tail = 1U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
    char32_t code = lead & (0x3FU >> tail);
    for (unsigned i = 0; i < tail; ++i) {
        code = (code << 6U) | (static_cast<unsigned char>(text[offset++]) & 0x3FU);
    }
    return code;
}

// The bytes of the code point at `offset`.
[[nodiscard]] std::string_view character_at(std::string_view text, std::size_t offset);
[[nodiscard]] std::string to_utf8(char32_t code);
[[nodiscard]] std::u32string to_code_points(std::string_view text);
[[nodiscard]] std::size_t count_code_points(std::string_view text);
// At most `most` code points of the text, ending in "..." if any were dropped.
[[nodiscard]] std::string clipped(std::string_view text, std::size_t most);
// The length of the longest prefix that is well-formed UTF-8.
[[nodiscard]] std::size_t valid_utf8_prefix(std::string_view bytes);

// The marks that close a literal opened by `code`. Word processors curl each end on its own, so a
// curly opener takes any curl of its kind.
[[nodiscard]] std::u32string_view closing_quotes(char32_t code);

// In a grammar. Spaces include those that are pasted in from documents.
[[nodiscard]] bool is_layout_space(char32_t code);
// With a plain space for each such space that is not ASCII.
[[nodiscard]] std::string with_plain_spaces(std::string_view text);
[[nodiscard]] bool is_name_start(char32_t code);
[[nodiscard]] bool is_name_part(char32_t code);

}  // namespace grd
