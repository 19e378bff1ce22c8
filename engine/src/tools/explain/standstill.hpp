// What the threads at a position say about the rules that are at work there.
#pragma once

#include <cstdint>
#include <vector>

#include "tools/explain/explain.hpp"
#include "tools/explain/replay.hpp"

namespace grd::explaining {

// For a replay that has stopped at the error: the rules that are open and those that have ended,
// the other readings, and the near miss.
void describe_standstill(const PointGraph& graph, const Stepper& stepper, Replay& replay,
                         Explanation& explanation);

// For a replay that has stopped at a token of an accepted input: the rules that read it in the
// preferred tree, and their rivals.
void describe_reading(const PointGraph& graph, Stepper& stepper, Replay& replay, Parse& parse,
                      Explanation& explanation);

// A thread as the author sees it. The call of a counted repeat, or of the spelling of a terminal,
// is part of the rule that made it.
struct InRule {
    CallNumber call;
    NodeId node;  // as a point has it
};
[[nodiscard]] InRule in_rule(const PointGraph& graph, const Stepper& stepper, CallNumber call,
                             NodeId node);

// The item whose call a waiter goes on after.
[[nodiscard]] NodeId item_before(const PointGraph& graph, const Thread& waiter);

// The written terminals that match a token, one for each place.
[[nodiscard]] std::vector<MarkedAlternate> places_of_token(const PointGraph& graph, TokenId token);

}  // namespace grd::explaining
