// The whole forest spelled out, for a picture: every match, with each way of splitting it.
#pragma once

#include <map>

#include "runtime/tree/derivation_selector.hpp"

namespace grd {

// One way to derive a match: its children.
using PackedNode = std::vector<Piece>;

struct SharedForest {
    Match root;
    std::map<Match, std::vector<PackedNode>> families;  // the preferred family first
};

// Cycles are kept. Throws LimitError past `most_nodes`.
[[nodiscard]] SharedForest spell_out_forest(const ForestInput& input, const Match& root,
                                            const Limit& most_nodes);

}  // namespace grd
