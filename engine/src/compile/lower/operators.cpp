#include "compile/lower/operators.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "analysis/sets/recursion.hpp"
#include "compile/lower/splitter.hpp"

namespace grd {
namespace {

constexpr EdgeValue an_operand{1};
constexpr EdgeValue no_operand{2};

constexpr std::uint32_t associativities = 4;

EdgeValue as_value(std::optional<Precedence> level) {
    if (!level) return EdgeValue::none;
    return EdgeValue{1 + (level->level * associativities) +
                     static_cast<std::uint32_t>(level->associativity)};
}

std::optional<Precedence> as_level(EdgeValue value) {
    if (value == EdgeValue::none) return std::nullopt;
    const std::uint32_t number = static_cast<std::uint32_t>(value) - 1;
    return Precedence{number / associativities,
                      static_cast<Associativity>(number % associativities)};
}

bool is_rule_call(const Node& node) {
    return node.kind == NodeKind::call && node.terminal == no_id<TerminalId>;
}

// The callee, if the alternate is just a call of a rule.
std::optional<RuleId> unit_callee(const GrammarGraph& graph, NodeId alternate) {
    const NodeList items = solid_items(graph, alternate);
    if (items.size() != 1 || !is_rule_call(graph.nodes[items[0]])) return std::nullopt;
    return graph.nodes[items[0]].callee;
}

// Such as `op ::= add | '*' .  add ::= '+' | '-' .`
bool has_only_tokens(const GrammarGraph& graph, RuleId rule, std::size_t depth = 0) {
    constexpr std::size_t deepest = 3;
    for (std::vector pending{graph.rules[rule].body}; !pending.empty();) {
        const Node& node = graph.nodes[pending.back()];
        pending.pop_back();
        if (is_rule_call(node) &&
            (depth == deepest || !has_only_tokens(graph, node.callee, depth + 1)))
            return false;
        pending.insert(pending.end(), node.children.begin(), node.children.end());
    }
    return true;
}

// As the arguments are in `e '(' [ e { ',' e } ] ')'`.
bool is_enclosed_repeat(const GrammarGraph& graph, NodeId id) {
    const Node& node = graph.nodes[id];
    if (node.kind != NodeKind::repeat) return false;
    const NodeList& items = graph.nodes[node.parent].children;
    return std::any_of(std::find(items.begin(), items.end(), id), items.end(), [&](NodeId item) {
        return graph.nodes[item].terminal != no_id<TerminalId>;
    });
}

class FamilyFinder {
public:
    FamilyFinder(const GrammarGraph& graph, RuleId host, const std::set<RuleId>& closed,
                 const Limits& limits)
        : graph_(&graph), closed_(closed), limit_(limits.rewritten_items) {
        family_.host = host;
    }

    std::optional<Family> find() {
        find_rules();
        if (alternates_with_operand(Side::left).empty() ||
            alternates_with_operand(Side::right).empty())
            return std::nullopt;
        split_by_operand(Side::left);
        split_by_operand(Side::right);
        for (const Levels levels : {Levels::own, Levels::borrowed}) split_by_level(levels);
        list_operators();
        const auto has_declared = [&](bool Operator::* side) {
            return std::ranges::any_of(family_.operators,
                                       [&](const Operator& o) { return o.precedence && o.*side; });
        };
        if (!has_declared(&Operator::left) || !has_declared(&Operator::right)) return std::nullopt;
        if (graph_ != &family_.graph) family_.graph = *graph_;
        return std::move(family_);
    }

private:
    // An operator's own level is in its brackets and in the rules that hold its operands. Only if
    // it has none there does it borrow one from a list inside it, a rule of tokens, or a rule at
    // its end.
    enum class Levels : std::uint8_t { own, borrowed };

    [[nodiscard]] bool is_closed(const GrammarGraph& graph, RuleId rule) const {
        return rule == family_.host || closed_.contains(graph.unvaried(rule)) ||
               graph.notation == Notation::antlr;
    }
    // A preference compares the alternates of one rule, so they cannot be parted.
    [[nodiscard]] bool can_split(const GrammarGraph& graph, RuleId rule) const {
        return !is_closed(graph, rule) &&
               std::ranges::none_of(graph.alternates(graph.rules[rule].body),
                                    [&](NodeId alternate) {
                                        return annotations_of(graph.nodes[alternate]).chain != 0;
                                    });
    }

    // In ANTLR only a bare call is an operand.
    [[nodiscard]] EdgeQuestion operand_question(Side side) const {
        EdgeQuestion question{
            side, [this](const GrammarGraph& graph, NodeId id) -> std::optional<EdgeValue> {
                const Node& node = graph.nodes[id];
                if (node.callee == family_.host) return an_operand;
                const bool looks_inside = node.is_bracket()
                                              ? graph.notation != Notation::antlr
                                              : is_rule_call(node) && can_split(graph, node.callee);
                return looks_inside ? std::nullopt : std::optional(no_operand);
            }};
        question.of_permutation = no_operand;
        return question;
    }

