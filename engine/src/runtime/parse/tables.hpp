// For each state and next token, the few moves worth making: FIRST pruning, the FOLLOW filter and
// the sharing of common prefixes, all done once.
//
// A state is a closure within one goal. Entries are worked out when an input first needs them, so
// a large grammar costs only the part that is used. An entry depends on the grammar alone, and
// stays valid for every later input.
#pragma once

#include <map>
#include <unordered_map>

#include "runtime/parse/closure.hpp"
#include "support/limit.hpp"
#include "support/meter.hpp"
#include "support/sorted.hpp"

namespace grd {

enum class State : std::uint32_t {};  // the offset of its row
enum class GoalId : std::uint32_t {};
enum class CallId : std::uint32_t {};
enum class ForkId : std::uint32_t {};
// Which of a goal's routines end at a position. Each goal numbers its own outcomes.
enum class Outcome : std::uint32_t {};

class Move {
public:
    enum class Kind : std::uint8_t { unknown, shift, call, leave, fork, fail };

    Move() = default;
    template <class Id>
    Move(Kind kind, Id operand)
        : bits_((static_cast<std::uint32_t>(operand) << kind_bits) |
                static_cast<std::uint32_t>(kind)) {}

    [[nodiscard]] Kind kind() const { return static_cast<Kind>(bits_ & ((1U << kind_bits) - 1)); }
    template <class Id>
    [[nodiscard]] Id operand() const {
        return static_cast<Id>(bits_ >> kind_bits);
    }
    static constexpr std::size_t max_operand = std::size_t{1} << 29U;

private:
    static constexpr unsigned kind_bits = 3;
    std::uint32_t bits_ = 0;
};

struct Call {
    GoalId goal{};
    State entry{};  // the callee's state after the token that chose this call
    State caller{};
    std::vector<State> after{};  // by outcome
};

// Several moves at once; each may be absent.
struct Fork {
    State shift = no_id<State>;
    CallId call = no_id<CallId>;
    Outcome leave = no_id<Outcome>;
};

// Whether a routine returns only before a token of its FOLLOW set. That loses no parse of a whole
// input, but it does lose matches of a prefix.
enum class Returns { filtered, unfiltered };

class Tables {
public:
    Tables(const Network& network, Returns returns, const Limit& megabytes);

    [[nodiscard]] const Network& network() const { return network_; }
    // Of the parse that is using the tables; null for none.
    [[nodiscard]] Meter* meter() const { return meter_; }
    void set_meter(Meter* meter) { meter_ = meter; }
    // The steps count against a rule that the state's call runs.
    void spend_in(State state, std::size_t steps) const {
        spend(meter_, steps,
              [&] { return network_.routines[routines_of(info(state).goal).front()].owner; });
    }
    // Indexed by state plus token. Working out any entry may move it.
    [[nodiscard]] const Move* moves() const { return moves_.data(); }
    void work_out(State state, TokenId token);

    [[nodiscard]] const Call& call(CallId id) const { return calls_[id]; }
    [[nodiscard]] const Fork& fork(ForkId id) const { return forks_[id]; }
    // The entry, which is worked out if need be.
    [[nodiscard]] Fork moves_for(State state, TokenId token);

    // The state once its guards have seen the next token.
    [[nodiscard]] State resolved(State state, TokenId next) {
        return network_.guards.empty() ? state : pass_guards(state, next);
    }

    [[nodiscard]] GoalId goal_for(const Routines& routines, TokenId next);
    [[nodiscard]] const Routines& routines_of(GoalId goal) const { return goals_[goal].routines; }
    [[nodiscard]] const LeftCorners& corners_of(State state) const {
        return goals_[info(state).goal].corners;
    }
    [[nodiscard]] State start_of(GoalId goal) const { return goals_[goal].start; }

    // The caller's state once the call has ended.
    [[nodiscard]] State after(CallId id, Outcome outcome) {
        const auto& known = calls_[id].after;
        const bool is_known =
            index_of(outcome) < known.size() && known[index_of(outcome)] != no_id<State>;
        return is_known ? known[index_of(outcome)] : work_out_after(id, outcome);
    }
    // The state with the threads of both, which must be of one goal.
    [[nodiscard]] State united(State one, State other);

    [[nodiscard]] const Closure& closure(State state) const { return info(state).closure; }
    [[nodiscard]] bool completes(State state, RoutineId routine) const {
        return sorted_contains(closure(state).completed, routine);
    }
    [[nodiscard]] bool runs(GoalId goal, RoutineId routine) const {
        return goals_[goal].corners.running[index_of(routine)];
    }

private:
    struct Goal {
        Routines routines;
        LeftCorners corners{};
        State start{};
        IdVector<Outcome, Routines> outcomes{};
    };
    struct StateInfo {
        GoalId goal{};
        Closure closure{};
        bool operator==(const StateInfo& other) const {
            return goal == other.goal && closure == other.closure;
        }
    };
    struct HashState {
        std::size_t operator()(const StateInfo& state) const;
    };

    // The cell before a row holds the state's number.
    [[nodiscard]] const StateInfo& info(State state) const {
        return *states_[moves_[index_of(state) - 1].operand<std::size_t>()];
    }
    State state_for(StateInfo state);
    State pass_guards(State state, TokenId next);
    State advance(GoalId goal, std::vector<Thread> seeds);
    State shift_for(State state, TokenId token);
    CallId call_for(State state, TokenId token);
    Outcome outcome_for(State state, TokenId token);
    State work_out_after(CallId id, Outcome outcome);
    void charge(std::size_t bytes);

    const Network& network_;
    Returns returns_;
    Limit megabytes_;
    Meter* meter_ = nullptr;
    std::size_t bytes_ = 0;
    Closer closer_;

    std::vector<Move> moves_;
    IdVector<CallId, Call> calls_;
    IdVector<ForkId, Fork> forks_;
    IdVector<GoalId, Goal> goals_;
    std::vector<const StateInfo*> states_;
    // For each token, the first that no guard tells from it.
    IdVector<TokenId, TokenId> alike_;
    // With such a token if the goal begins with a guard, and else with none.
    std::map<std::pair<Routines, TokenId>, GoalId> goal_ids_;
    std::unordered_map<std::uint64_t, State> resolved_;
    std::unordered_map<StateInfo, State, HashState> state_ids_;
    // Many tokens and states lead to the same seeds; this saves closing them again.
    std::unordered_map<StateInfo, State, HashState> by_seeds_;
    std::unordered_map<std::uint64_t, State> unions_;
};

}  // namespace grd
