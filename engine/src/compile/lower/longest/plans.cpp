#include "compile/lower/longest/plans.hpp"

namespace grd {

// A direct leading call gets the plan of its own rule, which keeps the recursion a loop. So that
// plan must leave alone what can come after the call.
PlanId GuardPlanner::plan_for(Task task) {
    for (const NodeId alternate : graph_.alternates(graph_.rules[task.rule].body)) {
        const auto call = graph_.leading_self_call(alternate);
        if (!call) continue;
        TokenSet barred(graph_);
        for (const NodeId item : graph_.nodes[alternate].children) {
            if (item == *call) continue;
            task.tokens -= TokenSet(sets_.first(item)) -= barred;
            if (!sets_.nullable(item)) break;
            barred |= sets_.barred_if_empty(item);
        }
    }
    const auto [entry, is_new] = ids_.try_emplace(task, static_cast<PlanId>(plans_.size()));
    if (is_new) {
        plans_.emplace_back();
        pending_.emplace_back(std::move(task), entry->second);
    }
    return entry->second;
}

LongestPlan GuardPlanner::plan_longest(RuleId rule, RuleId language) {
    TokenSet tokens = sets_.return_follow(rule);
    tokens.erase(end_of_input);
    const RivalWays start = rivals_.at_start_of({rule, language});
    const RivalWays end = rivals_.past_rule(start, rule);
    LongestPlan longest{to_bar(end, tokens), tokens};
    longest.inside -= longest.after_calls;
    longest.plan = plan_for({rule, start, tokens -= rivals_.settled(end)});
    while (!pending_.empty()) {
        const auto [task, id] = std::move(pending_.back());
        pending_.pop_back();
        GuardPlan& plan = plans_[index_of(id)];
        const NodeId body = graph_.rules[task.rule].body;
        plan_alternates(body, task.ways, task.tokens, plan);
        for (const NodeId alternate : graph_.alternates(body)) {
            if (const auto call = graph_.leading_self_call(alternate)) plan.calls[*call] = id;
        }
    }

    std::set<PlanId> seen{longest.plan};
    for (std::vector open{longest.plan}; !open.empty();) {
        const GuardPlan& plan = (*this)[open.back()];
        open.pop_back();
        longest.has_inner_guards |= !plan.guards.after.empty() || !plan.guards.if_empty.empty();
        for (const auto& [call, callee] : plan.calls) {
            if (seen.insert(callee).second) open.push_back(callee);
        }
    }
    return longest;
}

// These three recurse for each level of brackets, which are limited.
void GuardPlanner::plan_alternates(NodeId choice, const RivalWays& ways, const TokenSet& tokens,
                                   GuardPlan& plan) {
    for (const NodeId alternate : graph_.nodes[choice].children) {
        if (!tokens.empty() && sets_.productive(alternate))
            plan_sequence(alternate, ways, tokens, plan);
    }
}

// What is settled between two items is barred by the later ones, when they are empty.
void GuardPlanner::plan_sequence(NodeId sequence, const RivalWays& ways, TokenSet tokens,
                                 GuardPlan& plan) {
    const NodeList& items = graph_.nodes[sequence].children;
    std::vector<RivalWays> points{ways};
    for (const NodeId item : items) points.push_back(rivals_.past(points.back(), item));
    if (TokenSet barred = to_bar(points.back(), tokens); !barred.empty())
        plan.guards.after[sequence] = std::move(barred);
    for (std::size_t i = items.size(); i-- > 0;) {
        tokens -= rivals_.settled(points[i + 1]);
        if (tokens.empty()) return;
        plan_item(items[i], points[i], tokens, plan);
        if (!sets_.nullable(items[i])) return;
        tokens -= sets_.first(items[i]);
    }
}

void GuardPlanner::plan_item(NodeId item, const RivalWays& ways, TokenSet tokens, GuardPlan& plan) {
    const Node& node = graph_.nodes[item];
    if (node.kind == NodeKind::call) plan.calls[item] = plan_for({node.callee, ways, tokens});
    if (node.kind == NodeKind::choice && node.guard() == nullptr)
        plan_alternates(item, ways, tokens, plan);
    if (node.kind != NodeKind::repeat) return;
    if (TokenSet barred = to_bar(ways, tokens); node.min == 0 && !barred.empty())
        plan.guards.if_empty[item] = std::move(barred);
    if (node.is_permutation) return;
    if (node.max > 1) tokens -= sets_.first(node.separator().value_or(node.children[0]));
    plan_alternates(node.children[0], rivals_.before_rounds(ways, item), tokens, plan);
}

}  // namespace grd
