// Error recovery: edits the tokens until they are a sentence.
//
// At each error, candidate edits race through the input that follows, and the one that gets
// furthest wins, so that a repair that only puts the error off loses to one that mends it. First
// come single edits at or before the error (Burke and Fisher, "A Practical Method for LR and LL
// Syntactic Error Diagnosis and Recovery"), then a few edits at it, and last skipping tokens and
// finishing what is open (Röhrich, "Methods for the Automatic Construction of Error Correcting
// Parsers").
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/recover/gss_parser.hpp"

namespace grd {

struct Edit {
    Position at = 0;
    std::uint32_t deleted = 0;
    std::vector<TokenId> inserted{};
};

struct Mistake {
    Position at = 0;  // the first token with which no sentence can continue
    std::vector<TokenId> expected{};
    std::vector<State> states{};  // that met the error, innermost call first
    Edit edit{};
};

struct Repairs {
    std::vector<Mistake> mistakes;  // their edits are in order, and do not overlap
    bool gave_up = false;           // the last edit skips all the rest of the input
    bool make_a_sentence = false;
};

// `tokens` ends with `end_of_input`, and may have `no_token`s. Gives up at the `most`th mistake.
// The work for each is bounded.
[[nodiscard]] Repairs find_repairs(Tables& tables, Slice<TokenId> tokens, std::size_t most);

}  // namespace grd
