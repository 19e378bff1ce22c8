// Says which member of a permutation a syntax error is about.
#pragma once

#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "runtime/parse/tables.hpp"

namespace grd {

// `states` are those that reach the error, at which `found` stands before `next`. Gives a note for
// a member that comes a second time, or else for those that are missing.
[[nodiscard]] std::vector<std::string> permutation_notes(const Analysis& analysis,
                                                         const Tables& tables,
                                                         const std::vector<State>& states,
                                                         TokenId found, TokenId next);

}  // namespace grd
