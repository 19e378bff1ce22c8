#include "runtime/parse/tables.hpp"

namespace grd {
namespace {

// What a hash map spends on an entry besides its key's contents.
constexpr std::size_t entry_overhead = 128;
constexpr std::size_t steps_for_a_thread = 20;

}  // namespace

std::size_t Tables::HashState::operator()(const StateInfo& state) const {
    std::size_t hash = index_of(state.goal);
    const auto mix = [&](std::size_t value) {
        hash = (hash ^ (hash >> 29U) ^ value) * 0x9E3779B97F4A7C15U;
    };
    for (const Thread& thread : state.closure.threads) {
        mix(index_of(thread.point) ^ (index_of(thread.ends) << 20U) ^
            (std::size_t{thread.rounds.bits()} << 32U));
    }
    for (const RoutineId routine : state.closure.completed) mix(index_of(routine));
    return hash;
}

Tables::Tables(const Network& network, Returns returns, const Limit& megabytes)
    : network_(network), returns_(returns), megabytes_(megabytes), closer_(network) {
    // Beyond this, a row's offset would not fit in a move.
    megabytes_.most = std::min(megabytes_.most, ((Move::max_operand * sizeof(Move)) >> 20U) - 2);
    std::map<std::vector<bool>, TokenId> firsts;
    for (const TokenId token : IdRange<TokenId>(index_of(network.no_token) + 1)) {
        std::vector<bool> barred;
        barred.reserve(network.guards.size());
        for (const SetId guard : network.guards) barred.push_back(network.contains(guard, token));
        alike_.add(firsts.try_emplace(std::move(barred), token).first->second);
    }
}

void Tables::charge(std::size_t bytes) {
    bytes_ += bytes;
    megabytes_.check(bytes_ >> 20U);
}

State Tables::state_for(StateInfo state) {
    const auto [entry, is_new] = state_ids_.try_emplace(std::move(state));
    if (!is_new) return entry->second;
    const std::size_t columns = index_of(network_.no_token) + 1;
    const Closure& closure = entry->first.closure;
    charge(entry_overhead + (columns * sizeof(Move)) + (closure.threads.size() * sizeof(Thread)) +
           (closure.completed.size() * sizeof(RoutineId)));
    moves_.emplace_back(Move::Kind::unknown, states_.size());
    states_.push_back(&entry->first);
    entry->second = static_cast<State>(moves_.size());
    moves_.resize(moves_.size() + columns);
    spend_in(entry->second, steps_for_a_thread * closure.threads.size());
    return entry->second;
}

State Tables::pass_guards(State state, TokenId next) {
    const auto [entry, is_new] = resolved_.try_emplace(
        (std::uint64_t{index_of(state)} << 16U) | index_of(alike_[next]), state);
    if (!is_new) return entry->second;
    charge(entry_overhead);
    const StateInfo& before = info(state);
    Closure passed = closer_.advance(before.closure.threads, goals_[before.goal].corners, next);
    if (closer_.ignored_next()) return state;
    passed.completed = sorted_union(passed.completed, before.closure.completed);
    return entry->second = state_for({before.goal, std::move(passed)});
}

GoalId Tables::goal_for(const Routines& routines, TokenId next) {
    for (const TokenId key : {no_id<TokenId>, alike_[next]}) {
        if (const auto known = goal_ids_.find({routines, key}); known != goal_ids_.end())
            return known->second;
    }
    const GoalId id = goals_.add({routines});
    Goal& goal = goals_[id];
    goal.start = state_for({id, closer_.open(routines, goal.corners, next)});
    charge(entry_overhead + (goal.corners.running.size() / 8) +
           (goal.corners.waiting.size() * (sizeof(RoutineId) + sizeof(Thread))));
    return goal_ids_[{routines, closer_.ignored_next() ? no_id<TokenId> : alike_[next]}] = id;
}

State Tables::advance(GoalId goal, std::vector<Thread> seeds) {
    if (seeds.empty()) return no_id<State>;
    sort_and_deduplicate(seeds);
    const auto [entry, is_new] = by_seeds_.try_emplace({goal, {std::move(seeds)}});
    if (is_new) {
        const std::vector<Thread>& kept = entry->first.closure.threads;
        charge(entry_overhead + (kept.size() * sizeof(Thread)));
        entry->second = state_for({goal, closer_.advance(kept, goals_[goal].corners)});
    }
    return entry->second;
}

State Tables::shift_for(State state, TokenId token) {
    std::vector<Thread> seeds;
    for (const Thread& thread : closure(state).threads) {
        const Point& point = network_.points[thread.point];
        if (point.kind == Point::Kind::terminal && network_.contains(point.tokens, token))
            seeds.push_back(closer_.past(thread));
    }
    return advance(info(state).goal, std::move(seeds));
}

CallId Tables::call_for(State state, TokenId token) {
    Routines callees;
    for (const Thread& thread : closure(state).threads) {
        const Point& point = network_.points[thread.point];
        if (point.is_call() && network_.can_begin(point.routine, token))
            callees.push_back(point.routine);
    }
    if (callees.empty()) return no_id<CallId>;
    sort_and_deduplicate(callees);
    const GoalId goal = goal_for(callees, token);
    const State entry = shift_for(start_of(goal), token);
    if (entry == no_id<State>) return no_id<CallId>;  // guards bar every way in
    charge(sizeof(Call));
    return calls_.add({goal, entry, state});
}

// Before `no_token` everything returns: that is how the states that meet an error are found.
Outcome Tables::outcome_for(State state, TokenId token) {
    Goal& goal = goals_[info(state).goal];
    const bool filters = returns_ == Returns::filtered && token != network_.no_token;
    Routines ended;
    for (const RoutineId routine : goal.routines) {
        if (completes(state, routine) &&
            (!filters || network_.contains(network_.routines[routine].follow, token))) {
            ended.push_back(routine);
        }
    }
    if (ended.empty()) return no_id<Outcome>;
    for (const Outcome outcome : goal.outcomes.ids()) {
        if (goal.outcomes[outcome] == ended) return outcome;
    }
    return goal.outcomes.add(std::move(ended));
}

void Tables::work_out(State state, TokenId token) {
    const State passed = resolved(state, token);
    const Fork fork{shift_for(passed, token), call_for(passed, token), outcome_for(passed, token)};
    const bool shifts = fork.shift != no_id<State>;
    const bool calls = fork.call != no_id<CallId>;
    const bool leaves = fork.leave != no_id<Outcome>;
    Move move(Move::Kind::fail, 0);
    if ((shifts && calls) || ((shifts || calls) && leaves) || token == network_.no_token) {
        move = {Move::Kind::fork, forks_.add(fork)};
    } else if (shifts) {
        move = {Move::Kind::shift, fork.shift};
    } else if (calls) {
        move = {Move::Kind::call, fork.call};
    } else if (leaves) {
        move = {Move::Kind::leave, fork.leave};
    }
    moves_[index_of(state) + index_of(token)] = move;
}

Fork Tables::moves_for(State state, TokenId token) {
    const std::size_t cell = index_of(state) + index_of(token);
    if (moves_[cell].kind() == Move::Kind::unknown) work_out(state, token);
    const Move move = moves_[cell];
    if (move.kind() == Move::Kind::fork) return fork(move.operand<ForkId>());
    Fork single;
    if (move.kind() == Move::Kind::shift) single.shift = move.operand<State>();
    if (move.kind() == Move::Kind::call) single.call = move.operand<CallId>();
    if (move.kind() == Move::Kind::leave) single.leave = move.operand<Outcome>();
    return single;
}

State Tables::work_out_after(CallId id, Outcome outcome) {
    Call& call = calls_[id];
    const Routines& ended = goals_[call.goal].outcomes[outcome];
    std::vector<Thread> seeds;
    for (const Thread& thread : closure(call.caller).threads) {
        const Point& point = network_.points[thread.point];
        if (point.is_call() && sorted_contains(ended, point.routine)) {
            seeds.push_back(closer_.past(thread));
        }
    }
    if (call.after.size() <= index_of(outcome))
        call.after.resize(index_of(outcome) + 1, no_id<State>);
    return call.after[index_of(outcome)] = advance(info(call.caller).goal, std::move(seeds));
}

State Tables::united(State one, State other) {
    if (one == other) return one;
    if (other < one) std::swap(one, other);
    const auto [entry, is_new] = unions_.try_emplace((index_of(one) << 32U) | index_of(other));
    if (is_new) {
        charge(entry_overhead);
        entry->second =
            state_for({info(one).goal,
                       {sorted_union(closure(one).threads, closure(other).threads),
                        sorted_union(closure(one).completed, closure(other).completed)}});
    }
    return entry->second;
}

}  // namespace grd
