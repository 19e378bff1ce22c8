// The interpreter's move table: for each state and next token, whether to shift, call or return. It
// holds FIRST pruning, the FOLLOW filter and the sharing of common prefixes, all done once.
//
// A state is a closure within one goal, so this is the subset construction over the network. It is
// made lazily, as the cache of ALL(*) is (Parr, Harwell and Fisher, "Adaptive LL(*) Parsing"). An
// entry is worked out when an input first needs it, so a large grammar costs only the part that is
// used.
//
// Invariant: an entry depends on the grammar alone, and stays valid for every later input.
// Cost: one load for a known entry, and one closure for a new one.
#pragma once

#include <map>
#include <tuple>
#include <unordered_map>

#include "runtime/parse/closure.hpp"
#include "support/inline.hpp"
#include "support/invariant.hpp"
#include "support/limit.hpp"
#include "support/meter.hpp"
#include "support/sorted.hpp"

namespace grd {

enum class State : std::uint32_t {};  // the offset of its row
enum class Cell : std::uint32_t {};   // a state plus a token
enum class ReturnId : std::uint32_t {};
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

struct Shift {
    State from;
    TokenId token;
    State to;
};

// The end of a call, as its caller sees it.
struct Return {
    State from;           // with its guards resolved
    TokenId first_token;  // of the call, or one that no guard tells from it
    GoalId callee;
    Outcome outcome;
    State to;
};

struct Resumption {
    State to = no_id<State>;
    ReturnId id{};
};

struct Call {
    GoalId goal{};
    State entry{};  // the callee's state after the token that chose this call
    Cell first_shift{};
    State caller{};
    TokenId token{};
    std::vector<Resumption> after{};  // by outcome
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

[[nodiscard]] inline Cell cell_of(State state, TokenId token) {
    return static_cast<Cell>(index_of(state) + index_of(token));
}

class Tables {
public:
    // Thrown where only what earlier inputs left has put the tables over their limit.
    struct Full {};

    Tables(const Network& network, Returns returns, const Limit& megabytes);

    // What the tables hold now will not count against the next input. The meter may be null.
    void begin_input(Meter* meter);
    // Whether the caller is ready to catch `Full` and start again with new tables.
    void set_can_be_emptied(bool can) { can_be_emptied_ = can; }
    [[nodiscard]] std::size_t megabytes() const { return bytes_ >> 20U; }
    [[nodiscard]] bool is_full() const { return megabytes() > megabytes_.most; }

    [[nodiscard]] const Network& network() const { return network_; }
    // Of the parse that is using the tables; null for none.
    [[nodiscard]] Meter* meter() const { return meter_; }
    // The steps count against a rule that the state's call runs.
    void spend_in(State state, std::size_t steps) const {
        spend(meter_, steps,
              [&] { return network_.routines[routines_of(info(state).goal).front()].owner; });
    }
    // Indexed by state plus token. Working out any entry may move it.
    [[nodiscard]] const Move* moves() const { return moves_.data(); }
    // The entry, which is worked out if need be.
    [[nodiscard]] GRD_INLINE Move move_for(State state, TokenId token) {
        const std::size_t cell = index_of(cell_of(state, token));
        if (moves_[cell].kind() == Move::Kind::unknown) work_out(state, token);
        return moves_[cell];
    }

    [[nodiscard]] const Call& call(CallId id) const { return calls_[id]; }
    [[nodiscard]] const Fork& fork(ForkId id) const { return forks_[id]; }
    // Any entry, as a fork.
    [[nodiscard]] Fork moves_for(State state, TokenId token);

    // These spell out a transition that has been taken.
    [[nodiscard]] Shift shift_at(Cell cell);
    [[nodiscard]] const Return& return_of(ReturnId id) const { return return_list_[id]; }
    [[nodiscard]] const Routines& ended_by(ReturnId id) const {
        return goals_[return_list_[id].callee].outcomes[return_list_[id].outcome];
    }
    [[nodiscard]] const Routines& ended_by(State callee, Outcome outcome) const {
        return goals_[info(callee).goal].outcomes[outcome];
    }
    // The items of a state that take the token, or that call one of the routines.
    [[nodiscard]] std::vector<Item> shifting(State state, TokenId token) const;
    [[nodiscard]] std::vector<Item> calling(State state, const Routines& routines) const;

    // The first token that no guard tells from this one.
    [[nodiscard]] TokenId alike(TokenId token) const { return alike_[token]; }
    // A token with which the state's call could have begun, as far as guards can tell.
    [[nodiscard]] TokenId first_token_of(State state) const {
        return goals_[info(state).goal].first_token;
    }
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
    [[nodiscard]] GRD_INLINE Resumption after(CallId id, Outcome outcome) {
        const auto& known = calls_[id].after;
        const bool is_known =
            index_of(outcome) < known.size() && known[index_of(outcome)].to != no_id<State>;
        return is_known ? known[index_of(outcome)] : work_out_after(id, outcome);
    }
    // The state of a call of the routine whose items have come to these, after its origin.
    [[nodiscard]] State state_of(RoutineId routine, const std::vector<Item>& items);
    // The state with the items of both, which must be of one goal.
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
        TokenId first_token{};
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
    void work_out(State state, TokenId token);
    State state_for(StateInfo state);
    State pass_guards(State state, TokenId next);
    State advance(GoalId goal, std::vector<Item> consumers);
    State shift_for(State state, TokenId token);
    CallId call_for(State state, TokenId token);
    Outcome outcome_for(State state, TokenId token);
    Resumption work_out_after(CallId id, Outcome outcome);
    void charge(std::size_t bytes);

    const Network& network_;
    Returns returns_;
    Limit megabytes_;
    Meter* meter_ = nullptr;
    std::size_t bytes_ = 0;
    std::size_t inherited_bytes_ = 0;  // from earlier inputs
    bool can_be_emptied_ = false;
    ClosureBuilder closure_builder_;

    std::vector<Move> moves_;
    IdVector<CallId, Call> calls_;
    IdVector<ForkId, Fork> forks_;
    IdVector<GoalId, Goal> goals_;
    IdVector<ReturnId, Return> return_list_;
    std::map<std::tuple<State, TokenId, GoalId, Outcome>, ReturnId> return_ids_;
    std::vector<const StateInfo*> states_;
    IdVector<TokenId, TokenId> alike_;
    // With an `alike` token if guards decide how the goal begins, and else with none.
    std::map<std::pair<Routines, TokenId>, GoalId> goal_ids_;
    std::unordered_map<std::uint64_t, State, HashOfKey> resolved_;
    std::unordered_map<StateInfo, State, HashState> state_ids_;
    // Many tokens and states lead to the same seeds; this saves closing them again.
    std::unordered_map<StateInfo, State, HashState> by_seeds_;
    std::unordered_map<std::uint64_t, State, HashOfKey> unions_;
};

}  // namespace grd
