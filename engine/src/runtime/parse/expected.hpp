// The tokens with which a sentence can go on after a prefix.
//
// The prefix is parsed again with `no_token` after it. Before that token every routine may return,
// so all the callers' states reach the end of the prefix, and their items say what each would take.
// Cost: one parse of the prefix, and a few more if a guard can bar an expected token.
#pragma once

#include <string_view>
#include <vector>

#include "runtime/parse/linear_parse.hpp"

namespace grd {

struct Continuations {
    std::vector<TokenId> tokens;  // in rising order
    std::vector<State> states;    // that reach the end of the prefix, innermost call first
};

// Runs the prefix again, so that parses that succeed pay nothing for error messages.
[[nodiscard]] Continuations continuations_after(Tables& tables, std::vector<TokenId> prefix,
                                                const Linearity& linearity = {});

// The texts of DESCRIBE. A rule or a terminal has none if its text is empty or past the end.
struct Descriptions {
    Slice<std::string_view> of_rules;
    Slice<std::string_view> of_terminals;
};

// What a message says is expected.
struct ExpectedInWords {
    // Of the outermost described rules that can begin here, and then of terminals; each text once.
    std::vector<std::string_view> descriptions;
    std::vector<TokenId> tokens;  // that can come in some other way, in rising order
};

// `is_at_start` says that the prefix is empty.
[[nodiscard]] ExpectedInWords expected_in_words(const Tables& tables, const Continuations& found,
                                                bool is_at_start, Descriptions descriptions);

}  // namespace grd
