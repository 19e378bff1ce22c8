#include "runtime/scan/delimited.hpp"

#include <algorithm>

namespace grd {
namespace {

using MaybeOffset = std::optional<std::size_t>;

bool stands_at(std::string_view text, std::size_t offset, std::string_view part) {
    return !part.empty() && offset < text.size() && text[offset] == part[0] &&
           text.substr(offset, part.size()) == part;
}

// Steps by bytes: no delimiter can begin in the middle of a character.
MaybeOffset end_of_string(const Delimiters& delimiters, std::string_view text, std::size_t offset) {
    const std::string_view closer = delimiters.closer;
    const bool doubling = delimiters.escape.empty() || delimiters.escape == closer;
    while (offset < text.size()) {
        if (stands_at(text, offset, closer)) {
            offset += closer.size();
            if (!doubling || !stands_at(text, offset, closer)) return offset;
        } else if (stands_at(text, offset, delimiters.escape)) {
            offset += delimiters.escape.size();
        }
        ++offset;
    }
    return std::nullopt;
}

MaybeOffset end_of_character(const Delimiters& delimiters, std::string_view text,
                             std::size_t offset) {
    constexpr std::string_view octal = "01234567";
    const bool escaped = stands_at(text, offset, delimiters.escape);
    if (escaped) offset += delimiters.escape.size();
    if (offset == text.size()) return std::nullopt;
    std::string_view digits;
    if (escaped && (text[offset] == 'x' || text[offset] == 'X')) digits = "0123456789abcdefABCDEF";
    if (escaped && octal.find(text[offset]) != std::string_view::npos) digits = octal;
    do {
        ++offset;
    } while (offset < text.size() && (static_cast<unsigned char>(text[offset]) & 0xC0U) == 0x80U);
    return std::min(text.find_first_not_of(digits, offset), text.size());
}

MaybeOffset end_of_nested(std::string_view opener, std::string_view closer, std::string_view text,
                          std::size_t offset) {
    for (std::size_t depth = 1; offset < text.size();) {
        if (stands_at(text, offset, closer)) {
            offset += closer.size();
            if (--depth == 0) return offset;
        } else if (stands_at(text, offset, opener)) {
            offset += opener.size();
            ++depth;
        } else {
            ++offset;
        }
    }
    return std::nullopt;
}

std::size_t end_of_line(std::string_view text, std::size_t offset) {
    const std::size_t feed = text.find('\n', offset);
    if (feed == std::string_view::npos) return text.size();
    return feed > offset && text[feed - 1] == '\r' ? feed - 1 : feed;
}

}  // namespace

const char* Delimiters::noun() const {
    if (form == Form::string) return "string";
    return form == Form::character ? "character" : "comment";
}

MaybeOffset end_of_delimited(const Delimiters& delimiters, std::string_view opener,
                             std::string_view text, std::size_t offset) {
    using Form = Delimiters::Form;
    switch (delimiters.form) {
        case Form::string: return end_of_string(delimiters, text, offset);
        case Form::character: return end_of_character(delimiters, text, offset);
        case Form::nested_comment: return end_of_nested(opener, delimiters.closer, text, offset);
        case Form::line_comment: return end_of_line(text, offset);
        case Form::comment: break;
    }
    const std::size_t closer = text.find(delimiters.closer, offset);
    return closer == std::string_view::npos ? MaybeOffset{} : closer + delimiters.closer.size();
}

}  // namespace grd
