// Runs the tables with a memo on (state, position), where the interpreter has one on calls.
//
// What is left of a call depends only on its state and its position, not on where it began. So
// calls that run into the same loop share the rest of it. With
//
//     S ::= { Y | 'a' } .   Y ::= { 'a' } 'b' .
//
// the interpreter reads a run of a's once for each call of Y, and this reads it once in all.
//
// Cost: the pairs that are reached, times the size of their return sets. In a follow-determined
// grammar each routine has at most one end, so that is linear. A folded call can have many, so
// there it keeps to the parts that a FoldedRecogniser has found live. It is several times slower
// than the interpreter on ordinary input, and is used only where that has lost its linear bound.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/parse/call_chart.hpp"
#include "runtime/parse/folded_recogniser.hpp"
#include "support/by_position.hpp"

namespace grd {

class SuffixMemo {
public:
    // Matches the start routine at the first token. With `live`, it leaves out all else.
    SuffixMemo(Tables& tables, Slice<TokenId> tokens, std::optional<LiveParts> live = {});

    [[nodiscard]] CallRecord root() const { return root_; }
    // Whether the call has a non-empty match of the routine that ends at `end`.
    [[nodiscard]] bool ends_at(CallRecord call, RoutineId routine, Position end) const;
    [[nodiscard]] Position furthest() const { return furthest_; }

    // Fills the chart with the part of the call that leads to that match.
    void chart(CallRecord call, RoutineId routine, Position origin, Position end, CallChart& chart);

private:
    struct End {
        Position at;
        Outcome outcome;
    };
    struct Entry {
        State state;
        Position at;
        std::uint32_t first_end = unbounded;  // until its return set is known
        std::uint32_t end_count = 0;
        std::uint32_t charted = 0;  // the number of the last chart that has it
    };

    CallRecord entry_for(State state, Position at);
    [[nodiscard]] bool is_done(CallRecord id) const { return entries_[id].first_end != unbounded; }
    [[nodiscard]] Slice<End> ends_of(CallRecord id) const {
        return {ends_.data() + entries_[id].first_end, entries_[id].end_count};
    }
    [[nodiscard]] Fork moves_of(const Entry& entry);
    bool try_to_finish(CallRecord id);

    Tables& tables_;
    Slice<TokenId> tokens_;
    std::optional<LiveParts> live_;
    IdVector<CallRecord, Entry> entries_;
    ByPosition<CallRecord> index_;
    std::vector<End> ends_;
    std::vector<CallRecord> pending_;
    std::vector<CallRecord> successors_;
    CallRecord root_{};
    Position furthest_ = 0;
    std::uint32_t charts_ = 0;
};

}  // namespace grd
