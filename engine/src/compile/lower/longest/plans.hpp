// Decides where the guards of a LONGEST rule go.
//
// A guard against t does no harm at a point where t cannot continue the derivation inside the rule:
// it can then only stop the match from ending before t. So each token is barred as far out as it
// goes on after every match, and the others are handed down to the items that can come last. No
// alternate is split, and derivations keep their order.
#pragma once

#include <deque>

#include "compile/lower/longest/rivals.hpp"

namespace grd {

// Guards to add to a rule's text.
struct AddedGuards {
    std::map<NodeId, TokenSet> after;     // a call, or the items of a sequence
    std::map<NodeId, TokenSet> if_empty;  // a repeat that takes no round

    friend bool operator<(const AddedGuards& a, const AddedGuards& b) {
        return std::tie(a.after, a.if_empty) < std::tie(b.after, b.if_empty);
    }
};

enum class PlanId : std::uint32_t {};

// For one rule, where it comes last in a match of the LONGEST rule.
struct GuardPlan {
    AddedGuards guards;
    std::map<NodeId, PlanId> calls;
};

struct LongestPlan {
    TokenSet after_calls;  // barred after each call of the rule
    TokenSet inside;       // the other tokens that can follow it
    PlanId plan{};
    bool has_inner_guards = false;

    [[nodiscard]] bool has_guards() const { return has_inner_guards || !after_calls.empty(); }
};

class GuardPlanner {
public:
    GuardPlanner(const GrammarGraph& graph, const GrammarSets& sets, Rivals& rivals)
        : graph_(graph), sets_(sets), rivals_(rivals) {}

    // A match of `rule` could go on as one of `language` can, which has all its matches.
    [[nodiscard]] LongestPlan plan_longest(RuleId rule, RuleId language);
    [[nodiscard]] const GuardPlan& operator[](PlanId plan) const { return plans_[index_of(plan)]; }

private:
    struct Task {
        RuleId rule{};
        RivalWays ways;
        TokenSet tokens;

        friend bool operator<(const Task& a, const Task& b) {
            return std::tie(a.rule, a.ways, a.tokens) < std::tie(b.rule, b.ways, b.tokens);
        }
    };

    PlanId plan_for(Task task);
    void plan_alternates(NodeId choice, const RivalWays& ways, const TokenSet& tokens,
                         GuardPlan& plan);
    void plan_sequence(NodeId sequence, const RivalWays& ways, TokenSet tokens, GuardPlan& plan);
    void plan_item(NodeId item, const RivalWays& ways, TokenSet tokens, GuardPlan& plan);
    [[nodiscard]] TokenSet to_bar(const RivalWays& ways, const TokenSet& tokens) const {
        return tokens & rivals_.settled(ways) & rivals_.going_on(ways);
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    Rivals& rivals_;
    std::deque<GuardPlan> plans_;
    std::map<Task, PlanId> ids_;
    std::vector<std::pair<Task, PlanId>> pending_;
};

}  // namespace grd
