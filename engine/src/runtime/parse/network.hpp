// The grammar as a recursive transition network (Woods, "Transition Network Grammars for Natural
// Language Analysis"). Each rule is a *routine*: a graph of *slots*, which are the places between
// its items, joined by *arcs*. With `list ::= '[' { item } ']' .` the routine is
//
//     terminal '['  ->  fork  ->  terminal ']'  ->  finish
//                       |  ^
//                       v  |
//                     call item
//
// Brackets are inlined, except those that need a counter, which are routines of their own; so no
// repeat is ever unrolled, and the network is linear in the size of the grammar.
//
// A permutation is such a routine too. Its counter keeps the set of members seen, and each member
// begins with a fork of one arc that lets it pass, or not.
//
// Invariant: the paths through a routine correspond one to one with its derivations, and a fork
// lists its arcs in order of preference.
#pragma once

#include <algorithm>
#include <optional>

#include "runtime/parse/permutation.hpp"
#include "runtime/parse/token_sets.hpp"
#include "runtime/tree/naming.hpp"
#include "runtime/tree/shift_reduce_table.hpp"
#include "support/slice.hpp"

namespace grd {

enum class RoutineId : std::uint32_t {};
enum class SlotId : std::uint32_t {};

// All routines end at this one slot, so a jump into another routine ends the one that jumped.
inline constexpr SlotId finish{0};

// What a generated parser is told at a choice that it cannot make by the next token: the number of
// an alternate, from 1, or 0 to leave a loop. In a network for trees, the bits of a Mark.
enum class Decision : std::uint32_t { stop };

struct Arc {
    SlotId to{};
    SetId next_tokens = no_id<SetId>;  // with which it can be taken; none for any
    NodeId node{};                     // an alternate, or the repeat that it enters or leaves
    Decision decision = no_id<Decision>;
    // Where derivations are compared, the lower comes first. Copies of a written alternate share
    // it.
    std::uint32_t rank = 0;
    LabelId label = LabelId::none;  // of the alternate that it ends
};

struct Slot {
    enum class Kind : std::uint8_t {
        end,
        terminal,
        call,
        // A call that ends its rule and can lead back to it. Running it as a jump makes right
        // recursion a loop, which is linear whatever may follow the rule.
        tail_call,
        fork,
        // Enters an inlined bracket of varying length by its one arc; the bracket ends at `next`.
        bracket,
        // Before each round of `routine`. Its arcs are the first round, a later one, and stopping.
        counter,
        // Goes on to `next`, unless the next token is one of `tokens`.
        guard,
    };

    Kind kind = Kind::end;
    bool joins = false;      // two paths can meet here
    bool is_corner = false;  // a left-recursive call that a generated parser runs as a loop
    // If not 0, a fork that begins the member of this number in the permutation `routine`.
    std::uint8_t member = 0;
    NodeId node{};
    SlotId next{};
    RoutineId routine{};
    TerminalId terminal{};
    SetId tokens{};  // that a terminal matches, or that can follow a call
    std::uint32_t first_arc = 0;
    std::uint32_t arc_count = 0;
    // If not 0, it ends an alternate that is preferred to those of the later slots with this
    // number.
    std::uint32_t chain = 0;
    // The field of what it consumes, and the label of the alternate that it ends.
    Naming naming{};

    [[nodiscard]] bool is_call() const { return kind == Kind::call || kind == Kind::tail_call; }
};

// The rounds that a counted routine has begun, and whether the latest may not stay empty.
class Rounds {
public:
    // In a permutation, those that count towards its lower bound.
    [[nodiscard]] std::uint32_t begun() const {
        const std::uint64_t bits = after_consuming().bits_;
        return static_cast<std::uint32_t>((bits & any_member) != 0 ? bits >> count_shift : bits);
    }
    [[nodiscard]] MemberSet seen() const { return bits_ & ((any_member << 1U) - 1); }
    [[nodiscard]] bool must_consume() const { return (bits_ & must_consume_bit) != 0; }
    [[nodiscard]] Rounds after_consuming() const { return Rounds(bits_ & ~must_consume_bit); }
    [[nodiscard]] std::uint64_t bits() const { return bits_; }

    Rounds() = default;
    [[nodiscard]] static Rounds of(std::uint32_t begun, bool must_consume) {
        return Rounds(begun | (must_consume ? must_consume_bit : 0));
    }
    [[nodiscard]] static Rounds of(const Permutation& permutation, MemberSet seen) {
        const std::uint64_t begun =
            permutation.required == 0 ? 1 : count_of_members(seen & permutation.required);
        return Rounds(seen | (begun << count_shift));
    }

private:
    explicit Rounds(std::uint64_t bits) : bits_(bits) {}

