#include "analysis/sets/flat_grammar.hpp"

#include <queue>

namespace grd {

// Knuth's generalisation of Dijkstra's algorithm: a production is ready once all its symbols are.
void FlatGrammar::find_shortest() {
    using Ready = std::pair<Length, Dot>;
    std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
    IdVector<Dot, std::size_t> missing(slots_.size());
    IdVector<Dot, Length> length(slots_.size());
    IdVector<SymbolId, std::vector<Dot>> needed_by(symbols_.size());
    for (const Dot dot : dots()) {
        const Slot& slot = slots_[dot];
        if (slot.owner == no_id<SymbolId>) continue;
        if (slot.at_end()) {
            if (missing[slot.production] == 0)
                ready.emplace(length[slot.production], slot.production);
        } else if (symbols_[slot.symbol].is_terminal) {
            length[slot.production] = plus(length[slot.production], 1);
        } else {
            ++missing[slot.production];
            needed_by[slot.symbol].push_back(slot.production);
        }
    }
    while (!ready.empty()) {
        const auto [shortest, production] = ready.top();
        ready.pop();
        const SymbolId owner = slots_[production].owner;
        if (symbols_[owner].shortest_production != no_id<Dot>) continue;
        symbols_[owner].shortest_production = production;
        symbols_[owner].outlook.shortest = shortest;
        for (const Dot user : needed_by[owner]) {
            length[user] = plus(length[user], shortest);
            if (--missing[user] == 0) ready.emplace(length[user], user);
        }
    }
    for (const Dot dot : dots()) {
        const Slot& slot = slots_[dot];
        if (slot.at_end()) continue;
        slots_[after(dot)].shortest_before =
            plus(slot.shortest_before, symbols_[slot.symbol].outlook.shortest);
    }
}

void FlatGrammar::find_first() {
    IdVector<SymbolId, TokenSet> first;
    for (const FlatSymbol& symbol : symbols_) first.add(symbol.outlook.first);
    Edges leads;
    for (const Slot& slot : slots_) {
        if (!slot.at_end() && slot.owner != no_id<SymbolId> && slot.shortest_before == 0) {
            leads.emplace_back(index_of(slot.owner), index_of(slot.symbol));
        }
    }
    unite_along(leads, first);
    const Components components(symbols_.size(), leads);
    for (const SymbolId symbol : symbols()) {
        symbols_[symbol].outlook.first = first[symbol];
        symbols_[symbol].rank =
            symbols_[symbol].is_terminal ? 0 : components.of(index_of(symbol)) + 2;
    }
    for (std::size_t index = slots_.size(); index-- > 0;) {
        const auto dot = static_cast<Dot>(index);
        Slot& slot = slots_[dot];
        slot.rest = slot.at_end() ? Outlook{no_tokens_} : symbols_[slot.symbol].outlook;
        if (slot.at_end()) continue;
        const Outlook& later = slots_[after(dot)].rest;
        if (slot.rest.nullable()) slot.rest.first |= later.first;
        slot.rest.shortest = plus(slot.rest.shortest, later.shortest);
    }
}

void FlatGrammar::find_follow() {
    IdVector<SymbolId, TokenSet> follow(symbols_.size(), no_tokens_);
    if (symbols_[start_].reachable) follow[start_].insert(end_of_input);
    Edges ends;
    for (const SymbolId symbol : symbols()) {
        for (const Dot use : symbols_[symbol].uses) {
            const Slot& next = slots_[after(use)];
            follow[symbol] |= next.rest.first;
            if (next.rest.nullable()) ends.emplace_back(index_of(symbol), index_of(next.owner));
        }
    }
    unite_along(ends, follow);
    for (const SymbolId symbol : symbols()) symbols_[symbol].follow = follow[symbol];
}

void FlatGrammar::apply_guards(const GrammarGraph& graph, const GrammarSets& sets,
                               const Phrases& phrases, Loops recursion) {
    for (const PhraseId id : phrases.ids()) {
        const Phrase& phrase = phrases[id];
        FlatSymbol& symbol = symbols_[symbol_of(id)];
        const TokenSet& follow =
            recursion == Loops::for_left_recursion ? phrase.follow : sets.follow(phrase.node);
        symbol.follow = symbol.follow & follow;
        if (phrase.max == unbounded)
            symbols_[extensions_[id]].follow = symbols_[extensions_[id]].follow & follow;
        if (graph.nodes[phrase.node].guard() == nullptr) continue;
        symbol.barred = sets.barred_if_empty(phrase.node);
        symbol.rank = 1;
    }
}

void FlatGrammar::append_shortest(SymbolId symbol, Sentence& sentence) const {
    append_shortest_rest(symbols_[symbol].alone, sentence);
}

void FlatGrammar::append_shortest(Dot from, Dot to, Sentence& sentence) const {
    for (std::vector<Dot> path{from}; !path.empty();) {
        const Slot& slot = slots_[path.back()];
        if (slot.at_end() || (path.size() == 1 && path.back() == to)) {
            path.pop_back();
            continue;
        }
        path.back() = after(path.back());
        const FlatSymbol& symbol = symbols_[slot.symbol];
        if (symbol.is_terminal) {
            sentence.push_back(symbol.outlook.first.lowest());
        } else if (!symbol.outlook.nullable()) {
            path.push_back(symbol.shortest_production);
        }
    }
}

Components call_components(const FlatGrammar& grammar) {
    Edges calls;
    for (const Dot dot : grammar.dots()) {
        const Slot& slot = grammar[dot];
        if (!slot.at_end() && slot.owner != no_id<SymbolId>) {
            calls.emplace_back(index_of(slot.owner), index_of(slot.symbol));
        }
    }
    return {grammar.symbol_count(), calls};
}

}  // namespace grd
