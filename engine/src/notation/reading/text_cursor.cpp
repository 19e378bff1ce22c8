#include "notation/reading/text_cursor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "text/wording.hpp"

namespace grd {

bool TextCursor::at_line_start() const {
    for (std::size_t offset = offset_; offset > 0;) {
        while (is_continuation_byte(text_[--offset])) {
        }
        std::size_t copy = offset;
        const char32_t code = next_code_point(text_, copy);
        if (code == '\n' || code == '\r') return true;
        if (!is_layout_space(code)) return false;
    }
    return true;
}

char32_t TextCursor::peek(std::size_t bytes_ahead) const {
    std::size_t offset = offset_ + bytes_ahead;
    return offset < text_.size() && !is_continuation_byte(text_[offset])
               ? next_code_point(text_, offset)
               : 0;
}

char32_t TextCursor::take() {
    return at_end() ? 0 : next_code_point(text_, offset_);
}

bool TextCursor::accept(std::string_view next) {
    if (!at(next)) return false;
    offset_ += next.size();
    return true;
}

void TextCursor::expect(std::string_view next) {
    if (!accept(next)) fail_expecting(in_quotes(next));
}

std::optional<std::uint32_t> TextCursor::number(int base, std::size_t most_digits) {
    const std::size_t begin = offset_;
    const std::string_view digits = text_.substr(offset_, most_digits);
    std::uint32_t value = 0;
    const auto [end, problem] = std::from_chars(digits.begin(), digits.end(), value, base);
    if (end == digits.begin()) return std::nullopt;
    offset_ += static_cast<std::size_t>(end - digits.begin());
    if (problem != std::errc{} || value > std::numeric_limits<std::int32_t>::max())
        fail("this number is too large", since(begin));
    return value;
}

void TextCursor::skip_line() {
    move_to(text_.find_first_of("\r\n", offset_));
}

void TextCursor::skip_through(std::string_view closer, std::size_t begin, std::string_view what) {
    const std::size_t found = text_.find(closer, offset_);
    if (found == std::string_view::npos)
        fail(fmt::format("this {} has no closing {}", what, closer), since(begin), "unclosed");
    offset_ = found + closer.size();
}

void TextCursor::skip_c_layout() {
    while (true) {
        take_while(is_layout_space);
        if (accept("/*")) {
            skip_through("*/", offset_ - 2, "comment");
        } else if (accept("//")) {
            skip_line();
        } else {
            return;
        }
    }
}

void TextCursor::skip_code(char opener, char closer) {
    const std::size_t begin = offset_++;
    for (std::size_t depth = 1; depth > 0;) {
        if (at_end())
            fail(fmt::format("this code has no closing {}", closer), between(begin, begin + 1),
                 "unclosed");
        const char byte = text_[offset_];
        take();
        if (byte == opener) ++depth;
        if (byte == closer) --depth;
        if (byte == '\\') take();
        if (byte == '/' && opener == '{' && accept("*")) {
            skip_through("*/", offset_ - 2, "comment");
        } else if (byte == '/' && opener == '{' && accept("/")) {
            skip_line();
        }
        if (byte != '"' && byte != '\'') continue;
        // A quote that its line does not close is an apostrophe.
        const std::size_t inside = offset_;
        while (!at_line_end() && text_[offset_] != byte) {
            if (take() == '\\') take();
        }
        offset_ = at_line_end() ? inside : offset_ + 1;
    }
}

std::string TextCursor::plain_string() {
    const std::size_t begin = offset_;
    const char32_t opener = take();
    const std::u32string closers = closing_quotes(opener).empty()
                                       ? std::u32string(1, opener)
                                       : std::u32string(closing_quotes(opener));
    std::string text = take_while([&](char32_t code) {
        return code != '\n' && code != '\r' && closers.find(code) == std::u32string::npos;
    });
    if (at_line_end())
        fail("this literal has no closing quote on its line", since(begin), "unclosed");
    take();
    return text;
}

Extent TextCursor::trimmed_since(std::size_t begin) const {
    const std::size_t last = text_.substr(0, offset_).find_last_not_of(" \t\r\n");
    return between(begin, last == std::string_view::npos ? begin : std::max(begin, last + 1));
}

void TextCursor::fail(const std::string& message, Extent where, const char* name) const {
    throw Failure(name, message, builder_.graph().locate(where));
}

void TextCursor::fail_expecting(std::string_view what) {
    if (at_end()) {
        move_to(trimmed_since(0).span.end);
        fail(fmt::format("expected {}, found the end of the file", what), since(offset_));
    }
    const std::size_t begin = offset_;
    if (take_while(is_name_part).empty()) take();
    fail(fmt::format("expected {}, found {}", what, in_quotes(clipped(written(since(begin)), 30))),
         since(begin));
}

}  // namespace grd
