#include "runtime/parse/call_chart.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

namespace grd {

void CallChart::restart(Position origin) {
    origin_ = origin;
    states_.clear();
    returns_.clear();
}

void CallChart::add_state(Position at, State state, TokenId next) {
    states_.push_back({at, growing_tables_.resolved(state, next)});
}

void CallChart::add_return(Position from, Position to, ReturnId id, CallRecord callee) {
    returns_.push_back({from, to, id, callee});
}

void CallChart::finish() {
    std::sort(states_.begin(), states_.end(), [](StateAt a, StateAt b) { return a.at < b.at; });
    std::sort(returns_.begin(), returns_.end(), [](const Returned& a, const Returned& b) {
        return std::tie(a.from, a.to) < std::tie(b.from, b.to);
    });
}

// A call has one record for each position, so taking the last position first reads each once.
void CallChart::read(const Log& log, Slice<TokenId> tokens, Position origin, Position end,
                     LogIndex last) {
    restart(origin);
    const auto reach = [&](Position at, LogIndex record) {
        if (at == origin) return;
        unread_.push_back({at, record});
        std::push_heap(unread_.begin(), unread_.end());
    };
    unread_.clear();
    reach(end, last);
    while (!unread_.empty()) {
        const RecordAt here = unread_.front();
        std::pop_heap(unread_.begin(), unread_.end());
        unread_.pop_back();
        if (!states_.empty() && states_.back().at == here.at) continue;
        log.for_each_transition(here.record, merged_, [&](LogIndex record) {
            const Log::Word word = log[record];
            if (Log::kind_of(word) == Log::Kind::shift) {
                add_state(here.at, growing_tables_.shift_at(Log::operand_of<Cell>(word)).to,
                          tokens[here.at]);
                reach(here.at - 1, Log::before(record));
                return;
            }
            const auto id = Log::operand_of<ReturnId>(word);
            add_state(here.at, tables().return_of(id).to, tokens[here.at]);
            add_return(log.origin_of(record), here.at, id,
                       static_cast<CallRecord>(Log::callee_of(record)));
            reach(log.origin_of(record), log.caller_of(record));
        });
    }
    finish();
}

const CallChart::Returned* CallChart::find_return(RoutineId routine, Position from,
                                                  Position to) const {
    auto next = std::partition_point(returns_.begin(), returns_.end(), [&](const Returned& r) {
        return std::tie(r.from, r.to) < std::tie(from, to);
    });
    for (; next != returns_.end() && next->from == from; ++next) {
        if (sorted_contains(tables().ended_by(next->id), routine)) return &*next;
    }
    return nullptr;
}

CallRecord CallChart::record_of(RoutineId routine, Position from, Position to) const {
    return find_return(routine, from, to)->callee;
}

void CallChart::find_ends(RoutineId routine, Position origin, Position limit,
                          std::vector<Position>& ends) const {
    if (origin == origin_) {
        add_completions(states_, routine, limit, ends);
        return;
    }
    for (const Returned* found = find_return(routine, origin, origin);
         found != nullptr && found->to <= limit;
         found = find_return(routine, origin, found->to + 1)) {
        ends.push_back(found->to);
    }
}

bool CallChart::is_call(RoutineId routine, Position at) const {
    return find_return(routine, at, at) != nullptr;
}

bool CallChart::passes(Position at) const {
    const auto found = std::partition_point(states_.begin(), states_.end(),
                                            [&](StateAt state) { return state.at < at; });
    return found != states_.end() && found->at == at;
}

}  // namespace grd