    static constexpr std::uint64_t must_consume_bit = std::uint64_t{1} << 63U;
    static constexpr std::uint32_t count_shift = max_members + 1;
    std::uint64_t bits_ = 0;
};

// What may happen at a counter, if no round is to be empty.
struct CounterWays {
    bool may_stop = false;
    bool may_go_on = false;
    std::size_t arc = 0;  // to the next round
    Rounds next;          // in that round
};

struct Routine {
    static constexpr std::uint32_t no_cycle = std::numeric_limits<std::uint32_t>::max();

    SlotId start{};
    NodeId node{};  // a rule's body, or a repeat
    RuleId owner{};
    bool is_rule = true;
    bool nullable = false;
    bool rounds_can_be_empty = false;
    // Has infinitely many derivations of whatever it matches: it is a rule that derives itself, or
    // an unbounded repeat of something nullable.
    bool endless = false;
    bool is_left_recursive = false;  // as it is written
    bool has_corners = false;        // it belongs to a loop of left-recursive rules
    // It has tail calls, in a grammar with labels. So the alternate that ends it may be another
    // rule's, and a link cannot know its label.
    bool is_labelled_late = false;
    TerminalId spells = no_id<TerminalId>;
    std::uint32_t cycle = no_cycle;  // the same for the rules that derive each other
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    PermutationId permutation = no_id<PermutationId>;
    SetId first{};
    SetId follow{};
    SetId barred_if_empty =
        no_id<SetId>;  // the tokens before which guards keep it from being empty
};

// Which of an input's derivations is preferred.
enum class Order : std::uint8_t {
    longest,       // from the root down: the earliest alternate, and then the longest items
    first_found,   // ANTLR's
    shift_reduce,  // Bison's
};

struct Network : TokenSets {
    IdVector<RoutineId, Routine> routines;  // a rule's routine has the rule's number
    IdVector<SlotId, Slot> slots;
    std::vector<Arc> arcs;
    IdVector<PermutationId, Permutation> permutations;
    RoutineId start{};
    Order order = Order::longest;
    ShiftReduceTable shift_reduce;  // empty in the other orders
    std::vector<SetId> guards;      // the sets of all the guards

    [[nodiscard]] bool can_begin(RoutineId routine, TokenId token) const {
        return contains(routines[routine].first, token);
    }
    [[nodiscard]] bool can_be_empty(RoutineId id, TokenId next) const {
        const Routine& routine = routines[id];
        return routine.nullable && (routine.barred_if_empty == no_id<SetId> ||
                                    !contains(routine.barred_if_empty, next));
    }
    [[nodiscard]] Slice<Arc> arcs_of(const Slot& slot) const {
        return {arcs.data() + slot.first_arc, slot.arc_count};
    }

    // Empty rounds change no language, so they are never taken: where they are possible, they stand
    // in for whatever the lower bound lacks.
    [[nodiscard]] CounterWays ways_from(const Slot& counter, Rounds rounds) const {
        const Routine& routine = routines[counter.routine];
        if (rounds.must_consume()) return {};
        if (routine.permutation != no_id<PermutationId>) {
            const Permutation& permutation = permutations[routine.permutation];
            const MemberSet seen = rounds.seen();
            return {permutation.may_stop(seen), permutation.allowed(seen) != 0, seen == 0 ? 0U : 1U,
                    rounds};
        }
        const std::uint32_t min = routine.rounds_can_be_empty ? 0 : routine.min;
        const std::uint32_t done = rounds.begun();
        return {done >= min, done < routine.max, done == 0 ? 0U : 1U,
                Rounds::of(one_more_round(done, min, routine.max), routine.rounds_can_be_empty)};
    }
    // For a fork or a bracket. Nothing if it begins a member that may not come again.
    [[nodiscard]] std::optional<Rounds> rounds_past(const Slot& fork, Rounds rounds) const {
        if (fork.member == 0) return rounds;
        const Permutation& permutation = permutations[routines[fork.routine].permutation];
        if (!permutation.allows(rounds.seen(), fork.member - 1U)) return std::nullopt;
        return Rounds::of(permutation,
                          permutation.after(rounds.seen(), bit_of_member(fork.member - 1U)));
    }
};

[[nodiscard]] inline RoutineId routine_of(RuleId rule) {
    return static_cast<RoutineId>(rule);
}

}  // namespace grd
