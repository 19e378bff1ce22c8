// The reduced grammar as a flat program: a transition network with a routine for each rule.
//
// Brackets are inlined, except those that need a counter, which are routines of their own; so no
// repeat is ever unrolled. Paths through a routine correspond one to one with its derivations, and
// a fork lists its ways in order of preference.
#pragma once

#include <boost/container/small_vector.hpp>

#include "analysis/recursion.hpp"

namespace grd {

enum class RoutineId : std::uint32_t {};
enum class PointId : std::uint32_t {};

// All routines end at this one point, so a jump into another routine ends the one that jumped.
inline constexpr PointId finish{0};

struct Way {
    PointId to{};
    NodeId alternate = no_id<NodeId>;  // none for a way that enters or leaves a loop
};

struct Point {
    enum class Kind : std::uint8_t {
        end,
        terminal,
        call,
        // A call that ends its rule and can lead back to it. Running it as a jump makes right
        // recursion a loop, which is linear whatever may follow the rule.
        tail_call,
        fork,
        // Enters an inlined bracket of varying length by its one way; the bracket ends at `next`.
        bracket,
        // Before each round of `routine`. The first round takes the first way, others the last.
        counter,
    };

    Kind kind = Kind::end;
    bool joins = false;  // two paths can meet here
    NodeId node{};
    PointId next{};
    RoutineId routine{};
    boost::container::small_vector<Way, 2> ways;
};

// The rounds that a counted routine has begun, and whether the latest may not stay empty.
class Rounds {
public:
    [[nodiscard]] std::uint32_t begun() const { return bits_ & ~must_consume_bit; }
    [[nodiscard]] bool must_consume() const { return (bits_ & must_consume_bit) != 0; }
    [[nodiscard]] Rounds after_consuming() const { return of(begun(), false); }
    [[nodiscard]] std::uint32_t bits() const { return bits_; }
    [[nodiscard]] static Rounds of(std::uint32_t begun, bool must_consume) {
        Rounds rounds;
        rounds.bits_ = begun | (must_consume ? must_consume_bit : 0);
        return rounds;
    }
    friend auto operator<=>(Rounds, Rounds) = default;

private:
    static constexpr std::uint32_t must_consume_bit = 1U << 31U;
    std::uint32_t bits_ = 0;
};

// The count after one more round. Without an upper bound, counts past the lower one are all alike.
[[nodiscard]] inline std::uint32_t one_more_round(std::uint32_t done, std::uint32_t min,
                                                  std::uint32_t max) {
    return max == unbounded ? std::min(done + 1, std::max(min, 1U)) : done + 1;
}

struct Routine {
    PointId start{};
    NodeId node{};  // a rule's body, or a repeat
    RuleId owner{};
    bool is_rule = true;
    bool nullable = false;
    bool rounds_can_be_empty = false;
    // Has infinitely many derivations of whatever it matches: it is a rule that derives itself, or
    // an unbounded repeat of something nullable.
    bool endless = false;
    std::optional<TerminalId> spells;
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    TokenSet follow;
};

struct Network {
    Network(const GrammarGraph& grammar, const GrammarSets& grammar_sets,
            const Recursion& grammar_recursion);

    [[nodiscard]] bool matches(const Point& terminal, TokenId token) const {
        return sets.first(terminal.node).contains(token);
    }
    [[nodiscard]] bool can_begin(RoutineId routine, TokenId token) const {
        return sets.first(routines[routine].node).contains(token);
    }

    const GrammarGraph& graph;
    const GrammarSets& sets;
    const Recursion& recursion;
    IdVector<RoutineId, Routine> routines;  // a rule's routine has the rule's number
    IdVector<PointId, Point> points;
};

[[nodiscard]] inline RoutineId routine_of(RuleId rule) {
    return static_cast<RoutineId>(rule);
}

}  // namespace grd
