// What each rule costs.
//
// The tables run many rules in one move, so their steps belong to no one rule. The work is counted
// in a run of the grammar as written instead, with the same prunings: the FIRST test, the FOLLOW
// filter, a memo, and direct left recursion as a loop.
#pragma once

#include "tools/profile/usage.hpp"

namespace grd {

struct RuleCosts {
    std::size_t calls = 0;
    std::size_t failures = 0;   // calls that returned no position
    std::size_t repeats = 0;    // calls that the memo answered
    std::size_t positions = 0;  // in the sets of all the calls
    std::size_t largest_set = 0;
    std::size_t steps = 0;   // tokens tried, and positions or failures taken from calls
    std::size_t wasted = 0;  // steps that are not in the preferred derivation
};

struct Profile {
    explicit Profile(const GrammarGraph& graph) : rules(graph.rules.size()), usage(graph) {}

    Profile& operator+=(const Profile& other);
    // The author's rules that were called, the most wasteful first.
    [[nodiscard]] std::vector<RuleId> worst_first(const GrammarGraph& graph) const;

    IdVector<RuleId, RuleCosts> rules;
    Usage usage;
};

class Profiler {
public:
    explicit Profiler(const Language& language);

    [[nodiscard]] Profile profile(const Tokens& tokens, bool accepted,
                                  Meter* meter = nullptr) const;

private:
    const Language& language_;
    FlatGrammar grammar_;
    UsageCounter counter_;
};

}  // namespace grd
