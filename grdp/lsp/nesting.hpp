// What an editor can fold and select, from the nodes of the tree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lsp/input_file.hpp"

namespace grdp::lsp {

struct LineFold {
    std::size_t first = 0;
    std::size_t last = 0;
    bool is_comment = false;
};

// In order, and at most one from each line. A node of several lines folds if it has a token of its
// own at each end, as a bracket has, or if its second line is indented. A bare list does not, since
// its first line is no heading. So do comments, alone or on lines that follow each other.
[[nodiscard]] std::vector<LineFold> folds_of(InputFile& input);

// Each range is nested in the next in the answer, whose depth a client must bear.
inline constexpr std::size_t max_selection_ranges = 60;

// The different spans of the nodes that hold the offset, the outermost first. Of too many, it has
// that one and the innermost.
[[nodiscard]] std::vector<grd::Span> spans_around(InputFile& input, std::uint32_t offset);

}  // namespace grdp::lsp
