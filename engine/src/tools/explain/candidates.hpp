// The changes that might get an input past its error.
//
// A change leaves the grammar at some thread near the error, reads a filler, and comes back at a
// point of the same call. Whether the input can go on from there does not depend on the filler or
// on where it began, so one short *probe* rules out many changes, before any is spliced in.
#pragma once

#include <vector>

#include "tools/explain/plausibility.hpp"
#include "tools/explain/replay.hpp"

namespace grd::explaining {

struct Candidate {
    GrammarChange change;
    Cost cost = 0;
    Position from = 0;          // where it is first needed
    bool is_promising = false;  // its probe read on for a while
};

// Where a change might first be needed: the last few tokens, and the starts of the calls that are
// open or have just ended. The nearest comes first.
[[nodiscard]] std::vector<Position> starts_before_error(const PointGraph& graph,
                                                        const Stepper& stepper, Replay& replay);

// It stops early, with what it has, after so many steps.
[[nodiscard]] std::vector<Candidate> find_candidates(const PointGraph& graph, Stepper& stepper,
                                                     Replay& replay, const Sites& sites,
                                                     std::uint64_t most_steps);

}  // namespace grd::explaining
