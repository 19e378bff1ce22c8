#include "analysis/determinism/outer_tokens.hpp"

#include <map>

namespace grd {
namespace {

// The terminals that share no token with another, so that their tokens can be counted.
std::vector<SymbolId> distinct_terminals(const FlatGrammar& grammar) {
    TokenSet seen = grammar.no_tokens();
    TokenSet shared = grammar.no_tokens();
    std::vector<SymbolId> terminals;
    for (const SymbolId symbol : grammar.symbols()) {
        if (!grammar[symbol].is_terminal || grammar[symbol].uses.empty()) continue;
        shared |= seen & grammar[symbol].outlook.first;
        seen |= grammar[symbol].outlook.first;
        terminals.push_back(symbol);
    }
    std::erase_if(terminals, [&](SymbolId symbol) {
        return grammar[symbol].outlook.first.intersects(shared);
    });
    return terminals;
}

// The places that lie after an opener, up to and with its closer.
std::vector<bool> enclosed_places(const FlatGrammar& grammar, const Closers& closers) {
    std::vector<bool> enclosed(grammar.dot_count());
    Dot last{};
    for (const Dot dot : grammar.dots()) {
        enclosed[index_of(dot)] = dot != Dot{} && dot <= last;
        if (closers[dot] != no_id<Dot>) last = std::max(last, closers[dot]);
    }
    return enclosed;
}

}  // namespace

// Two terminals are balanced if they have as many uses, and the nth use of one comes before the nth
// of the other in one production.
Closers find_closers(const FlatGrammar& grammar) {
    std::map<std::vector<Dot>, std::vector<SymbolId>> by_productions;
    for (const SymbolId terminal : distinct_terminals(grammar)) {
        std::vector<Dot> productions;
        for (const Dot use : grammar[terminal].uses) productions.push_back(grammar[use].production);
        by_productions[productions].push_back(terminal);
    }
    Closers closer_of(grammar.dot_count(), no_id<Dot>);
    for (auto& [productions, terminals] : by_productions) {
        std::ranges::sort(terminals, {},
                          [&](SymbolId terminal) { return grammar[terminal].uses.front(); });
        for (std::size_t i = 0; i + 1 < terminals.size(); ++i) {
            const std::vector<Dot>& openers = grammar[terminals[i]].uses;
            const std::vector<Dot>& closers = grammar[terminals[i + 1]].uses;
            if (!std::ranges::equal(openers, closers, std::less{})) continue;
            std::vector<Dot> open;
            auto opener = openers.begin();
            for (const Dot closer : closers) {
                for (; opener != openers.end() && *opener < closer; ++opener)
                    open.push_back(*opener);
                closer_of[open.back()] = closer;
                open.pop_back();
            }
        }
    }
    return closer_of;
}

Extenders outer_tokens(const FlatGrammar& grammar, const Closers& closers) {
    const std::vector<bool> enclosed = enclosed_places(grammar, closers);
    Extenders tokens(grammar.symbol_count(), grammar.no_tokens());
    Edges holds;
    for (const SymbolId symbol : grammar.symbols()) {
        for (const Dot use : grammar[symbol].uses) {
            const DottedRule& dotted = grammar[use];
            if (enclosed[index_of(use)]) continue;
            holds.emplace_back(index_of(dotted.owner), index_of(symbol));
            if (use != dotted.production) tokens[dotted.owner] |= grammar[symbol].outlook.first;
        }
    }
    unite_along(holds, tokens);
    for (const SymbolId symbol : grammar.symbols()) {
        if (grammar[symbol].outlook.nullable()) tokens[symbol] |= grammar[symbol].outlook.first;
        tokens[symbol] = tokens[symbol] & grammar[symbol].follow;
    }
    return tokens;
}

}  // namespace grd
