#include "grammar/alternates.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

namespace grd {

NodeList solid_items(const GrammarGraph& graph, NodeId alternate) {
    NodeList items;
    for (const NodeId item : graph.nodes[alternate].children) {
        if (graph.nodes[item].kind != NodeKind::action && graph.nodes[item].guard() == nullptr)
            items.push_back(item);
    }
    return items;
}

// Recurses for each level of brackets, which are limited.
bool are_alike(const GrammarGraph& graph, NodeId one, NodeId other, bool with_annotations) {
    const Node& first = graph.nodes[one];
    const Node& second = graph.nodes[other];
    const auto syntax_of = [](const Node& node) {
        return std::tuple(node.kind, node.terminal, node.callee, node.min, node.max,
                          node.is_permutation, node.occurs,
                          node.guard() == nullptr ? "" : node.guard()->text);
    };
    const auto semantics_of = [](const Node& node) {
        const Annotations& has = annotations_of(node);
        return std::tuple(has.attribute, has.field, has.arguments, has.promotion,
                          has.action ? has.action->code : "", has.action ? has.action->pass : 0,
                          node.opening.bits(), node.closing.bits());
    };
    return syntax_of(first) == syntax_of(second) &&
           (!with_annotations || semantics_of(first) == semantics_of(second)) &&
           std::ranges::equal(first.children, second.children, [&](NodeId a, NodeId b) {
               return are_alike(graph, a, b, with_annotations);
           });
}

std::optional<NodeId> dangling_rest(const GrammarGraph& graph, NodeId longer, NodeId shorter) {
    const NodeList more = solid_items(graph, longer);
    const NodeList fewer = solid_items(graph, shorter);
    if (fewer.empty() || fewer.size() >= more.size()) return std::nullopt;
    const Node& last = graph.nodes[fewer.back()];
    if (last.kind != NodeKind::call || last.terminal != no_id<TerminalId>) return std::nullopt;
    for (std::size_t i = 0; i < fewer.size(); ++i) {
        if (!are_alike(graph, more[i], fewer[i], false)) return std::nullopt;
    }
    return more[fewer.size()];
}

}  // namespace grd
