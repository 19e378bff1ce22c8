// Carries out the plans of all LONGEST rules at once.
//
// A rule gets a variant for each set of plans that reach it, and for each set of LONGEST rules at
// whose left edge it stands, where their calls are not guarded. Variants that come out alike are
// merged, as the states of a DFA are. One variant of each rule takes that rule's own number.
#pragma once

#include "compile/lower/longest/plans.hpp"
#include "text/limits.hpp"

namespace grd {

struct GuardedRules {
    GrammarGraph graph;
    // Each rule of `graph` that a guarded call leads to, with the source's rule.
    std::set<std::pair<RuleId, RuleId>> longest;
    // The written LONGEST rules that have a guard on some call.
    std::set<RuleId> effective;
};

// Throws Failure for left recursion behind something that can be empty.
[[nodiscard]] GuardedRules add_planned_guards(const GrammarGraph& graph, const GrammarSets& sets,
                                              const GuardPlanner& planner,
                                              const std::map<RuleId, LongestPlan>& longest,
                                              const Limit& items);

// An error at the rule's name in its directive.
[[nodiscard]] Failure inexact_longest(const GrammarGraph& graph, RuleId rule,
                                      const std::string& reason);

}  // namespace grd
