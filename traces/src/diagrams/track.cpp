#include "diagrams/track.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pages/page.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

// In pixels. The paths below have the radius written into their arcs.
constexpr int radius = 10;
constexpr int spacing = 10;
constexpr int half_box = 12;
constexpr int character_width = 8;
constexpr int widest_row = 760;

// Quarter turns, named by the direction before and after.
constexpr std::string_view right_down = "a10 10 0 0 1 10 10";
constexpr std::string_view down_right = "a10 10 0 0 0 10 10";
constexpr std::string_view right_up = "a10 10 0 0 0 10 -10";
constexpr std::string_view up_right = "a10 10 0 0 1 10 -10";
constexpr std::string_view down_left = "a10 10 0 0 1 -10 10";
constexpr std::string_view left_up = "a10 10 0 0 1 -10 -10";
constexpr std::string_view left_down = "a10 10 0 0 0 -10 10";

void add_path(Track& track, const std::string& commands) {
    track.svg += fmt::format(R"(<path d="{}"/>)", commands);
}

int width_of(const std::string& text) {
    return character_width * static_cast<int>(display_width(printable(text)));
}

Track stack_of(const std::vector<Track>& lines) {
    Track whole;
    int entry = 0;
    for (const Track& line : lines) {
        if (&line == lines.data()) {
            add_path(whole, fmt::format("M0 0H{}", 2 * radius));
        } else {
            const int back = std::max(whole.down + spacing, whole.drop + (2 * radius));
            entry = back + std::max(line.up + spacing, 2 * radius);
            add_path(whole,
                     fmt::format("M{} {}{}V{}{}H{}{}V{}{}", (2 * radius) + (&line - 1)->width,
                                 whole.drop, right_down, back - radius, down_left, 2 * radius,
                                 left_down, entry - radius, down_right));
        }
        whole.place(line, 2 * radius, entry);
        whole.drop = entry + line.drop;
    }
    whole.width += 2 * radius;
    add_path(whole,
             fmt::format("M{} {}H{}", (2 * radius) + lines.back().width, whole.drop, whole.width));
    return whole;
}

}  // namespace

void Track::place(const Track& piece, int x, int y) {
    if (!piece.svg.empty())
        svg += fmt::format(R"svg(<g transform="translate({} {})">{}</g>)svg", x, y, piece.svg);
    width = std::max(width, x + piece.width);
    up = std::max(up, piece.up - y);
    down = std::max(down, y + piece.down);
}

Track Track::box(const std::string& text, bool is_token, const std::string& link) {
    constexpr std::size_t longest = 60;
    const std::string shown = clipped(text, longest);
    const int width = width_of(shown) + (2 * spacing);
    std::string svg = fmt::format(
        R"(<rect class="{}" y="{}" width="{}" height="{}" rx="{}"/><text x="{}" y="4">{}</text>)",
        is_token ? "token" : "rule", -half_box, width, 2 * half_box, is_token ? half_box : 2,
        width / 2, as_markup(shown));
    if (!link.empty()) svg = fmt::format(R"(<a href="#{}">{}</a>)", link, svg);
    return {width, half_box, half_box, 0, std::move(svg)};
}

Track Track::remark(const std::string& text) {
    Track line{.width = width_of(text), .up = half_box + 4};
    add_path(line, fmt::format("M0 0H{}", line.width));
    line.svg += fmt::format(R"(<text class="note" x="{}" y="-9">{}</text>)", line.width / 2,
                            as_markup(text));
    return line;
}

Track Track::row(const std::vector<Track>& pieces) {
    std::vector<Track> lines(1);
    for (const Track& piece : pieces) {
        if (lines.back().width > widest_row / 4 && lines.back().width + piece.width > widest_row)
            lines.emplace_back();
        Track& line = lines.back();
        const int gap = line.width > 0 ? spacing : 0;
        if (gap > 0) add_path(line, fmt::format("M{} {}h{}", line.width, line.drop, gap));
        line.place(piece, line.width + gap, line.drop);
        line.drop += piece.drop;
    }
    return lines.size() == 1 ? std::move(lines[0]) : stack_of(lines);
}

Track Track::fork(const std::vector<Track>& ways) {
    if (ways.size() == 1) return ways[0];
    const int right = (2 * radius) + std::ranges::max_element(ways, {}, &Track::width)->width;
    Track whole{.width = right + (2 * radius), .drop = ways[0].drop};
    whole.place(ways[0], 2 * radius, 0);
    add_path(whole, fmt::format("M0 0H{}M{} {}H{}", 2 * radius, (2 * radius) + ways[0].width,
                                whole.drop, whole.width));
    for (auto way = ways.begin() + 1; way != ways.end(); ++way) {
        const int entry = std::max(whole.down + spacing + way->up, whole.drop + (2 * radius));
        whole.place(*way, 2 * radius, entry);
        add_path(whole, fmt::format("M0 0{}V{}{}M{} {}H{}{}V{}{}", right_down, entry - radius,
                                    down_right, (2 * radius) + way->width, entry + way->drop, right,
                                    right_up, whole.drop + radius, up_right));
    }
    return whole;
}

Track Track::loop(const Track& body, const Track& between, const std::string& note) {
    const int inner = std::max({body.width, between.width, width_of(note)});
    const int left = 2 * radius;
    const int right = left + inner;
    const int body_left = left + ((inner - body.width) / 2);
    const int back = std::max(body.down + spacing + between.up, body.drop + (2 * radius));
    Track whole{.width = right + (2 * radius), .drop = body.drop};
    add_path(whole, fmt::format("M0 0H{}M{} {}H{}", body_left, body_left + body.width, body.drop,
                                whole.width));
    add_path(whole, fmt::format("M{} {}{}V{}{}H{}{}V{}{}", right, body.drop, right_down,
                                back - radius, down_left, left, left_up, radius, up_right));
    whole.place(body, body_left, 0);
    whole.place(between, left + ((inner - between.width) / 2), back);
    if (!note.empty()) {
        whole.down += half_box + 4;
        whole.svg += fmt::format(R"(<text class="note" x="{}" y="{}">{}</text>)", whole.width / 2,
                                 whole.down - 2, as_markup(note));
    }
    return whole;
}

}  // namespace grd
