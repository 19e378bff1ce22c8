// Error recovery: edits the tokens until they are a sentence.
//
// At each error, candidate edits race through the input that follows, and the one that gets
// furthest wins, so that a repair that only puts the error off loses to one that mends it. First
// come single edits at or before the error (Burke and Fisher, "A Practical Method for LR and LL
// Syntactic Error Diagnosis and Recovery"), then a few edits at it, then edits to the text of a
// line, and last skipping tokens and finishing what is open (Röhrich, "Methods for the Automatic
// Construction of Error Correcting Parsers").
//
// Each candidate scans the rest of the text for itself, so progress is measured in offsets.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/recover/race.hpp"

namespace grd {

struct Mistake {
    // The first token with which no sentence can continue, after up to two before it.
    Tokens context{};
    Position at = 0;  // in `context`
    std::vector<TokenId> expected{};
    std::vector<State> states{};  // that met the error, innermost call first
    Edit edit{};
    std::vector<TokenId> undone{};  // the tokens from the edit up to the error
};

struct Repairs {
    Tokens kept;                    // the tokens that no edit skips
    std::vector<Mistake> mistakes;  // their edits are in order, and do not overlap
    bool gave_up = false;           // the last edit skips all the rest of the input
    bool make_a_sentence = false;
};

// Gives up at the `most`th mistake. The work for each is bounded.
[[nodiscard]] Repairs find_repairs(Tables& tables, Rescanner& scanner, std::size_t most);

}  // namespace grd