    [[nodiscard]] EdgeQuestion level_question(Levels levels) {
        std::set<NodeId> entered;
        for (const Side side : {Side::left, Side::right}) {
            entered.merge(edge_of(side, true));
            for (const NodeId alternate : levels == Levels::own ? NodeList{} : open_alternates()) {
                const NodeList items = solid_items(*graph_, alternate);
                entered.insert(side == Side::left ? items.front() : items.back());
            }
        }
        return {
            Side::right,
            [this, levels, entered](const GrammarGraph& graph,
                                    NodeId id) -> std::optional<EdgeValue> {
                const Node& node = graph.nodes[id];
                if (node.terminal != no_id<TerminalId>)
                    return as_value(graph.terminals[node.terminal].precedence);
                const bool borrows = levels == Levels::borrowed;
                if (node.is_bracket())
                    return borrows || !is_enclosed_repeat(graph, id)
                               ? std::nullopt
                               : std::optional(EdgeValue::none);
                if (!is_rule_call(node) || !can_split(graph, node.callee) ||
                    !(entered.contains(id) || (borrows && has_only_tokens(graph, node.callee))))
                    return EdgeValue::none;
                family_.helpers.insert(graph.unvaried(node.callee));
                return std::nullopt;
            },
            [](const Node& alternate) { return as_value(annotations_of(alternate).precedence); }};
    }

    // The rules that the host is one of, as far as they lead to an operator.
    void find_rules() {
        const GrammarGraph& graph = *graph_;
        EdgeValues lefts(graph, operand_question(Side::left));
        EdgeValues rights(graph, operand_question(Side::right));
        std::vector<RuleId> reached{family_.host};
        std::map<RuleId, RuleId> reached_from{{family_.host, family_.host}};
        std::set<RuleId> members{family_.host};
        for (std::size_t next = 0; next < reached.size(); ++next) {
            const RuleId rule = reached[next];
            for (const NodeId alternate : graph.alternates(graph.rules[rule].body)) {
                if (const auto callee = unit_callee(graph, alternate)) {
                    if (!is_closed(graph, *callee) &&
                        reached_from.try_emplace(*callee, rule).second)
                        reached.push_back(*callee);
                } else if (lefts.of(alternate).contains(an_operand) ||
                           rights.of(alternate).contains(an_operand)) {
                    for (RuleId member = rule; members.insert(member).second;)
                        member = reached_from[member];
                }
            }
        }
        std::ranges::copy_if(reached, std::back_inserter(family_.rules),
                             [&](RuleId rule) { return members.contains(rule); });
    }

    // A call of one of the family's rules is no operator: that rule's own alternates are.
    [[nodiscard]] NodeList alternates_with_operand(Side side) const {
        EdgeValues values(*graph_, operand_question(side));
        NodeList found;
        for (const RuleId rule : family_.rules) {
            for (const NodeId alternate : graph_->alternates(graph_->rules[rule].body)) {
                const auto callee = unit_callee(*graph_, alternate);
                if ((!callee || std::ranges::count(family_.rules, *callee) == 0) &&
                    values.of(alternate).contains(an_operand))
                    found.push_back(alternate);
            }
        }
        return found;
    }

    [[nodiscard]] NodeList open_alternates() const {
        NodeList found = alternates_with_operand(Side::left);
        for (const NodeId alternate : alternates_with_operand(Side::right))
            found.push_back(alternate);
        return found;
    }

    // With `empty_items_too`, also the items that lie beyond the operand and match nothing.
    [[nodiscard]] std::set<NodeId> edge_of(Side side, bool empty_items_too) const {
        EdgeValues values(*graph_, operand_question(side));
        std::set<NodeId> edge;
        std::set<RuleId> seen{family_.host};
        for (NodeList pending = alternates_with_operand(side); !pending.empty();) {
            const NodeId alternate = pending.back();
            pending.pop_back();
            const std::optional<NodeId> deciding = values.deciding_item(alternate);
            for (const NodeId item : values.in_order(alternate)) {
                if (empty_items_too || item == deciding) edge.insert(item);
                if (item != deciding) continue;
                const Node& node = graph_->nodes[item];
                if (node.is_bracket() || (is_rule_call(node) && seen.insert(node.callee).second)) {
                    const NodeList& inside = graph_->alternates(
                        node.is_bracket() ? item : graph_->rules[node.callee].body);
                    pending.insert(pending.end(), inside.begin(), inside.end());
                }
                break;
            }
        }
        return edge;
    }

    // Each of the alternates is replaced by a part for each of its sets of values.
    void split(const EdgeQuestion& question,
               const std::map<NodeId, std::vector<EdgeValueSet>>& parts,
               std::optional<EdgeValue> isolated) {
        if (parts.empty()) return;
        AlternateSplitter splitter(*graph_, question, limit_, isolated);
        for (const RuleId rule : graph_->rules.ids()) {
            NodeList alternates;
            for (const NodeId alternate : graph_->alternates(graph_->rules[rule].body)) {
                const auto found = parts.find(alternate);
                if (found == parts.end()) {
                    alternates.push_back(splitter.built().copy(alternate));
                    continue;
                }
                for (const EdgeValueSet& wanted : found->second)
                    splitter.add_parts(alternate, wanted, alternates);
            }
            splitter.built().set_body(rule, std::move(alternates));
        }
        family_.graph = splitter.finish();
        graph_ = &family_.graph;
    }

