// Finds the calls that are open or tried near a place, in a pass that keeps no nodes.
#pragma once

#include <optional>
#include <set>

#include "traces/trace.hpp"

namespace grd {

struct NearCalls {
    TracedCall root;
    std::size_t calls_above = 0;  // the root, if it is not the call that was asked for
    std::set<TracedCall> calls;
};

// If more than `most_open` calls are open there, it finds only those in one of the inner ones.
// Nothing if the pass costs too much.
[[nodiscard]] std::optional<NearCalls> find_near_calls(Parse& parse, const TraceOptions& options,
                                                       TracedCall root, const TraceFocus& focus,
                                                       std::size_t most_open);

}  // namespace grd
