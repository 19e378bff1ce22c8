// Finds the operators that precedence declarations are about.
//
// An operator is a way through an alternate that begins or ends with a call of its rule, the
// *host*. The way may lead through brackets and other rules. So alternates are first split until
// each is one operator: it always or never begins with the host, likewise ends, and has one level.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "compile/lower/edge_values.hpp"
#include "text/limits.hpp"

namespace grd {

struct Operator {
    NodeId alternate{};
    bool left = false;  // it has an operand there
    bool right = false;
    std::optional<Precedence> precedence;

    [[nodiscard]] bool is_declared() const { return precedence && (left || right); }
};

// A host, together with the rules that it is one of and that hold operators, as `sum` does in
// `e ::= sum | ID .  sum ::= e '+' e .`
struct Family {
    GrammarGraph graph;  // with the alternates of these rules split
    RuleId host{};
    std::vector<RuleId> rules;        // the host first
    std::vector<Operator> operators;  // for all their alternates, in order
    // The calls that are an operand on that side, and the calls and brackets that hold one there.
    std::set<NodeId> left_edge;
    std::set<NodeId> right_edge;
    std::set<RuleId> helpers;  // the written rules that an operator may have its level from
};

// The rules in which two declared operators can meet.
[[nodiscard]] std::set<RuleId> find_hosts(const GrammarGraph& graph, const Limits& limits);

// Nothing if no two declared operators can meet. It does not look into the `closed` rules.
[[nodiscard]] std::optional<Family> find_family(const GrammarGraph& graph, RuleId host,
                                                const std::set<RuleId>& closed,
                                                const Limits& limits);

// The level of its PREC, or else of the last of its own tokens that has one.
[[nodiscard]] std::optional<Precedence> plain_level_of(const GrammarGraph& graph, NodeId alternate);

// Whether `inner` may be the operand of `outer` on the side that `side` groups to.
[[nodiscard]] bool binds_first(Precedence inner, Precedence outer, Associativity side);

}  // namespace grd
