#include "compile/lower/lower.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>

#include "compile/lower/dangling.hpp"

namespace grd {

std::optional<GrammarGraph> lower_declarations(const GrammarGraph& graph, Guards guards,
                                               const Limits& limits, Diagnostics& findings) {
    std::optional<GrammarGraph> first =
        guards == Guards::allowed ? lower_dangling_alternates(graph) : std::nullopt;
    std::optional<GrammarGraph> second =
        lower_precedence(first ? *first : graph, guards, limits, findings);
    return second ? std::move(second) : std::move(first);
}

void check_declarations(const GrammarGraph& graph, const GrammarSets& sets,
                        const Recursion& recursion) {
    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (annotations_of(node).chain != 0 && recursion.cyclic(node.owner)) {
            throw Failure("bad-preference",
                          fmt::format("{} can derive itself and nothing else, so a preference "
                                      "could leave it no derivation",
                                      graph.rules[node.owner].name),
                          graph.locate(node.where));
        }
        if (node.kind == NodeKind::repeat && node.min > 1 && !node.separator() &&
            sets.is_empty_by_guard(node.children[0])) {
            throw Failure("bad-restriction",
                          "a restriction decides whether a round of this can be empty, so its "
                          "lower count must be 0 or 1",
                          graph.locate(node.where));
        }
    }
}

}  // namespace grd
