// Finds the alternates that precedence declarations are about.
#pragma once

#include <optional>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

// One alternate of a family's rule, at one level.
struct Operator {
    NodeId alternate{};
    std::optional<NodeId> left;   // its first item, if that calls the family's host
    std::optional<NodeId> right;  // its last, likewise
    std::optional<Precedence> precedence;
    // The group, or the call of a rule of operator tokens, that it takes only this level from.
    std::optional<NodeId> split;

    [[nodiscard]] bool is_declared() const { return precedence && (left || right); }
};

// A rule with operators, the host, together with the rules that it is one of and that call it at an
// end, as `sum` does in  e ::= sum | ID .  sum ::= e '+' e .
struct Family {
    RuleId host{};
    std::vector<RuleId> rules;        // the host first
    std::vector<Operator> operators;  // for all their alternates, in order
};

// Only those in which two declared operators can meet. No rule is in two.
[[nodiscard]] std::vector<Family> find_families(const GrammarGraph& graph);

// The level of the last token in the alternate that has one.
[[nodiscard]] std::optional<Precedence> level_of_tokens(const GrammarGraph& graph,
                                                        NodeId alternate);

}  // namespace grd
