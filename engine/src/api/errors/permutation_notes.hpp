// Says which member of a permutation a syntax error is about.
#pragma once

#include <vector>

#include "analysis/analysis.hpp"
#include "runtime/parse/tables.hpp"
#include "runtime/scan/tokens.hpp"
#include "text/diagnostics.hpp"

namespace grd {

// `states` are those that reach the error. Adds a note for a member that comes a second time, or
// else for those that are missing.
void note_members(const Analysis& analysis, const Tables& tables, const std::vector<State>& states,
                  const Tokens& tokens, Position at, Diagnostic& error);

}  // namespace grd
