// Pieces of a railroad diagram in SVG. The line enters a piece at (0, 0) and leaves at (width,
// drop).
#pragma once

#include <string>
#include <vector>

namespace grd {

struct Track {
    int width = 0;
    int up = 0;    // how far it reaches above the entry
    int down = 0;  // and below it
    int drop = 0;
    std::string svg;

    // `link` is the id of the element that it leads to, if any.
    [[nodiscard]] static Track box(const std::string& text, bool is_token, const std::string& link);
    // A piece of line with words above it.
    [[nodiscard]] static Track remark(const std::string& text);
    // A row that would be too wide goes on below.
    [[nodiscard]] static Track row(const std::vector<Track>& pieces);
    [[nodiscard]] static Track fork(const std::vector<Track>& ways);
    // `between` is on the way back, and `note` under it.
    [[nodiscard]] static Track loop(const Track& body, const Track& between,
                                    const std::string& note);

    void place(const Track& piece, int x, int y);
};

}  // namespace grd
