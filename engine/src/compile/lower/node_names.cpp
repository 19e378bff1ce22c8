#include "compile/lower/node_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "compile/lower/idle_declarations.hpp"

namespace grd {
namespace {

template <class Id>
class NameNumbers {
public:
    explicit NameNumbers(std::vector<std::string>& names) : names_(names) { names_.resize(1); }

    Id operator()(const std::string& name) {
        const auto [entry, is_new] = numbers_.try_emplace(name, static_cast<Id>(names_.size()));
        if (!is_new) return entry->second;
        if (names_.size() > max_node_names) return entry->second = Id::none;
        names_.push_back(name);
        return entry->second;
    }

private:
    std::vector<std::string>& names_;

    std::map<std::string, Id> numbers_{{"", Id::none}};
};

// Any number of attributes is allowed, so too many names are no error.
Diagnostics number_names(GrammarGraph& graph) {
    Diagnostics warnings;
    NameNumbers<FieldId> field_for(graph.field_names);
    NameNumbers<LabelId> label_for(graph.label_names);
    for (Node& node : graph.nodes) {
        const Annotations& annotations = annotations_of(node);
        node.naming = {field_for(annotations.field), label_for(annotations.label)};
        const bool is_left_out =
            (!annotations.field.empty() && node.naming.field == FieldId::none) ||
            (!annotations.label.empty() && node.naming.label == LabelId::none);
        if (is_left_out && warnings.empty()) {
            warnings.push_back({Severity::warning, "no-effect",
                                fmt::format("trees have room for {} different fields and as many "
                                            "labels, so they lack this name and any further ones",
                                            max_node_names),
                                graph.locate(node.where)});
        }
    }
    // Parents come after their children, so this goes from the top down.
    for (std::size_t index = graph.nodes.size(); index-- > 0;) {
        Node& node = graph.nodes[static_cast<NodeId>(index)];
        if (node.kind == NodeKind::terminal || node.kind == NodeKind::call) continue;
        const FieldId field = std::exchange(node.naming.field, FieldId::none);
        for (const NodeId child : node.children) {
            FieldId& own = graph.nodes[child].naming.field;
            if (own == FieldId::none && child != node.separator()) own = field;
        }
    }
    return warnings;
}

// How many children a part of a rule can give its node: bit 0 for none, 1 for one and 2 for more.
using ChildCounts = std::uint8_t;
constexpr ChildCounts no_child = 1;
constexpr ChildCounts one_child = 2;
constexpr ChildCounts more_children = 4;

ChildCounts one_after_another(ChildCounts first, ChildCounts second) {
    unsigned sums = 0;
    for (unsigned count = 0; count < 3; ++count) {
        if ((unsigned{first} >> count & 1U) != 0) sums |= unsigned{second} << count;
    }
    return static_cast<ChildCounts>((sums & (no_child | one_child)) |
                                    (sums >= more_children ? more_children : 0U));
}

ChildCounts counts_of_repeat(const Node& repeat, ChildCounts round) {
    const ChildCounts later = repeat.separator() ? one_after_another(one_child, round) : round;
    ChildCounts counts = repeat.min == 0 ? no_child : 0;
    if (repeat.min <= 1) counts |= round;
    if (repeat.max > 1) counts |= one_after_another(round, later);
    return counts;
}

// An inlined rule is taken to give any number.
IdVector<NodeId, ChildCounts> count_children(const GrammarGraph& graph) {
    IdVector<NodeId, ChildCounts> counts;
    for (const Node& node : graph.nodes) {
        ChildCounts own = node.kind == NodeKind::choice ? 0 : no_child;
        if (node.kind == NodeKind::terminal || node.kind == NodeKind::call) own = one_child;
        if (node.kind == NodeKind::call && graph.rules[node.callee].form == NodeForm::inlined)
            own = no_child | one_child | more_children;
        for (const NodeId child : node.children) {
            own = node.kind == NodeKind::choice ? own | counts[child]
                                                : one_after_another(own, counts[child]);
        }
        counts.add(node.kind == NodeKind::repeat ? counts_of_repeat(node, counts[node.children[0]])
                                                 : own);
    }
    return counts;
}

Diagnostics idle_names(const GrammarGraph& graph) {
    Diagnostics warnings;
    if (graph.node_forms().empty()) return warnings;
    IdleDeclarations idle(graph, "no-effect");
    const IdVector<NodeId, ChildCounts> counts = count_children(graph);
    std::set<RuleId> called;
    for (const Node& node : graph.nodes) called.insert(node.callee);
    for (const RuleId id : graph.rules.ids()) {
        const Rule& rule = graph.rules[id];
        const bool is_collapsed = rule.form == NodeForm::collapsed;
        const bool is_inlined = rule.form == NodeForm::inlined;
        if (is_inlined)
            idle.judge(
                rule.where, id == graph.start && !called.contains(id),
                fmt::format("INLINE has no effect on {}, since a tree needs its root", rule.name));
        if (is_collapsed)
            idle.judge(
                rule.where,
                (counts[rule.body] & one_child) == 0 && graph.tree_form == TreeForm::derivation,
                fmt::format("COLLAPSE has no effect on {}, whose nodes never have just one child",
                            rule.name));
        for (const NodeId alternate : graph.alternates(rule.body)) {
            const Node& node = graph.nodes[alternate];
            if (node.naming.label == LabelId::none) continue;
            idle.judge(node.where,
                       (is_inlined && id != graph.start) ||
                           (is_collapsed && counts[alternate] == one_child),
                       fmt::format("the label {} has no effect, since {} takes away its node",
                                   annotations_of(node).label, is_inlined ? "INLINE" : "COLLAPSE"));
        }
    }
    idle.add_to(warnings);
    return warnings;
}

}  // namespace

Diagnostics name_nodes(GrammarGraph& graph) {
    Diagnostics warnings = number_names(graph);
    for (Diagnostic& warning : idle_names(graph)) warnings.push_back(std::move(warning));
    return warnings;
}

}  // namespace grd
