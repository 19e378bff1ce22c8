// Tries repairs side by side on the input that follows them.
//
// The one that is furthest behind moves next. Two that reach the same states of parser and scanner
// go on as one, so that most of a race has a single runner.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/recover/lexicaliser.hpp"

namespace grd {

struct Edit {
    Position at = 0;  // the number of tokens that are kept before it
    Span span{};      // of the text that it skips, or else of the token after it
    std::optional<TokenId> first_skipped{};
    std::vector<TokenId> inserted{};
    bool skips_one_token = false;
};

struct Repair {
    static constexpr std::uint32_t all_the_way = unbounded;

    Edit edit;
    Checkpoint after;
    std::uint32_t reached = 0;  // the offset of the token at which it failed
    std::uint32_t passed = 0;   // the tokens that it took, from the error on
};

// Of the repairs that get furthest, the earliest in the list. `error` is an offset. The race is cut
// short when the parser's work passes `work_limit`.
[[nodiscard]] std::optional<Repair> race(std::vector<Repair> repairs, GssParser& parser,
                                         Rescanner& scanner, std::uint32_t error,
                                         std::size_t work_limit);

}  // namespace grd