    void split_by_operand(Side side) {
        EdgeValues values(*graph_, operand_question(side));
        std::map<NodeId, std::vector<EdgeValueSet>> parts;
        for (const NodeId alternate : alternates_with_operand(side)) {
            const std::optional<NodeId> deciding = values.deciding_item(alternate);
            if (deciding && graph_->nodes[*deciding].callee != family_.host)
                parts[alternate] = {{an_operand}, {no_operand, EdgeValue::none}};
        }
        split(values.question(), parts, an_operand);
    }

    void split_by_level(Levels levels) {
        EdgeValues own(*graph_, level_question(Levels::own));
        EdgeValues values(*graph_, level_question(levels));
        std::map<NodeId, std::vector<EdgeValueSet>> parts;
        for (const NodeId alternate : open_alternates()) {
            if (levels == Levels::borrowed && !own.of(alternate).contains(EdgeValue::none))
                continue;
            const EdgeValueSet all = values.of(alternate);
            if (all.size() < 2 || parts.contains(alternate)) continue;
            for (const EdgeValue level : all) parts[alternate].push_back({level});
        }
        split(values.question(), parts, std::nullopt);
    }

    void list_operators() {
        family_.left_edge = edge_of(Side::left, false);
        family_.right_edge = edge_of(Side::right, false);
        EdgeValues own(*graph_, level_question(Levels::own));
        EdgeValues borrowed(*graph_, level_question(Levels::borrowed));
        for (const RuleId rule : family_.rules) {
            for (const NodeId alternate : graph_->alternates(graph_->rules[rule].body)) {
                Operator& made = family_.operators.emplace_back(Operator{alternate});
                for (const NodeId item : graph_->nodes[alternate].children) {
                    const bool left = family_.left_edge.contains(item);
                    const bool right = family_.right_edge.contains(item);
                    // The host alone is no operator.
                    if (left && right && graph_->nodes[item].callee == family_.host) continue;
                    made.left |= left;
                    made.right |= right;
                }
                for (EdgeValues* values : {&own, &borrowed}) {
                    const EdgeValueSet levels =
                        made.left || made.right ? values->of(alternate) : EdgeValueSet{};
                    if (!made.precedence && !levels.empty())
                        made.precedence = as_level(*levels.begin());
                }
            }
        }
    }

    const GrammarGraph* graph_;  // the one that was given, until an alternate is split
    const std::set<RuleId>& closed_;
    const Limit& limit_;
    Family family_;
};

// The left-recursive rules that something else can follow in an alternate that they begin.
std::set<RuleId> possible_hosts(const GrammarGraph& graph) {
    const GrammarSets sets(graph);
    const Recursion recursion(graph, sets);
    std::set<RuleId> hosts;
    for (const RuleId rule : graph.rules.ids()) {
        if (!recursion.left_recursive(rule)) continue;
        for (const NodeId call : sets.leading_calls(graph, rule)) {
            const RuleId callee = graph.nodes[call].callee;
            if (!graph.ends_its_rule(call) &&
                recursion.left_component(callee) == recursion.left_component(rule))
                hosts.insert(callee);
        }
    }
    return hosts;
}

}  // namespace

std::optional<Family> find_family(const GrammarGraph& graph, RuleId host,
                                  const std::set<RuleId>& closed, const Limits& limits) {
    return FamilyFinder(graph, host, closed, limits).find();
}

// Every rule on a cycle of left recursion could be taken for the host of the same operators. A rule
// whose operators need none of the others comes first, and then the earliest.
std::set<RuleId> find_hosts(const GrammarGraph& graph, const Limits& limits) {
    const std::set<RuleId> candidates = possible_hosts(graph);
    std::set<RuleId> hosts;
    for (const RuleId rule : candidates) {
        if (find_family(graph, rule, candidates, limits)) hosts.insert(rule);
    }
    for (const RuleId rule : candidates) {
        if (!hosts.contains(rule) && find_family(graph, rule, hosts, limits)) hosts.insert(rule);
    }
    return hosts;
}

std::optional<Precedence> plain_level_of(const GrammarGraph& graph, NodeId alternate) {
    std::optional<Precedence> level = annotations_of(graph.nodes[alternate]).precedence;
    const NodeList& items = graph.nodes[alternate].children;
    for (auto item = items.rbegin(); item != items.rend() && !level; ++item) {
        const TerminalId terminal = graph.nodes[*item].terminal;
        if (terminal != no_id<TerminalId>) level = graph.terminals[terminal].precedence;
    }
    return level;
}

bool binds_first(Precedence inner, Precedence outer, Associativity side) {
    if (inner.level != outer.level) return inner.level > outer.level;
    return outer.associativity == side || outer.associativity == Associativity::open;
}

}  // namespace grd
