#include "runtime/parse/suffix_memo.hpp"

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>

namespace grd {

SuffixMemo::SuffixMemo(Tables& tables, Slice<TokenId> tokens, std::optional<LiveParts> live)
    : tables_(tables), tokens_(tokens), live_(std::move(live)) {
    root_ = entry_for(tables.start_of(tables.goal_for({tables.network().start}, tokens[0])), 0);
    // An entry waits only for entries at later positions, so there is no cycle.
    for (pending_ = {root_}; !pending_.empty();) {
        if (is_done(pending_.back()) || try_to_finish(pending_.back())) pending_.pop_back();
    }
}

CallRecord SuffixMemo::entry_for(State state, Position at) {
    const auto has_state = [&](CallRecord id) { return entries_[id].state == state; };
    if (const CallRecord* known = index_.find(at, has_state)) return *known;
    const CallRecord id = entries_.add({state, at});
    index_.add(at, id);
    furthest_ = std::max(furthest_, at);
    return id;
}

Fork SuffixMemo::moves_of(const Entry& entry) {
    const TokenId token = tokens_[entry.at];
    Fork fork = tables_.moves_for(entry.state, token);
    if (!live_) return fork;
    const auto shifts = [&](State state) {
        return live_->shifts(tables_.closure(state).items, entry.at);
    };
    if (fork.shift != no_id<State> && !shifts(tables_.resolved(entry.state, token)))
        fork.shift = no_id<State>;
    if (fork.call != no_id<CallId> && !shifts(tables_.start_of(tables_.call(fork.call).goal)))
        fork.call = no_id<CallId>;
    if (fork.leave != no_id<Outcome> &&
        !live_->ends(tables_.ended_by(entry.state, fork.leave), entry.at))
        fork.leave = no_id<Outcome>;
    return fork;
}

// Works out the return set, or else puts the entries that it needs on the stack.
bool SuffixMemo::try_to_finish(CallRecord id) {
    constexpr std::size_t steps_for_an_entry = 8;
    const Entry entry = entries_[id];
    const Fork fork = moves_of(entry);
    const std::size_t waiting = pending_.size();
    successors_.clear();
    if (fork.shift != no_id<State>) successors_.push_back(entry_for(fork.shift, entry.at + 1));
    if (fork.call != no_id<CallId>) {
        const CallRecord callee = entry_for(tables_.call(fork.call).entry, entry.at + 1);
        if (!is_done(callee)) {
            pending_.push_back(callee);
            return false;
        }
        for (const End end : ends_of(callee))
            successors_.push_back(entry_for(tables_.after(fork.call, end.outcome).to, end.at));
    }
    for (const CallRecord next : successors_) {
        if (!is_done(next)) pending_.push_back(next);
    }
    if (pending_.size() > waiting) return false;

    const std::size_t first = ends_.size();
    if (fork.leave != no_id<Outcome>) ends_.push_back({entry.at, fork.leave});
    for (const CallRecord next : successors_) {
        for (std::size_t i = 0; i < entries_[next].end_count; ++i) {
            const End end = ends_[entries_[next].first_end + i];  // a copy, since `ends_` may move
            ends_.push_back(end);
        }
    }
    tables_.spend_in(entry.state, steps_for_an_entry + ends_.size() - first);
    const auto key = [](End end) { return std::pair(end.at, end.outcome); };
    const auto added = ends_.begin() + static_cast<std::ptrdiff_t>(first);
    std::sort(added, ends_.end(), [&](End a, End b) { return key(a) < key(b); });
    ends_.erase(std::unique(added, ends_.end(), [&](End a, End b) { return key(a) == key(b); }),
                ends_.end());
    entries_[id].first_end = static_cast<std::uint32_t>(first);
    entries_[id].end_count = static_cast<std::uint32_t>(ends_.size() - first);
    return true;
}

bool SuffixMemo::ends_at(CallRecord call, RoutineId routine, Position end) const {
    const Slice<End> ends = ends_of(call);
    return std::any_of(ends.begin(), ends.end(), [&](End found) {
        return found.at == end &&
               sorted_contains(tables_.ended_by(entries_[call].state, found.outcome), routine);
    });
}

void SuffixMemo::chart(CallRecord call, RoutineId routine, Position origin, Position end,
                       CallChart& chart) {
    ++charts_;
    const auto reach = [&](CallRecord id) {
        if (ends_at(id, routine, end) && std::exchange(entries_[id].charted, charts_) != charts_)
            pending_.push_back(id);
    };
    chart.restart(origin);
    reach(call);
    while (!pending_.empty()) {
        const Entry entry = entries_[pending_.back()];
        pending_.pop_back();
        chart.add_state(entry.at, entry.state, tokens_[entry.at]);
        const Fork fork = moves_of(entry);
        if (fork.shift != no_id<State>) reach(entry_for(fork.shift, entry.at + 1));
        if (fork.call == no_id<CallId>) continue;
        const CallRecord callee = entry_for(tables_.call(fork.call).entry, entry.at + 1);
        for (const End returned : ends_of(callee)) {
            const Resumption after = tables_.after(fork.call, returned.outcome);
            chart.add_return(entry.at, returned.at, after.id, callee);
            reach(entry_for(after.to, returned.at));
        }
    }
    chart.finish();
}

}  // namespace grd
