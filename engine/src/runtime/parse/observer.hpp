// A parse told in the grammar as written, as nested events. Trace trees are built from it.
#pragma once

#include <cstdint>

#include "support/ids.hpp"
#include "support/slice.hpp"

namespace grd {

struct Event {
    enum class Kind : std::uint8_t {
        call,          // of `rule`, or without one of the bracket `node`
        reuse,         // a call that is answered by an earlier or a running one
        alternate,     // `node` is the sequence
        continuation,  // the items after `node`, at one of the positions that it returned
        terminal,
    };

    Kind kind{};
    Position at = 0;
    NodeId node = no_id<NodeId>;
    RuleId rule = no_id<RuleId>;
};

class Observer {
public:
    Observer() = default;
    Observer(const Observer&) = delete;
    Observer& operator=(const Observer&) = delete;
    virtual ~Observer() = default;

    // Returns false if the events inside this one are of no interest; they may still come.
    virtual bool begin(const Event& event) = 0;
    // Ends the latest event that is still open. Calls and terminals give their return set.
    virtual void end(bool ok, Slice<Position> ends) = 0;
};

// The prunings that a trace can do without.
struct Pruning {
    bool first_test = true;
    bool memo = true;
};

// Which call is told, and how.
struct Observation {
    Pruning pruning{};
    RuleId rule{};
    Position at = 0;
    // The events inside a call may be left out if the call gets no further than before here.
    Position from = 0;
};

}  // namespace grd
