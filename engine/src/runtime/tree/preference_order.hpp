// The orders of preference that cannot be applied from the root down.
//
// ANTLR and Bison both decide from left to right, so which child a match has depends on what is
// inside the children. An order therefore works out the whole path of a match, and the selector
// follows it.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/parse/parse_record.hpp"
#include "runtime/tree/packed_forest.hpp"

namespace grd {

// Tells an edge from the others that leave its vertex.
struct ForestStep {
    std::uint32_t arc;
    Position to;

    bool operator==(const ForestStep& other) const { return arc == other.arc && to == other.to; }
};
using ForestPath = std::vector<ForestStep>;

[[nodiscard]] inline ForestStep step_of(const PackedForest& forest, const Edge& edge) {
    return {edge.arc, forest[edge.to].at};
}

class PreferenceOrder {
public:
    PreferenceOrder() = default;
    PreferenceOrder(const PreferenceOrder&) = delete;
    PreferenceOrder& operator=(const PreferenceOrder&) = delete;
    virtual ~PreferenceOrder() = default;

    // The matches that are asked for next belong to this call.
    virtual void enter(const RecordedCall& /*call*/) {}
    // The preferred path through the match's graph in `forest`; empty if this order has none.
    [[nodiscard]] virtual ForestPath path_of(const Match& match, PackedForest& forest) = 0;
};

// For one input. Null for Order::longest.
[[nodiscard]] std::unique_ptr<PreferenceOrder> make_order(Tables& tables, const ParseRecord& record,
                                                          Slice<TokenId> tokens,
                                                          const Limit& forest_steps);

}  // namespace grd
