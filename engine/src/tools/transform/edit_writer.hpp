// Writes a draft in the .bnf notation, by editing the text that it was read from.
#pragma once

#include "text/limits.hpp"
#include "tools/transform/grammar_edit.hpp"

namespace grd {

// Included files are written in place, and the scanner stays as it was.
[[nodiscard]] std::string write_draft(Draft& draft, const Limits& limits);

// Equal for equal items, annotations included.
[[nodiscard]] std::string write_item(const Draft& draft, const Item& item);
[[nodiscard]] std::string write_alternate(const Draft& draft, const Alternate& items);

}  // namespace grd
