#include "lsp/positions.hpp"

#include <algorithm>

#include "text/utf8.hpp"

namespace grdp::lsp {

LineMap::LineMap(std::string_view text, CodeUnits units, bool has_mark)
    : text_(text), units_(units), has_mark_(has_mark), last_{0, units_before(0)} {
    for (std::uint32_t at = 0; at < text_.size(); ++at) {
        if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n'))
            starts_.push_back(at + 1);
    }
}

// A character's units go to its first byte, unless the units are bytes.
std::size_t LineMap::units_of(char byte) const {
    if (units_ == CodeUnits::utf8) return 1;
    if (grd::is_continuation_byte(byte)) return 0;
    return units_ == CodeUnits::utf16 && static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

std::size_t LineMap::units_before(std::size_t line) const {
    if (!has_mark_ || line > 0) return 0;
    return units_ == CodeUnits::utf8 ? byte_order_mark.size() : 1;
}

std::size_t LineMap::line_of(std::size_t offset) const {
    return static_cast<std::size_t>(std::upper_bound(starts_.begin(), starts_.end(), offset) -
                                    starts_.begin() - 1);
}

grd::Span LineMap::line(std::size_t number) const {
    if (number >= starts_.size()) return grd::Span::between(text_.size(), text_.size());
    std::size_t end = number + 1 < starts_.size() ? starts_[number + 1] : text_.size();
    while (end > starts_[number] && (text_[end - 1] == '\n' || text_[end - 1] == '\r')) --end;
    return grd::Span::between(starts_[number], end);
}

TextPosition LineMap::position_of(std::size_t offset) const {
    const std::size_t number = line_of(offset);
    const grd::Span whole = line(number);
    offset = std::min<std::size_t>(offset, whole.end);
    if (number != last_.line || offset < last_offset_) {
        last_ = {number, units_before(number)};
        last_offset_ = whole.begin;
    }
    for (; last_offset_ < offset; ++last_offset_) last_.character += units_of(text_[last_offset_]);
    return last_;
}

std::uint32_t LineMap::offset_of(TextPosition position) const {
    const grd::Span whole = line(position.line);
    std::uint32_t at = whole.begin;
    for (std::size_t units = units_before(position.line); at < whole.end; ++at) {
        units += units_of(text_[at]);
        if (units > position.character) break;
    }
    while (at > whole.begin && grd::is_continuation_byte(text_[at])) --at;
    return at;
}

grd::Span LineMap::span_of(const grd::Location& location, bool counts_bytes) const {
    if (location.line == 0) return {};
    const grd::Span whole = line(location.line - 1);
    const auto after = [&](std::uint32_t at, std::size_t count) {
        for (; count > 0 && at < whole.end; --count)
            at +=
                counts_bytes ? 1 : static_cast<std::uint32_t>(grd::character_at(text_, at).size());
        return at;
    };
    const std::uint32_t begin = after(whole.begin, std::max<std::size_t>(location.column, 1) - 1);
    return {begin, after(begin, grd::count_code_points(location.marked))};
}

grd::Span word_before(std::string_view text, std::uint32_t offset) {
    grd::Span word{offset, offset};
    for (std::uint32_t at = offset; at > 0; --at) {
        if (grd::is_continuation_byte(text[at - 1])) continue;
        std::size_t start = at - 1;
        if (!grd::is_name_part(grd::next_code_point(text, start))) break;
        word.begin = at - 1;
    }
    return word;
}

}  // namespace grdp::lsp
