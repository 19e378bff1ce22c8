// Writes an edited grammar in the .bnf notation, by splicing new rules into the text that it was
// read from.
#pragma once

#include <string>

#include "text/limits.hpp"
#include "tools/transform/grammar_edit.hpp"

namespace grd {

// Included files are written in place, and the scanner stays as it was.
[[nodiscard]] std::string write_edited(GrammarEdit& edit, const Limits& limits);

}  // namespace grd
