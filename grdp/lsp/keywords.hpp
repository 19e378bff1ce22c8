// A keyword is a terminal that has one text, but for its case, and that text begins like a word.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lsp/input_file.hpp"

namespace grdp::lsp {

// Nothing if the terminal has several texts.
[[nodiscard]] std::optional<std::string> only_text_of(const grd::Terminal& terminal);
// Such as `if`, `#include` and `@end`.
[[nodiscard]] bool is_word_like(std::string_view text);

// Those that could stand in place of `word`, given the text before it with its errors repaired.
// There are none inside a string or a comment. It costs a parse, and after an error up to two
// recoveries.
[[nodiscard]] std::vector<std::string> keywords_at(InputFile& input, grd::Span word);

}  // namespace grdp::lsp
