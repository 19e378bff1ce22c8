// The cure for a dangling else, where it is sure to keep the language.
//
// Let the token stand in one place only, at the head of a tail that may be left out. Take a
// derivation in which a tail is left out just before that token. The token then begins another use
// of the same tail, and all between the two is empty. Moving what that use matched into the first
// gives a derivation of the same text, unless a guard stands between them. Each move takes text to
// the left in the tree, so some derivation needs none, and the new guard lets that one pass.
#include <fmt/core.h>

#include <algorithm>

#include "notation/bnf/printer.hpp"
#include "tools/check/candidates/candidates.hpp"

namespace grd {
namespace {

bool stands_only_at(const Analysis& written, NodeId token) {
    for (const NodeId id : written.graph.nodes.ids()) {
        if (id != token && written.graph.nodes[id].kind == NodeKind::terminal &&
            written.sets.first(id).intersects(written.sets.first(token)))
            return false;
    }
    return true;
}

// A guard between the two uses is in the rule of the tail, in one that is empty there, or in one
// that ends with the first use and so can be extended.
bool no_guard_comes_between(const Analysis& analysis, RuleId rule, const TokenSet& tokens) {
    const GrammarGraph& graph = analysis.graph;
    if (analysis.sets.first(graph.rules[rule].body).intersects(tokens)) return false;
    for (const NodeId id : graph.nodes.ids()) {
        const RuleId owner = graph.nodes[id].owner;
        if (graph.unvaried(owner) == rule && (owner != rule || graph.rules[rule].is_lowered))
            return false;
        if (graph.nodes[id].guard() == nullptr || !analysis.sets.follow(id).intersects(tokens))
            continue;
        if (owner == rule || analysis.sets.nullable(graph.rules[owner].body) ||
            analysis.proofs().extenders[FlatGrammar::symbol_of(phrase_of(owner))].intersects(
                tokens))
            return false;
    }
    return true;
}

// The tail is a bracket, or else the rest of an alternate whose beginning is another alternate.
std::optional<TextEdit> guard_for_tail(const GrammarGraph& graph, NodeId token,
                                       const std::string& guard) {
    const NodeId alternate = graph.nodes[token].parent;
    const Node& sequence = graph.nodes[alternate];
    if (sequence.kind != NodeKind::sequence) return std::nullopt;
    const Node& choice = graph.nodes[sequence.parent];
    const Node* const repeat =
        choice.parent != no_id<NodeId> && graph.nodes[choice.parent].kind == NodeKind::repeat
            ? &graph.nodes[choice.parent]
            : nullptr;
    if (repeat != nullptr && repeat->is_permutation) return std::nullopt;
    const auto before = static_cast<std::size_t>(std::ranges::find(sequence.children, token) -
                                                 sequence.children.begin());
    if (before > 0) {
        const std::string beginning = bnf::write_items(graph, alternate, 0, before);
        for (const NodeId other : choice.children) {
            if (!graph.nodes[other].children.empty() &&
                bnf::write_items(graph, other, 0) == beginning)
                return appending(graph, graph.nodes[other].where, " " + guard);
        }
        return std::nullopt;
    }
    if (repeat == nullptr || repeat->min > 0 || repeat->separator() || choice.children.size() > 1 ||
        annotations_of(*repeat).action || choice.annotations)
        return std::nullopt;
    if (repeat->max == 1)
        return replacing(graph, repeat->where,
                         fmt::format("( {} | {} )", graph.text(sequence.where), guard));
    if (repeat->max != unbounded || repeat->annotations) return std::nullopt;
    return appending(graph, repeat->where, " " + guard);
}

}  // namespace

std::optional<Remedy> bind_to_nearest(const Language& language, NodeId token) {
    const Analysis& written = language.written_analysis();
    const GrammarGraph& graph = written.graph;
    if (graph.scannerless || written.has_soft_tokens) return std::nullopt;
    const std::string spelling = bnf::write_terminal(graph.terminals[graph.nodes[token].terminal]);
    const std::optional<TextEdit> edit = guard_for_tail(graph, token, "!" + spelling);
    if (!edit || !stands_only_at(written, token) ||
        !no_guard_comes_between(language.analysis(), graph.nodes[token].owner,
                                written.sets.first(token)))
        return std::nullopt;
    return Remedy{
        .title = fmt::format("write !{0} where {1} goes without {0}, so that the nearest takes it",
                             spelling, graph.rules[graph.nodes[token].owner].name),
        .edits = {*edit},
        .sentences = Remedy::Sentences::kept,
        .trees = Remedy::Trees::fewer};
}

}  // namespace grd
