// The text between tokens, told apart as comments and white space.
//
// A grammar says only what is skipped. So a comment is a skipped match that has more in it than
// white space and backslashes that join lines.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include "support/span.hpp"

namespace grd {

struct SkippedPiece {
    Span span;
    bool is_comment = false;
};

// The length of the blank that a text begins with, or 0.
[[nodiscard]] inline std::size_t blank_length(std::string_view text) {
    constexpr std::array<std::string_view, 11> longer{
        "\\\n",         "\\\r",         "\xC2\x85",     "\xC2\xA0",
        "\xE1\x9A\x80", "\xE2\x80\xA8", "\xE2\x80\xA9", "\xE2\x80\xAF",
        "\xE2\x81\x9F", "\xE3\x80\x80", "\xEF\xBB\xBF"};
    if (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')) return 1;
    if (text[0] != '\\' && static_cast<unsigned char>(text[0]) < 0x80) return 0;
    if (text.substr(0, 3) >= "\xE2\x80\x80" && text.substr(0, 3) <= "\xE2\x80\x8A") return 3;
    for (const std::string_view blank : longer) {
        if (text.substr(0, blank.size()) == blank) return blank.size();
    }
    return 0;
}

// Appends one skipped match. White space at the ends of a comment is a piece of its own, and
// white space that meets is one piece.
inline void add_skipped_match(std::string_view text, Span match,
                              std::vector<SkippedPiece>& pieces) {
    const auto add_blank = [&](std::size_t begin, std::size_t end) {
        if (begin == end) return;
        if (!pieces.empty() && !pieces.back().is_comment && pieces.back().span.end == begin) {
            pieces.back().span = Span::between(pieces.back().span.begin, end);
        } else {
            pieces.push_back({Span::between(begin, end), false});
        }
    };
    std::size_t first = match.end;
    std::size_t last = match.end;
    for (std::size_t at = match.begin; at < match.end;) {
        const std::size_t blank = blank_length(text.substr(at, match.end - at));
        if (blank == 0 && first == match.end) first = at;
        if (blank == 0) last = at + 1;
        at += blank == 0 ? 1 : blank;
    }
    add_blank(match.begin, first);
    if (first < last) pieces.push_back({Span::between(first, last), true});
    add_blank(last, match.end);
}

}  // namespace grd
