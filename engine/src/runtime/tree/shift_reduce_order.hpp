// Bison's order: the preferred tree is the one that Bison's parser builds.
//
// That parser is run over the tokens when the first ambiguity is met. If it rejects them, as it may
// where it has settled a conflict the wrong way for this input, the order has no answer.
// Cost: linear in the input, once.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "runtime/tree/preference_order.hpp"

namespace grd {

class ShiftReduceOrder final : public PreferenceOrder {
public:
    ShiftReduceOrder(const Network& network, Slice<TokenId> tokens)
        : network_(network), tokens_(tokens) {}

    [[nodiscard]] ForestPath path_of(const Match& match, PackedForest& forest) override;

private:
    struct Reduced {
        std::uint32_t rule;
        Position from;
        Position to;
        std::uint32_t rank;
        std::size_t
            first_end;  // in `ends_`, where those of its children that are rules lie together

        [[nodiscard]] auto key() const { return std::tie(rule, from, to); }
    };

    // Returns whether it accepts.
    bool run_parser();
    [[nodiscard]] const Reduced* reduction_of(const Match& match) const;

    const Network& network_;
    Slice<TokenId> tokens_;
    bool has_run_ = false;
    std::vector<Reduced> reduced_;  // by key
    std::vector<Position> ends_;
};

}  // namespace grd
