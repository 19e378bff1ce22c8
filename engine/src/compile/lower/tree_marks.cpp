#include "compile/lower/tree_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "analysis/sets/sets.hpp"

namespace grd {
namespace {

class TreeMarker {
public:
    explicit TreeMarker(GrammarGraph& graph)
        : graph_(graph),
          sets_(graph),
          is_annotated_(graph.has_directive("ANNOTATED_EPSILON_TREE")),
          parts_(graph.rules.size()) {}

    void mark() {
        if (!is_annotated_) graph_.empty_labels.emplace_back("#");
        for (const NodeId id : graph_.nodes.ids()) {
            const Node& node = graph_.nodes[id];
            if (graph_.rules[node.owner].spells) continue;
            if (node.kind == NodeKind::terminal || node.kind == NodeKind::call) mark_item(id);
            if (node.kind == NodeKind::repeat && node.min == 0) mark_optional(id);
            if (node.kind == NodeKind::sequence && sets_.nullable(id) && !node.children.empty() &&
                graph_.nodes[node.parent].children.size() > 1)
                mark_stretch(id, Mark(Kind::silent));
            const bool is_group = node.kind == NodeKind::choice && node.parent != no_id<NodeId> &&
                                  graph_.nodes[node.parent].kind == NodeKind::sequence;
            if (node.kind == NodeKind::sequence || node.kind == NodeKind::repeat || is_group)
                ++parts_[node.owner];
        }
    }

private:
    using Kind = Mark::Kind;

    [[nodiscard]] bool is_semantic(RuleId rule) const {
        const NodeList& alternates = graph_.alternates(graph_.rules[rule].body);
        if (alternates.size() != 1) return false;
        const NodeList& items = graph_.nodes[alternates[0]].children;
        return !items.empty() && std::ranges::all_of(items, [&](NodeId item) {
            return graph_.nodes[item].kind == NodeKind::action;
        });
    }

    // ^^^ means more than ^ only on a token that is an item.
    void mark_item(NodeId id) {
        Node& node = graph_.nodes[id];
        const bool is_token = node.terminal != no_id<TerminalId>;
        Promotion promotion = annotations_of(node).promotion;
        if (!is_token && promotion == Promotion::none)
            promotion = graph_.rules[node.callee].promotion;
        if (!is_token && is_semantic(node.callee)) promotion = Promotion::under;
        if (promotion == Promotion::above &&
            (!is_token || graph_.nodes[node.parent].kind == NodeKind::repeat))
            promotion = Promotion::under;
        if (promotion == Promotion::under) node.opening = Mark(Kind::under);
        if (promotion == Promotion::over) node.opening = Mark(Kind::over);
        if (promotion == Promotion::above) node.opening = Mark(Kind::above);
    }

    void mark_optional(NodeId id) {
        const Node& node = graph_.nodes[id];
        const Promotion promotion = annotations_of(node).promotion;
        Kind kind = promotion == Promotion::over ? Kind::emptying : Kind::silent;
        if (graph_.tree_form == TreeForm::shaped_with_empty_nodes &&
            (promotion == Promotion::none || promotion == Promotion::keep))
            kind = Kind::leaf;
        if (kind == Kind::silent && !sets_.nullable(node.children[0])) return;
        if (is_annotated_)
            graph_.empty_labels.push_back(
                fmt::format("#: {}_{}", graph_.rules[node.owner].name, parts_[node.owner]));
        mark_stretch(id, Mark(kind, size32(graph_.empty_labels) - 1));
    }

    // Without a mark after it, a call at the end of a rule can still be a jump.
    void mark_stretch(NodeId id, Mark opening) {
        graph_.nodes[id].opening = opening;
        if (!graph_.ends_its_rule(id)) graph_.nodes[id].closing = Mark(Kind::end);
    }

    GrammarGraph& graph_;
    GrammarSets sets_;
    bool is_annotated_;
    IdVector<RuleId, std::uint32_t> parts_;  // the sequences and brackets that have ended so far
};

}  // namespace

void mark_tree_operators(GrammarGraph& graph) {
    if (graph.has_directive("TREE") || graph.has_directive("DERIVATION_TREE"))
        graph.tree_form = TreeForm::shaped;
    if (graph.has_directive("EPSILON_TREE") || graph.has_directive("ANNOTATED_EPSILON_TREE"))
        graph.tree_form = TreeForm::shaped_with_empty_nodes;
    if (graph.tree_form != TreeForm::derivation) TreeMarker(graph).mark();
}

}  // namespace grd
