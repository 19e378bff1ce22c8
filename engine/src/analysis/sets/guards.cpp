// What guards take away from FIRST and FOLLOW.
#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "analysis/sets/sets.hpp"

namespace grd {

TokenSet barred_by(const GrammarGraph& graph, const Guard& guard) {
    TokenSet named(graph);
    for (const TokenId token : guard.tokens) named.insert(token);
    for (const TerminalId terminal : guard.terminals) {
        for (const TokenId token : graph.terminals[terminal].tokens) named.insert(token);
    }
    if (guard.needs_end) named.insert(end_of_input);
    const bool bars_named = !guard.needs_end && !guard.is_positive;
    const Spacing spacing = spacing_of(graph.terminals);
    TokenSet barred(graph);
    for (const TokenId token : graph.token_names.ids()) {
        if (named.contains(token) == bars_named ||
            std::ranges::count(guard.gaps, spacing.gap_before(token)) > 0)
            barred.insert(token);
    }
    return barred;
}

TokenSet GrammarSets::barred_from_children(const GrammarGraph& graph, const Node& node) const {
    if (node.guard() != nullptr) return barred_by(graph, *node.guard());
    if (node.kind == NodeKind::call) return barred_[graph.rules[node.callee].body];
    if (node.kind == NodeKind::repeat)
        return node.min == 0 ? no_tokens_ : barred_[node.children[0]];
    std::optional<TokenSet> barred;
    for (const NodeId child : node.children) {
        if (!nullable(child)) continue;
        if (barred && node.kind == NodeKind::choice) {
            barred = *barred & barred_[child];
        } else {
            barred = barred.value_or(no_tokens_) |= barred_[child];
        }
    }
    return barred.value_or(no_tokens_);
}

// A greatest fixed point: a token is barred until some way to be empty lets it pass.
void GrammarSets::find_barred(const GrammarGraph& graph) {
    TokenSet all(graph);
    for (const TokenId token : graph.token_names.ids()) all.insert(token);
    std::vector<NodeId> nullable_nodes;
    for (const NodeId id : graph.nodes.ids()) {
        barred_.add(nullable(id) ? all : no_tokens_);
        if (nullable(id)) nullable_nodes.push_back(id);
    }
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (const NodeId id : nullable_nodes) {
            TokenSet barred = barred_from_children(graph, graph.nodes[id]);
            has_changed |= barred != barred_[id];
            barred_[id] = std::move(barred);
        }
    }
}

// From the sets without guards downwards, so a set may keep a token that only recursion gives it.
void GrammarSets::narrow_first(const GrammarGraph& graph) {
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (const NodeId id : graph.nodes.ids()) {
            const Node& node = graph.nodes[id];
            if (node.kind == NodeKind::terminal || !productive(id)) continue;
            TokenSet tokens =
                node.kind == NodeKind::call ? first_[graph.rules[node.callee].body] : no_tokens_;
            TokenSet barred(graph);
            for (const NodeId child : leading_children(node)) {
                tokens |= TokenSet(first_[child]) -= barred;
                if (node.kind != NodeKind::choice) barred |= barred_[child];
            }
            has_changed |= tokens != first_[id];
            first_[id] = std::move(tokens);
        }
    }
}

}  // namespace grd
