// One pass over the events of a parse, which makes a trace of them.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <set>

#include "traces/trace.hpp"

namespace grd {

struct TraceIsFull : std::exception {};

// Hidden events and long return sets take time and memory without adding nodes, so each pass has a
// bound on those too.
class TraceWork {
public:
    TraceWork(const TraceOptions& options, Position tokens);
    void charge(std::size_t work) {
        if (work > left_) throw TraceIsFull{};
        left_ -= work;
    }

private:
    std::uint64_t left_;
};

// What one pass expands: every call, unless it has a focus.
struct TracePlan {
    TracedCall root;
    std::size_t most_nodes = 0;
    std::optional<TraceFocus> focus;
    std::set<TracedCall> near_calls;  // which are expanded
    std::size_t top_levels = 0;       // and so are calls with fewer than this many above them
    std::size_t folded_in_a_row = 0;
};

// It is not linked.
[[nodiscard]] Trace record_pass(Parse& parse, const TraceOptions& options, const TracePlan& plan);

[[nodiscard]] Trace::Node gap_for(std::size_t calls, const Trace::Node& first);

}  // namespace grd
