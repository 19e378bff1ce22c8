// The phrases of a grammar, laid out for the backtracker.
#pragma once

#include "analysis/analysis.hpp"
#include "runtime/parse/phrase_table.hpp"

namespace grd {

// No round has a number yet, and no phrase is guided.
[[nodiscard]] PhraseTable compile_phrases(const Analysis& analysis);

}  // namespace grd
