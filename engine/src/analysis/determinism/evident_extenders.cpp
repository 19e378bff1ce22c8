#include "analysis/determinism/evident_extenders.hpp"

#include <algorithm>
#include <map>

namespace grd {
namespace {

// What follows a guard depends on the next token, so that is left to the search.
TokenSet tokens_past_an_end(const FlatGrammar& grammar, SymbolId symbol) {
    TokenSet tokens = grammar.no_tokens();
    // The places of one list all come after the same symbols.
    std::vector<std::vector<Dot>> pending{grammar[symbol].productions};
    while (!pending.empty()) {
        const std::vector<Dot> places = std::move(pending.back());
        pending.pop_back();
        const bool can_end =
            std::ranges::any_of(places, [&](Dot dot) { return grammar[dot].ends_freely; });
        std::map<SymbolId, std::vector<Dot>> by_next;
        for (const Dot dot : places) {
            if (grammar[dot].at_end() || grammar[grammar[dot].symbol].barred) continue;
            if (can_end) tokens |= grammar[dot].rest.first;
            by_next[grammar[dot].symbol].push_back(after(dot));
        }
        for (auto& [next, later] : by_next) pending.push_back(std::move(later));
    }
    return tokens;
}

}  // namespace

std::vector<Extended> evident_extenders(const FlatGrammar& grammar, const Components& calls,
                                        const Extenders& candidates) {
    Extenders own(grammar.symbol_count(), grammar.no_tokens());
    std::vector<SymbolId> symbols;
    Edges endings;
    for (const SymbolId symbol : grammar.symbols()) {
        if (candidates[symbol].empty()) continue;
        symbols.push_back(symbol);
        own[symbol] = tokens_past_an_end(grammar, symbol) & candidates[symbol];
        for (const Dot use : grammar[symbol].uses) {
            if (grammar[after(use)].ends_freely)
                endings.emplace_back(index_of(grammar[use].owner), index_of(symbol));
        }
    }
    Extenders inherited = own;
    unite_along(endings, inherited);
    std::ranges::stable_sort(symbols, {},
                             [&](SymbolId symbol) { return calls.of(index_of(symbol)); });
    std::vector<Extended> found;
    for (const SymbolId symbol : symbols) {
        if (!own[symbol].empty()) found.push_back({symbol, own[symbol]});
    }
    for (const SymbolId symbol : symbols) {
        const TokenSet tokens = (inherited[symbol] -= own[symbol]) & candidates[symbol];
        if (!tokens.empty()) found.push_back({symbol, tokens});
    }
    return found;
}

}  // namespace grd
