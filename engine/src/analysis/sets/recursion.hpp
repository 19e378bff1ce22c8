// Which rules are left-recursive, and which can derive themselves and nothing else.
//
// Each question is about cycles in a graph of rules, whose edges are the calls that can come first,
// or that can match all that their rule does. Cost: strongly connected components, so linear.
#pragma once

#include "analysis/sets/sets.hpp"

namespace grd {

class Recursion {
public:
    Recursion(const GrammarGraph& graph, const GrammarSets& sets);

    [[nodiscard]] bool left_recursive(RuleId rule) const { return left_.on_cycle(index_of(rule)); }
    // Left-recursive through another rule, a bracket or a nullable prefix: not a plain loop.
    [[nodiscard]] bool beyond_direct(RuleId rule) const {
        return beyond_direct_.on_cycle(index_of(rule));
    }
    [[nodiscard]] bool cyclic(RuleId rule) const { return cycles_.on_cycle(index_of(rule)); }
    // Equal for rules that lead to each other.
    [[nodiscard]] std::size_t left_component(RuleId rule) const { return left_.of(index_of(rule)); }
    [[nodiscard]] std::size_t cycle_of(RuleId rule) const { return cycles_.of(index_of(rule)); }

private:
    Components left_;
    Components beyond_direct_;
    Components cycles_;
};

// The leading calls that are left once direct left recursion has become a loop. If the rule is
// nullable, what follows a direct call still leads.
[[nodiscard]] std::vector<NodeId> calls_beyond_direct(const GrammarGraph& graph,
                                                      const GrammarSets& sets, RuleId rule);

// The calls that can match all that their rule matches, with everything beside them empty.
[[nodiscard]] std::vector<NodeId> sole_calls(const GrammarGraph& graph, const GrammarSets& sets,
                                             RuleId rule);

}  // namespace grd
