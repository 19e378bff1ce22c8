// Draws a tree as indented lines with guides.
#pragma once

#include <vector>

#include "traces/output.hpp"

namespace grd {

class Outline {
public:
    // Indentation starts again after this many levels, behind the depth in brackets. Otherwise the
    // text of a deep tree would be quadratic in its size.
    static constexpr std::size_t levels_shown = 48;

    explicit Outline(Output& output) : output_(output) {}

    // Starts the line of the next node in preorder. The root has depth 0.
    Output& line(std::size_t depth, bool is_last_child);

private:
    Output& output_;
    std::string guides_;                   // those of every ancestor
    std::vector<std::size_t> guide_ends_;  // by depth
};

}  // namespace grd
