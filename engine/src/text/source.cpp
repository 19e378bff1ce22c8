#include "text/source.hpp"

#include <algorithm>

#include "text/limits.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

// Code points kept in each part of a location's line.
constexpr std::size_t excerpt_width = 70;
constexpr std::size_t counted_block = 4096;

std::vector<std::uint32_t> find_line_starts(std::string_view text) {
    std::vector<std::uint32_t> starts{0};
    std::size_t next_lf = text.find('\n');
    std::size_t next_cr = text.find('\r');
    while (next_lf != next_cr) {
        if (next_lf < next_cr) {
            starts.push_back(static_cast<std::uint32_t>(next_lf + 1));
            next_lf = text.find('\n', next_lf + 1);
        } else {
            if (next_lf != next_cr + 1) starts.push_back(static_cast<std::uint32_t>(next_cr + 1));
            next_cr = text.find('\r', next_cr + 1);
        }
    }
    return starts;
}

std::string clipped_at_front(std::string_view text) {
    std::size_t begin = text.size();
    for (std::size_t kept = 0; begin > 0 && kept < excerpt_width;) {
        if (!is_continuation_byte(text[--begin])) ++kept;
    }
    return (begin > 0 ? "..." : "") + std::string(text.substr(begin));
}

}  // namespace

Source::Source(std::string name, std::string utf8, FileEncoding encoding)
    : name_(std::move(name)), bytes_(std::move(utf8)), encoding_(std::move(encoding)) {
    check_file_size(bytes_.size());
    bytes_ += static_cast<char>(sentinel);
}

void Source::index_lines() const {
    line_starts_ = find_line_starts(text());
    block_starts_ = {0};
    for (std::size_t begin = 0; begin < text().size(); begin += counted_block)
        block_starts_.push_back(block_starts_.back() + static_cast<std::uint32_t>(count_code_points(
                                                           text().substr(begin, counted_block))));
}

std::size_t Source::code_points_before(std::size_t offset) const {
    const std::size_t in_block = offset % counted_block;
    return block_starts_[offset / counted_block] +
           count_code_points(text().substr(offset - in_block, in_block));
}

LineAndColumn Source::place_of(std::uint32_t offset) const {
    std::call_once(lines_found_, [this] { index_lines(); });
    const auto next_line = std::ranges::upper_bound(line_starts_, offset);
    const std::string_view before = text({*(next_line - 1), offset});
    return {static_cast<std::size_t>(next_line - line_starts_.begin()),
            1 + (before.size() < counted_block
                     ? count_code_points(before)
                     : code_points_before(offset) - code_points_before(*(next_line - 1)))};
}

Location Source::locate(Span span) const {
    const LineAndColumn place = place_of(span.begin);
    const auto next_line = line_starts_.begin() + static_cast<std::ptrdiff_t>(place.line);
    const std::string_view before = text({*(next_line - 1), span.begin});
    const auto line_limit = next_line == line_starts_.end() ? text().size() : *next_line;
    std::string_view rest = text(Span::between(span.begin, line_limit));
    while (rest.ends_with('\n') || rest.ends_with('\r')) rest.remove_suffix(1);
    const std::string_view marked = rest.substr(0, span.end - span.begin);

    Location location{.file = name_,
                      .line = place.line,
                      .column = place.column,
                      .before = clipped_at_front(before),
                      .marked = clipped(marked, excerpt_width)};
    if (location.marked == marked) {
        location.after = clipped(rest.substr(marked.size()), excerpt_width);
    }
    return location;
}

}  // namespace grd
