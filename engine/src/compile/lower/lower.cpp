#include "compile/lower/lower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "compile/lower/bison.hpp"
#include "compile/lower/dangling.hpp"

namespace grd {

namespace {

bool has_declarations(const GrammarGraph& graph) {
    return std::ranges::any_of(
               graph.terminals,
               [](const Terminal& terminal) { return terminal.precedence.has_value(); }) ||
           std::ranges::any_of(graph.nodes, [](const Node& node) {
               return annotations_of(node).precedence || annotations_of(node).chain != 0;
           });
}

}  // namespace

Lowered lower_declarations(const GrammarGraph& written, Guards guards, const Limits& limits) {
    const bool follows_bison = written.notation == Notation::yacc && guards == Guards::allowed;
    if (!follows_bison && !has_declarations(written)) return {};
    GrammarGraph graph = written;
    for (const NodeId id : graph.nodes.ids()) graph.nodes[id].origin = id;

    Lowered lowered;
    Effects effects;
    if (follows_bison) {
        lowered.graph = lower_as_bison(graph, limits, effects);
    } else {
        if (guards == Guards::allowed && graph.notation != Notation::antlr)
            lowered.graph = lower_dangling_alternates(graph, limits, effects);
        if (auto next = lower_precedence(lowered.graph ? *lowered.graph : graph, guards, limits,
                                         lowered.findings, effects))
            lowered.graph = std::move(next);
    }
    // Bison says nothing of a useless level unless it is asked, so there only `check` does.
    std::ranges::move(warn_of_idle_declarations(written, effects),
                      std::back_inserter(follows_bison ? lowered.findings : lowered.warnings));
    return lowered;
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
