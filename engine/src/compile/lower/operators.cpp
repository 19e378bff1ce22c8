#include "compile/lower/operators.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "grammar/alternates.hpp"

namespace grd {
namespace {

bool is_rule_call(const Node& node) {
    return node.kind == NodeKind::call && node.terminal == no_id<TerminalId>;
}

// The alternates of a group, or of a called rule that has only tokens.
NodeList operator_choices(const GrammarGraph& graph, const Node& item) {
    if (item.kind == NodeKind::choice) return item.children;
    if (!is_rule_call(item)) return {};
    const NodeId body = graph.rules[item.callee].body;
    for (std::vector pending{body}; !pending.empty();) {
        const Node& node = graph.nodes[pending.back()];
        pending.pop_back();
        if (is_rule_call(node)) return {};
        pending.insert(pending.end(), node.children.begin(), node.children.end());
    }
    return graph.alternates(body);
}

// The item that gives an alternate its level: the last token or group with one, or else such a
// call.
std::optional<NodeId> operator_item(const GrammarGraph& graph, NodeId alternate,
                                    bool looks_into_rules) {
    const NodeList& items = graph.nodes[alternate].children;
    for (auto id = items.rbegin(); id != items.rend(); ++id) {
        const Node& item = graph.nodes[*id];
        if (item.terminal != no_id<TerminalId> && graph.terminals[item.terminal].precedence)
            return *id;
        if (is_rule_call(item) && !looks_into_rules) continue;
        for (const NodeId choice : operator_choices(graph, item)) {
            if (level_of_tokens(graph, choice)) return *id;
        }
    }
    return std::nullopt;
}

void add_operators(const GrammarGraph& graph, RuleId host, NodeId alternate,
                   std::vector<Operator>& operators) {
    Operator made{alternate, {}, {}, annotations_of(graph.nodes[alternate]).precedence};
    const NodeList items = solid_items(graph, alternate);
    if (items.size() > 1 && graph.nodes[items.front()].callee == host) made.left = items.front();
    if (items.size() > 1 && graph.nodes[items.back()].callee == host) made.right = items.back();

    std::set<std::optional<Precedence>> levels;
    if (!made.precedence && (made.left || made.right)) {
        made.split = operator_item(graph, alternate, false);
        if (!made.split) made.split = operator_item(graph, alternate, true);
    }
    if (made.split) {
        for (const NodeId choice : operator_choices(graph, graph.nodes[*made.split]))
            levels.insert(level_of_tokens(graph, choice));
    }
    if (levels.empty()) levels = {made.split ? level_of_tokens(graph, alternate) : made.precedence};
    if (levels.size() == 1) made.split.reset();
    for (const std::optional<Precedence>& level : levels) {
        made.precedence = level;
        operators.push_back(made);
    }
}

Family family_of(const GrammarGraph& graph, RuleId host, const std::set<RuleId>& taken) {
    // The rules that the host is one of, each with the rule that it was reached from.
    std::vector<RuleId> reached{host};
    std::map<RuleId, RuleId> reached_from{{host, host}};
    std::set<RuleId> members{host};
    for (std::size_t next = 0; next < reached.size(); ++next) {
        const RuleId rule = reached[next];
        for (const NodeId alternate : graph.alternates(graph.rules[rule].body)) {
            const NodeList items = solid_items(graph, alternate);
            if (items.empty()) continue;
            const Node& first = graph.nodes[items.front()];
            if (items.size() == 1) {
                if (is_rule_call(first) && !taken.contains(first.callee) &&
                    reached_from.try_emplace(first.callee, rule).second)
                    reached.push_back(first.callee);
            } else if (first.callee == host || graph.nodes[items.back()].callee == host) {
                for (RuleId member = rule; members.insert(member).second;)
                    member = reached_from[member];
            }
        }
    }
    Family family{host};
    for (const RuleId rule : reached) {
        if (!members.contains(rule)) continue;
        family.rules.push_back(rule);
        for (const NodeId alternate : graph.alternates(graph.rules[rule].body))
            add_operators(graph, host, alternate, family.operators);
    }
    return family;
}

bool has_level(const GrammarGraph& graph, NodeId alternate) {
    return annotations_of(graph.nodes[alternate]).precedence ||
           operator_item(graph, alternate, true);
}

// The rules that an alternate with a level calls at one of its ends.
std::set<RuleId> possible_hosts(const GrammarGraph& graph) {
    std::set<RuleId> hosts;
    for (const Rule& rule : graph.rules) {
        for (const NodeId alternate : graph.alternates(rule.body)) {
            const NodeList items = solid_items(graph, alternate);
            if (items.size() > 1 && is_rule_call(graph.nodes[items.front()]) &&
                has_level(graph, alternate))
                hosts.insert(graph.nodes[items.front()].callee);
        }
    }
    return hosts;
}

}  // namespace

// Recurses for each level of brackets, which are limited.
std::optional<Precedence> level_of_tokens(const GrammarGraph& graph, NodeId alternate) {
    const auto id = operator_item(graph, alternate, false);
    if (!id) return std::nullopt;
    const Node& item = graph.nodes[*id];
    if (item.terminal != no_id<TerminalId>) return graph.terminals[item.terminal].precedence;
    std::optional<Precedence> level;
    for (const NodeId choice : item.children)
        level = std::max(level, level_of_tokens(graph, choice));
    return level;
}

std::vector<Family> find_families(const GrammarGraph& graph) {
    std::vector<Family> families;
    const bool has_levels = std::ranges::any_of(graph.terminals,
                                                [](const Terminal& terminal) {
                                                    return terminal.precedence.has_value();
                                                }) ||
                            std::ranges::any_of(graph.nodes, [](const Node& node) {
                                return annotations_of(node).precedence.has_value();
                            });
    if (!has_levels) return families;

    const std::set<RuleId> hosts = possible_hosts(graph);
    std::set<RuleId> taken;
    for (const RuleId host : hosts) {
        if (graph.rules[host].spells) continue;
        // A rule with operators of its own is no part of another's family.
        const Family own = family_of(graph, host, hosts);
        if (std::ranges::any_of(own.operators,
                                [](const Operator& o) { return o.is_declared() && o.left; }))
            taken.insert(host);
    }
    for (const RuleId host : std::set(taken)) {
        Family family = family_of(graph, host, taken);
        if (std::ranges::none_of(family.operators,
                                 [](const Operator& o) { return o.is_declared() && o.right; }))
            continue;
        taken.insert(family.rules.begin(), family.rules.end());
        families.push_back(std::move(family));
    }
    return families;
}

}  // namespace grd
