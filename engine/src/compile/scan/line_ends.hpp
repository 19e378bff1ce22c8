// A grammar that speaks only of LF reads files with CRLF or CR as if they had LF.
#pragma once

#include "grammar/graph.hpp"

namespace grd {

// It does unless it sees to CR itself, or its notation says what every character means.
[[nodiscard]] bool reads_cr_as_lf(const GrammarGraph& graph);

// The pattern that also matches CRLF wherever this one matches LF, and CR nowhere else.
[[nodiscard]] Pattern with_crlf_as_lf(Pattern pattern);

}  // namespace grd
