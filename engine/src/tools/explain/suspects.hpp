// Ranks the rules by the best change to each: by how much further the inputs get with it, less its
// cost.
//
// The rules run in heats, each of which reads further than the last and has fewer runners. In a
// heat a rule tries its changes, the cheapest first, until one gets to the end of the heat.
#pragma once

#include <optional>
#include <vector>

#include "tools/explain/explain.hpp"
#include "tools/explain/replay.hpp"

namespace grd::explaining {

struct RejectedInputs {
    Replay& first;  // which has stopped where no thread can go on
    std::vector<Replay*> further;
};

// `is_lowered` says that the graph is not the written one.
[[nodiscard]] std::vector<Suspect> find_suspects(PointGraph& graph, Stepper& stepper,
                                                 const RejectedInputs& inputs, const Source& source,
                                                 bool is_lowered);

// Says in the suspect how the input fares with its change.
void tell_outcome(Suspect& suspect, Progress outcome, const TokenLine& line, const Source& source);

}  // namespace grd::explaining
