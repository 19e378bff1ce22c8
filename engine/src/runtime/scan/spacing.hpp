// What was skipped before a token, for the grammars that ask with `~` or LINE_BREAK.
//
// Each token has a copy for each sort of gap that the grammar tells apart, and a terminal matches
// all the copies of its tokens. A question about the gap is then a guard like any other, so parsers
// and proofs know nothing of it. The end of the input has no copies, and counts as a line break.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "support/ids.hpp"

namespace grd {

// Two gaps in a row are the greater.
enum class Gap : std::uint8_t { none, space, line_break };

[[nodiscard]] inline Gap gap_in(std::string_view skipped) {
    for (const char byte : skipped) {
        if (byte == '\n' || byte == '\r') return Gap::line_break;
    }
    return skipped.empty() ? Gap::none : Gap::space;
}

// The plain tokens are numbered from 1, and their copies follow in blocks of the same size. A plain
// token stands after a space, and after any gap that has no block.
struct Spacing {
    // What a copy's number is more than its plain token's; 0 if there is no such block.
    std::uint32_t adjacent = 0;
    std::uint32_t after_line_break = 0;

    [[nodiscard]] bool matters() const { return adjacent != 0 || after_line_break != 0; }

    [[nodiscard]] TokenId copy_of(TokenId token, Gap gap) const {
        if (token == end_of_input || gap == Gap::space) return token;
        return static_cast<TokenId>(index_of(token) +
                                    (gap == Gap::none ? adjacent : after_line_break));
    }
    [[nodiscard]] Gap gap_before(TokenId token) const {
        if (token == end_of_input || (after_line_break != 0 && index_of(token) > after_line_break))
            return Gap::line_break;
        return adjacent != 0 && index_of(token) > adjacent ? Gap::none : Gap::space;
    }
    [[nodiscard]] TokenId plain(TokenId token) const {
        const Gap gap = gap_before(token);
        if (token == end_of_input || gap == Gap::space) return token;
        return static_cast<TokenId>(index_of(token) -
                                    (gap == Gap::none ? adjacent : after_line_break));
    }

    // The end of the input can come after any.
    [[nodiscard]] bool have_one_gap(TokenId token, TokenId other) const {
        return token == end_of_input || gap_before(token) == gap_before(other);
    }

    // For an error at a token that would do after another gap: that gap, as one more thing that is
    // expected. Otherwise null.
    template <class IsExpected>
    [[nodiscard]] const char* wanted_before(TokenId found, const IsExpected& is_expected) const {
        if (!matters() || is_expected(found)) return nullptr;
        const TokenId token = plain(found);
        if (is_expected(token))
            return gap_before(found) == Gap::none ? "a space before it" : "no line break before it";
        if (is_expected(copy_of(token, Gap::none))) return "no space before it";
        return is_expected(copy_of(token, Gap::line_break)) ? "a line break before it" : nullptr;
    }
};

}  // namespace grd
