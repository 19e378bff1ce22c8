#include "commands/places.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <memory>
#include <utility>

#include "text/diagnostics.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

std::optional<std::size_t> number_from_one(std::string_view text) {
    std::size_t number = 0;
    const char* const end = std::to_address(text.end());
    const auto read = std::from_chars(std::to_address(text.begin()), end, number);
    if (read.ec != std::errc() || read.ptr != end || number == 0) return std::nullopt;
    return number;
}

std::optional<InputPlace> place_in(std::string_view text) {
    const std::size_t colon = text.find(':');
    const auto line = number_from_one(text.substr(0, colon));
    if (!line) return std::nullopt;
    if (colon == std::string_view::npos) return InputPlace{*line, std::nullopt};
    const auto column = number_from_one(text.substr(colon + 1));
    return column ? std::optional(InputPlace{*line, column}) : std::nullopt;
}

// Without its line end.
grd::Span span_of_line(std::size_t line, const grd::Source& source) {
    const std::string_view text = source.text();
    const auto end_of = [&](std::size_t begin) {
        return std::min(text.find_first_of("\r\n", begin), text.size());
    };
    std::size_t begin = 0;
    for (std::size_t passed = 1; passed < line; ++passed) {
        const std::size_t end = end_of(begin);
        if (end == text.size()) {
            const std::size_t lines = begin == end && passed > 1 ? passed - 1 : passed;
            throw grd::Failure("usage",
                               fmt::format("there is no line {}; the input has {}", line,
                                           grd::counted(lines, "line")),
                               {.file = source.name()});
        }
        begin = end + (text.substr(end, 2) == "\r\n" ? 2 : 1);
    }
    return grd::Span::between(begin, end_of(begin));
}

}  // namespace

Option around_option(std::string& text, std::string help) {
    return {.name = "--around",
            .target = &text,
            .help = std::move(help),
            .placeholder = "LINE[:COLUMN]"};
}

InputPlace read_place(std::string_view option, std::string_view text) {
    if (const auto place = place_in(text)) return *place;
    throw grd::Failure(
        "usage", fmt::format("{} takes LINE or LINE:COLUMN, counted from 1, and not {}", option,
                             grd::in_quotes(text)));
}

InputRange read_range(std::string_view option, std::string_view text) {
    const std::size_t dash = text.find('-');
    const auto from = place_in(text.substr(0, dash));
    const auto to = dash == std::string_view::npos ? from : place_in(text.substr(dash + 1));
    if (!from || !to) {
        throw grd::Failure("usage", fmt::format("{} takes FROM-TO, each a LINE or LINE:COLUMN "
                                                "counted from 1, such as 3:5-3:12, and not {}",
                                                option, grd::in_quotes(text)));
    }
    if (std::pair(to->line, to->column.value_or(std::string_view::npos)) <
        std::pair(from->line, from->column.value_or(1)))
        throw grd::Failure("usage", fmt::format("{} {} ends before it begins", option, text));
    return {*from, *to};
}

grd::Span span_of(const InputPlace& place, const grd::Source& source) {
    const grd::Span line = span_of_line(place.line, source);
    const std::string_view text = source.text().substr(0, line.end);
    if (!place.column) {
        const std::size_t begin = text.find_first_not_of(" \t", line.begin);
        if (begin == std::string_view::npos) return {line.end, line.end};
        return grd::Span::between(begin, text.find_last_not_of(" \t") + 1);
    }
    std::size_t begin = line.begin;
    std::size_t end = line.begin;
    for (std::size_t column = 0; column < *place.column && begin < text.size(); ++column) {
        begin = end;
        if (end < text.size()) static_cast<void>(grd::next_code_point(text, end));
    }
    return grd::Span::between(begin, end);
}

grd::Span span_of(const InputRange& range, const grd::Source& source) {
    const grd::Span from = span_of(range.from, source);
    return {from.begin, std::max(from.begin, span_of(range.to, source).end)};
}

}  // namespace grdp
