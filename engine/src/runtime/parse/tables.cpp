#include "runtime/parse/tables.hpp"

namespace grd {
namespace {

// What a hash map spends on an entry besides its key's contents.
constexpr std::size_t entry_overhead = 128;

}  // namespace

std::size_t Tables::HashState::operator()(const StateInfo& state) const {
    std::uint64_t hash = index_of(state.goal);
    const auto mix = [&](std::uint64_t value) { hash = scrambled(hash ^ (hash >> 29U) ^ value); };
    for (const Item& item : state.closure.items)
        mix(key_of(item.ends, item.slot) ^ scrambled(item.rounds.bits()));
    for (const RoutineId routine : state.closure.completed) mix(index_of(routine));
    return hash_of(hash);
}

Tables::Tables(const Network& network, Returns returns, const Limit& megabytes)
    : network_(network),
      returns_(returns),
      megabytes_(megabytes),
      closure_builder_(network, megabytes) {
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

void Tables::begin_input(Meter* meter) {
    meter_ = meter;
    inherited_bytes_ = bytes_;
    can_be_emptied_ = false;
}

// Building tables costs no steps, since how much of it an input needs depends on those before it.
void Tables::charge(std::size_t bytes) {
    bytes_ += bytes;
    if (meter_ != nullptr) meter_->poll();
    if (can_be_emptied_ && inherited_bytes_ > 0 && is_full()) throw Full{};
    megabytes_.check((bytes_ - inherited_bytes_) >> 20U);
}

State Tables::state_for(StateInfo state) {
    const auto [entry, is_new] = state_ids_.try_emplace(std::move(state));
    if (!is_new) return entry->second;
    const std::size_t columns = index_of(network_.no_token) + 1;
    const Closure& closure = entry->first.closure;
    GRD_INVARIANT(std::is_sorted(closure.items.begin(), closure.items.end()));
    GRD_INVARIANT(std::is_sorted(closure.completed.begin(), closure.completed.end()));
    charge(entry_overhead + (columns * sizeof(Move)) +
           ((closure.items.size() + closure.permuting.size()) * sizeof(Item)) +
           (closure.completed.size() * sizeof(RoutineId)));
    if (moves_.size() + columns >= Move::max_operand) megabytes_.exceeded();
    moves_.emplace_back(Move::Kind::unknown, states_.size());
    states_.push_back(&entry->first);
    entry->second = static_cast<State>(moves_.size());
    moves_.resize(moves_.size() + columns);
    return entry->second;
}

State Tables::pass_guards(State state, TokenId next) {
    const auto [entry, is_new] = resolved_.try_emplace(key_of(state, alike_[next]), state);
    if (!is_new) return entry->second;
    charge(entry_overhead);
    const StateInfo& before = info(state);
    Closure passed =
        closure_builder_.advance(before.closure.items, goals_[before.goal].corners, next);
    if (closure_builder_.ignored_next()) return state;
    passed.completed = sorted_union(passed.completed, before.closure.completed);
    return entry->second = state_for({before.goal, std::move(passed)});
}

GoalId Tables::goal_for(const Routines& routines, TokenId next) {
    for (const TokenId key : {no_id<TokenId>, alike_[next]}) {
        if (const auto known = goal_ids_.find({routines, key}); known != goal_ids_.end())
            return known->second;
    }
    const GoalId id = goals_.add({routines, alike_[next]});
    Goal& goal = goals_[id];
    goal.start = state_for({id, closure_builder_.open(routines, goal.corners, next)});
    charge(entry_overhead + (goal.corners.running.size() / 8) +
           (goal.corners.waiting.size() * (sizeof(RoutineId) + sizeof(Item))));
    return goal_ids_[{routines, closure_builder_.ignored_next() ? no_id<TokenId> : alike_[next]}] =
               id;
}

State Tables::advance(GoalId goal, std::vector<Item> consumers) {
    if (consumers.empty()) return no_id<State>;
    std::vector<Item> seeds = std::move(consumers);
    for (Item& seed : seeds) seed = closure_builder_.past(seed);
    sort_and_deduplicate(seeds);
    const auto [entry, is_new] = by_seeds_.try_emplace({goal, {std::move(seeds)}});
    if (is_new) {
        const std::vector<Item>& kept = entry->first.closure.items;
        charge(entry_overhead + (kept.size() * sizeof(Item)));
        entry->second = state_for({goal, closure_builder_.advance(kept, goals_[goal].corners)});
    }
    return entry->second;
}

std::vector<Item> Tables::shifting(State state, TokenId token) const {
    std::vector<Item> found;
    for (const Item& item : closure(state).items) {
        const Slot& slot = network_.slots[item.slot];
        if (slot.kind == Slot::Kind::terminal && network_.contains(slot.tokens, token))
            found.push_back(item);
    }
    return found;
}

std::vector<Item> Tables::calling(State state, const Routines& routines) const {
    std::vector<Item> found;
    for (const Item& item : closure(state).items) {
        const Slot& slot = network_.slots[item.slot];
        if (slot.is_call() && sorted_contains(routines, slot.routine)) found.push_back(item);
    }
    return found;
}

State Tables::shift_for(State state, TokenId token) {
    return advance(info(state).goal, shifting(state, token));
}

// A row is the state's number, and then a move for each token.
Shift Tables::shift_at(Cell cell) {
    const std::size_t column = (index_of(cell) % (index_of(network_.no_token) + 2)) - 1;
    const auto from = static_cast<State>(index_of(cell) - column);
    const auto token = static_cast<TokenId>(column);
    return {from, token, moves_for(from, token).shift};
}

CallId Tables::call_for(State state, TokenId token) {
    Routines callees;
    for (const Item& item : closure(state).items) {
        const Slot& slot = network_.slots[item.slot];
        if (slot.is_call() && network_.can_begin(slot.routine, token))
            callees.push_back(slot.routine);
    }
    if (callees.empty()) return no_id<CallId>;
    sort_and_deduplicate(callees);
    const GoalId goal = goal_for(callees, token);
    const State entry = shift_for(start_of(goal), token);
    if (entry == no_id<State>) return no_id<CallId>;  // guards bar every way in
    charge(sizeof(Call));
    return calls_.add({goal, entry, cell_of(start_of(goal), token), state, token});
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
    const Move move = move_for(state, token);
    if (move.kind() == Move::Kind::fork) return fork(move.operand<ForkId>());
    Fork single;
    if (move.kind() == Move::Kind::shift) single.shift = move.operand<State>();
    if (move.kind() == Move::Kind::call) single.call = move.operand<CallId>();
    if (move.kind() == Move::Kind::leave) single.leave = move.operand<Outcome>();
    return single;
}

Resumption Tables::work_out_after(CallId id, Outcome outcome) {
    Call& call = calls_[id];
    const auto [entry, is_new] =
        return_ids_.try_emplace({call.caller, alike_[call.token], call.goal, outcome});
    if (is_new) {
        charge(entry_overhead);
        const State to = advance(info(call.caller).goal,
                                 calling(call.caller, goals_[call.goal].outcomes[outcome]));
        GRD_INVARIANT(to != no_id<State>);
        entry->second = return_list_.add({call.caller, alike_[call.token], call.goal, outcome, to});
    }
    if (call.after.size() <= index_of(outcome)) call.after.resize(index_of(outcome) + 1);
    return call.after[index_of(outcome)] = {return_list_[entry->second].to, entry->second};
}

State Tables::state_of(RoutineId routine, const std::vector<Item>& items) {
    const GoalId goal = goal_for({routine}, network_.no_token);
    return state_for({goal, closure_builder_.advance(items, {})});
}

State Tables::united(State one, State other) {
    GRD_INVARIANT(info(one).goal == info(other).goal);
    if (one == other) return one;
    if (other < one) std::swap(one, other);
    const auto [entry, is_new] = unions_.try_emplace(key_of(one, other));
    if (is_new) {
        charge(entry_overhead);
        entry->second =
            state_for({info(one).goal,
                       {sorted_union(closure(one).items, closure(other).items),
                        sorted_union(closure(one).completed, closure(other).completed)}});
    }
    return entry->second;
}

}  // namespace grd
