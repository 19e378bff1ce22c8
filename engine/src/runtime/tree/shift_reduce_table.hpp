// The table of the parser that Bison would make, kept only to say which of several trees is
// Bison's.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/parse/token_sets.hpp"

namespace grd {

struct ShiftReduceTable : TokenSets {
    // The label of a goto is its symbol, and that of a shift is `first_token_label` plus its token.
    struct Transition {
        std::uint32_t label = 0;
        std::uint32_t target = 0;
    };
    struct Reduction {
        SetId on{};
        std::uint32_t symbol = 0;  // a rule's number; `unbounded` to accept
        std::uint32_t length = 0;
        std::uint32_t rank = 0;  // of the arc into its alternate; `unbounded` if it makes no node
    };
    struct Row {
        std::vector<Transition> transitions;  // by label
        std::vector<Reduction> reductions;    // the earlier wins, and a shift beats them all
    };

    std::vector<Row> rows;
    std::uint32_t first_token_label = 0;
};

}  // namespace grd
