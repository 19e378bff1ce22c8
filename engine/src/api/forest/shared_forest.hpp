// The whole forest spelled out, for a picture: every match, with each way of splitting it.
#pragma once

#include <map>

#include "runtime/tree/derivation_selector.hpp"

namespace grd {

using Family = std::vector<Piece>;

struct SharedForest {
    Match root;
    std::map<Match, std::vector<Family>> families;  // the preferred family first
};

// Cycles are kept. Throws LimitError past `most_nodes`.
[[nodiscard]] SharedForest spell_out_forest(const ForestInput& input, const Match& root,
                                            const Limit& most_nodes);

}  // namespace grd
