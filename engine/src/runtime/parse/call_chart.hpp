// The chart of one call: the states that lead to one of its ends, and the returns between them.
//
// It knows nothing of what is inside the calls that it made, so its size is that of the call's own
// work, however much of the input the call covers.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/parse/chart.hpp"
#include "runtime/parse/log.hpp"

namespace grd {

// Where the record of a call is: an index into a Log, or into a SuffixMemo.
enum class CallRecord : std::uint32_t {};

class CallChart final : public Chart {
public:
    explicit CallChart(Tables& tables) : Chart(tables), growing_tables_(tables) {}

    // Fills it with the call that began at `origin`, and whose record at `end` is `last`.
    void read(const Log& log, Slice<TokenId> tokens, Position origin, Position end, LogIndex last);

    // The same from another source, in any order.
    void restart(Position origin);
    void add_state(Position at, State state, TokenId next);
    void add_return(Position from, Position to, ReturnId id, CallRecord callee);
    void finish();

    [[nodiscard]] Position origin() const { return origin_; }
    // Of a match that `find_ends` gave, and that begins after the origin.
    [[nodiscard]] CallRecord record_of(RoutineId routine, Position from, Position to) const;

    void find_ends(RoutineId routine, Position origin, Position limit,
                   std::vector<Position>& ends) const override;
    [[nodiscard]] bool is_call(RoutineId routine, Position at) const override;
    [[nodiscard]] bool passes(Position at) const override;

private:
    struct Returned {
        Position from;
        Position to;
        ReturnId id;
        CallRecord callee;
    };
    struct RecordAt {
        Position at;
        LogIndex record;

        bool operator<(const RecordAt& other) const { return at < other.at; }
    };

    // The first return of the routine from `from` that ends at or after `to`; null if none.
    [[nodiscard]] const Returned* find_return(RoutineId routine, Position from, Position to) const;

    Tables& growing_tables_;
    Position origin_ = 0;
    std::vector<StateAt> states_;    // by position
    std::vector<Returned> returns_;  // by `from`, then by `to`
    std::vector<RecordAt> unread_;   // a heap
    Buffer<LogIndex> merged_;
};

}  // namespace grd
