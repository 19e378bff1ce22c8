// Tokens that do not form one list, because the input has several lexicalisations.
//
// A position is still one token, so guards and FOLLOW see just what the reading has next. After
// each token comes a `no_token`, at which the interpreter stops as it does at an error, and from
// which it goes on at the token's successors. So a list pays nothing for this.
//
// Invariant: successors lie further on, and the one `end_of_input` is last.
#pragma once

#include <vector>

#include "support/ids.hpp"

namespace grd {

struct TokenGraph {
    std::vector<TokenId> kinds;
    std::vector<Position> firsts;
    std::vector<std::vector<Position>> successors;  // by token, which is half its position

    // For a token, or the `no_token` after it.
    [[nodiscard]] const std::vector<Position>& after(Position at) const {
        return successors[at / 2];
    }
};

}  // namespace grd
