// Putting names, lists and users' text into messages.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace grd {

// Whether a code point would be invisible, or would act on a terminal.
[[nodiscard]] bool is_unprintable(char32_t code);
// The code point itself, or its escape in the grammar notation if it is unprintable.
[[nodiscard]] std::string printable(char32_t code);
[[nodiscard]] std::string printable(std::string_view text);
// With a JSON escape for each control character but tab and the line ends. It takes any bytes.
[[nodiscard]] std::string with_controls_escaped(std::string_view text);
// Such as "U+00A0 (no-break space)".
[[nodiscard]] std::string unicode_name(char32_t code);

// From a to z. Several notations tell a token's name from a rule's by that.
[[nodiscard]] bool has_small_letter(std::string_view text);

// The columns that printable text takes on a terminal.
[[nodiscard]] std::size_t display_width(std::string_view text);
// The text as a literal of the grammar notation, which reads back as the same text.
[[nodiscard]] std::string in_quotes(std::string_view text);

[[nodiscard]] std::string joined(const std::vector<std::string>& parts, std::string_view separator);
// Lines of aligned columns, `gap` spaces apart. A row is its cells, and a cell its lines.
[[nodiscard]] std::string tabulated(const std::vector<std::vector<std::vector<std::string>>>& rows,
                                    std::size_t gap);
// "a, b or c", or past `most` parts "a, b or 7 more".
[[nodiscard]] std::string listed(std::vector<std::string> parts, std::string_view conjunction,
                                 std::size_t most);
// "1 rule", "2 rules".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

// The candidate that `name` is most likely a misspelling of.
[[nodiscard]] std::optional<std::string> near_spelling(std::string_view name,
                                                       const std::vector<std::string>& candidates);

// Only the letters of ASCII change.
[[nodiscard]] std::string in_capitals(std::string text);

}  // namespace grd
