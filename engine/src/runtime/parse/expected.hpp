// The tokens with which a sentence can go on after a prefix.
//
// The prefix is parsed again with `no_token` after it. Before that token every routine may return,
// so all the callers' states reach the end of the prefix, and their items say what each would take.
// Cost: one parse of the prefix, and one more for each expected token that a guard can bar.
#pragma once

#include <vector>

#include "runtime/parse/tables.hpp"

namespace grd {

struct Continuations {
    std::vector<TokenId> tokens;  // in rising order
    std::vector<State> states;    // that reach the end of the prefix, innermost call first
};

// Runs the prefix again, so that parses that succeed pay nothing for error messages; and once more
// for each token that a guard could bar.
[[nodiscard]] Continuations continuations_after(Tables& tables, std::vector<TokenId> prefix);

}  // namespace grd
