#include "runtime/parse/gss_parser.hpp"

#include <algorithm>
#include <cstdint>

namespace grd {

void GssParser::reach(StackTop top) {
    constexpr std::size_t most_searched = 16;
    if (passed_.size() < most_searched) {
        if (std::find(passed_.begin(), passed_.end(), top) == passed_.end()) passed_.push_back(top);
        return;
    }
    if (many_passed_.empty()) many_passed_.insert(passed_.begin(), passed_.end());
    if (many_passed_.insert(top).second) passed_.push_back(top);
}

FrameId GssParser::frame_for(Slice<Return> returns) {
    constexpr std::size_t most_compared = 16;
    const auto fresh = static_cast<FrameId>(first_returns_.size() - 1);
    if (returns.size() == 1) {
        const Call& call = tables_.call(returns[0].call);
        const std::uint64_t caller = key_of(call.caller, returns[0].frame);
        const auto [entry, is_new] =
            frames_.try_emplace({caller, static_cast<std::uint32_t>(call.goal)}, fresh);
        if (!is_new) return entry->second;
    } else if (returns.size() <= most_compared) {
        std::vector<std::uint64_t> key;
        for (const Return& caller : returns)
            key.push_back(key_of(tables_.call(caller.call).caller, caller.frame));
        sort_and_deduplicate(key);
        key.push_back(index_of(tables_.call(returns[0].call).goal));
        const auto [entry, is_new] = shared_frames_.try_emplace(std::move(key), fresh);
        if (!is_new) return entry->second;
    }
    GRD_INVARIANT(!returns.empty() && returns.back().frame < fresh);
    returns_.insert(returns_.end(), returns.begin(), returns.end());
    first_returns_.push_back(size32(returns_));
    return fresh;
}

// The calls of one goal share a frame.
void GssParser::enter_calls(Configuration& next) {
    const auto goal_of = [&](const Return& made) { return tables_.call(made.call).goal; };
    if (calls_.size() > 1)
        std::stable_sort(calls_.begin(), calls_.end(),
                         [&](const Return& a, const Return& b) { return goal_of(a) < goal_of(b); });
    for (std::size_t first = 0, last = 0; first < calls_.size(); first = last) {
        while (last < calls_.size() && goal_of(calls_[last]) == goal_of(calls_[first])) ++last;
        next.push_back({tables_.call(calls_[first].call).entry,
                        frame_for({calls_.data() + first, last - first})});
    }
}

bool GssParser::step_alone(StackTop& top, TokenId token) {
    if (top.state == no_id<State>) return false;
    for (StackTop now = top;;) {
        Move move = tables_.move_for(now.state, token);
        if (move.kind() == Move::Kind::fork) move = without_dead_return(move, now.frame, token);
        if (move.kind() == Move::Kind::shift) {
            top = {move.operand<State>(), now.frame};
            return true;
        }
        if (move.kind() == Move::Kind::call) {
            top = {tables_.call(move.operand<CallId>()).entry,
                   static_cast<FrameId>(first_returns_.size() - 1)};
            returns_.push_back({move.operand<CallId>(), now.frame});
            first_returns_.push_back(size32(returns_));
            return true;
        }
        const Slice<Return> callers = returns_of(now.frame);
        if (move.kind() != Move::Kind::leave || callers.size() != 1) return false;
        now = {tables_.after(callers[0].call, move.operand<Outcome>()).to, callers[0].frame};
    }
}

Configuration GssParser::after(Slice<TokenId> prefix) {
    Configuration now = start();
    for (const TokenId token : prefix) {
        if (now.size() != 1 || !step_alone(now[0], token)) now = step(now, token);
    }
    return now;
}

// Most forks are between going on and a return that the real callers have no use for.
Move GssParser::without_dead_return(Move fork, FrameId frame, TokenId token) {
    constexpr std::size_t most_frames = 8;
    const Fork moves = tables_.fork(fork.operand<ForkId>());
    if ((moves.shift == no_id<State>) == (moves.call == no_id<CallId>)) return fork;
    Outcome outcome = moves.leave;
    for (std::size_t depth = 0; outcome != no_id<Outcome>; ++depth) {
        const Slice<Return> callers = returns_of(frame);
        if (callers.size() != 1 || depth == most_frames) return fork;
        const Move move = tables_.move_for(tables_.after(callers[0].call, outcome).to, token);
        if (move.kind() != Move::Kind::leave && move.kind() != Move::Kind::fail) return fork;
        outcome = move.kind() == Move::Kind::leave ? move.operand<Outcome>() : no_id<Outcome>;
        frame = callers[0].frame;
    }
    return moves.shift != no_id<State> ? Move(Move::Kind::shift, moves.shift)
                                       : Move(Move::Kind::call, moves.call);
}

void GssParser::step(const Configuration& from, TokenId token, Configuration& next) {
    constexpr std::size_t steps_for_a_state = 4;
    constexpr std::size_t steps_for_a_return = 16;
    const Network& network = tables_.network();
    passed_.clear();
    many_passed_.clear();
    calls_.clear();
    next.clear();
    for (const StackTop top : from) {
        const bool is_start = top.state == no_id<State>;
        if (is_start && token == end_of_input && network.can_be_empty(network.start, token))
            next.push_back(top);
        reach(is_start
                  ? StackTop{tables_.start_of(tables_.goal_for({network.start}, token)), top.frame}
                  : top);
    }
    // `reach` adds to the list as it is gone through.
    for (std::size_t done = 0; done < passed_.size();) {
        const StackTop top = passed_[done++];
        tables_.spend_in(top.state, steps_for_a_state);
        const Fork moves = tables_.moves_for(top.state, token);
        if (moves.shift != no_id<State>) next.push_back({moves.shift, top.frame});
        if (moves.call != no_id<CallId>) calls_.push_back({moves.call, top.frame});
        if (moves.leave == no_id<Outcome>) continue;
        if (top.frame == FrameId::root && token == end_of_input) next.push_back(top);
        for (const Return& caller : returns_of(top.frame))
            reach({tables_.after(caller.call, moves.leave).to, caller.frame});
        work_ += returns_of(top.frame).size();
        tables_.spend_in(top.state, steps_for_a_return * returns_of(top.frame).size());
    }
    ++work_;
    enter_calls(next);
    if (next.size() > 1) sort_and_deduplicate(next);
}

}  // namespace grd
