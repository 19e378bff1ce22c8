// ELL(1) conflicts, each with a shortest input that reaches it.
#include <fmt/core.h>

#include <set>

#include "tools/check/findings.hpp"

namespace grd {
namespace {

constexpr Length longest_example = 1000;

struct Approach {
    const Contexts* contexts = nullptr;
    TokenId token{};
    Length length = too_long;
};

// Where a way is taken by matching nothing, the token must follow the phrase there.
Approach nearest_approach(CheckContext& context, const Conflict& conflict, SymbolId symbol) {
    const std::vector<Round>& rounds =
        context.analysis.phrases[conflict.phrase].rounds_after(conflict.in_extension ? 1 : 0);
    const auto begins_with = [&](std::optional<NodeId> alternate, TokenId token) {
        return alternate &&
               std::ranges::find(rounds, *alternate, &Round::alternate)->first.contains(token);
    };
    Approach nearest;
    for (const TokenId token : conflict.tokens.members()) {
        const bool needs_follower =
            (!begins_with(conflict.one, token) || !begins_with(conflict.other, token)) &&
            context.flat[symbol].follow.contains(token);
        const Contexts& contexts = needs_follower ? context.followed_by(token) : context.anywhere;
        if (contexts.length(symbol) < nearest.length)
            nearest = {&contexts, token, contexts.length(symbol)};
        if (nearest.length == context.anywhere.length(symbol)) break;
    }
    return nearest;
}

std::string describe_ways(const CheckContext& context, const Conflict& conflict) {
    const GrammarGraph& graph = context.graph;
    const std::string one = briefly(graph, conflict.one);
    if (conflict.other)
        return fmt::format("take  {}  or  {}", one, briefly(graph, *conflict.other));
    return fmt::format("{} {}  or stop", conflict.in_extension ? "go on with " : "take ", one);
}

}  // namespace

void report_conflicts(CheckContext& context, Diagnostics& found) {
    std::set<std::pair<NodeId, std::optional<NodeId>>> reported;
    std::multimap<Length, Diagnostic> by_distance;
    for (const Conflict& conflict : context.analysis.conflicts) {
        if (!reported.emplace(conflict.one, conflict.other).second) continue;
        const Phrase& phrase = context.analysis.phrases[conflict.phrase];
        Diagnostic note{
            Severity::note, "ell1-conflict",
            fmt::format("before {}, {} can {}", context.shown(conflict.tokens),
                        describe(context.graph, phrase), describe_ways(context, conflict)),
            context.place_of(conflict.other.value_or(conflict.one))};
        const SymbolId symbol = conflict.in_extension ? context.flat.extension_of(conflict.phrase)
                                                      : FlatGrammar::symbol_of(conflict.phrase);
        const Approach approach = nearest_approach(context, conflict, symbol);
        // A shortest way through a repeat may be no way through the permutation that it stands for.
        if (approach.length < longest_example && context.flat.inexact().empty()) {
            Sentence input = approach.contexts->before(symbol);
            if (approach.token != end_of_input) input.push_back(approach.token);
            note.notes.push_back({fmt::format("the choice comes at the {} of:  {}",
                                              approach.token == end_of_input ? "end" : "last token",
                                              context.shown(input))});
        }
        context.subject_of(note) = {
            true, {}, {conflict.one, conflict.other.value_or(conflict.one)}};
        by_distance.emplace(approach.length, std::move(note));
    }
    for (auto& [distance, note] : by_distance) found.push_back(std::move(note));
}

}  // namespace grd
