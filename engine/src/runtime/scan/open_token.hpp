// Finds the token that begins at an error and does not end, such as a string or a comment that is
// written as a regex. It runs after the error, so scans that succeed pay nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/scan/lexicon.hpp"

namespace grd {

// By the number of a row: the rule whose token is open in that state, or `no_rule`. A token is open
// once it has passed an opener and reached text that only a closer can end. So the beginning of a
// literal or a number is not open. Cost: linear in the table.
[[nodiscard]] std::vector<std::uint32_t> open_rules(const Lexicon& lexicon);

struct OpenMatch {
    std::uint32_t rule = 0;
    std::size_t length = 0;  // of the text that it could take
};

// `text` begins where the scanner matched `matched` bytes, which is 0 if it found no token. Tokens
// do not keep their mode, so of the modes that match as much, this takes the one that has most of
// the tokens that the parser expects.
[[nodiscard]] std::optional<OpenMatch> open_match(const Lexicon& lexicon, std::string_view text,
                                                  std::size_t matched,
                                                  const std::function<bool(TokenId)>& is_expected);

}  // namespace grd
