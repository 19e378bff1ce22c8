#include "analysis/sets/flat_grammar.hpp"

#include <queue>

namespace grd {

// Knuth's generalisation of Dijkstra's algorithm: a production is ready once all its symbols are.
void FlatGrammar::find_shortest() {
    using Ready = std::pair<Length, Dot>;
    std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
    IdVector<Dot, std::size_t> missing(dotted_rules_.size());
    IdVector<Dot, Length> length(dotted_rules_.size());
    IdVector<SymbolId, std::vector<Dot>> needed_by(symbols_.size());
    for (const Dot dot : dots()) {
        const DottedRule& dotted = dotted_rules_[dot];
        if (dotted.owner == no_id<SymbolId>) continue;
        if (dotted.at_end()) {
            if (missing[dotted.production] == 0)
                ready.emplace(length[dotted.production], dotted.production);
        } else if (symbols_[dotted.symbol].is_terminal) {
            length[dotted.production] = plus(length[dotted.production], 1);
        } else {
            ++missing[dotted.production];
            needed_by[dotted.symbol].push_back(dotted.production);
        }
    }
    while (!ready.empty()) {
        const auto [shortest, production] = ready.top();
        ready.pop();
        const SymbolId owner = dotted_rules_[production].owner;
        if (symbols_[owner].shortest_production != no_id<Dot>) continue;
        symbols_[owner].shortest_production = production;
        symbols_[owner].shortest_text = production;
        for (Dot dot = production; shortest < too_long && !dotted_rules_[dot].at_end();
             dot = after(dot)) {
            const FlatSymbol& part = symbols_[dotted_rules_[dot].symbol];
            if (!part.is_terminal && part.outlook.shortest == shortest)
                symbols_[owner].shortest_text = part.shortest_text;
        }
        symbols_[owner].outlook.shortest = shortest;
        for (const Dot user : needed_by[owner]) {
            length[user] = plus(length[user], shortest);
            if (--missing[user] == 0) ready.emplace(length[user], user);
        }
    }
    for (const Dot dot : dots()) {
        const DottedRule& dotted = dotted_rules_[dot];
        if (dotted.at_end()) continue;
        dotted_rules_[after(dot)].shortest_before =
            plus(dotted.shortest_before, symbols_[dotted.symbol].outlook.shortest);
    }
}

void FlatGrammar::find_first() {
    IdVector<SymbolId, TokenSet> first;
    for (const FlatSymbol& symbol : symbols_) first.add(symbol.outlook.first);
    Edges leads;
    for (const DottedRule& dotted : dotted_rules_) {
        if (!dotted.at_end() && dotted.owner != no_id<SymbolId> && dotted.shortest_before == 0) {
            leads.emplace_back(index_of(dotted.owner), index_of(dotted.symbol));
        }
    }
    unite_along(leads, first);
    const Components components(symbols_.size(), leads);
    for (const SymbolId symbol : symbols()) {
        symbols_[symbol].outlook.first = first[symbol];
        symbols_[symbol].rank =
            symbols_[symbol].is_terminal ? 0 : components.of(index_of(symbol)) + 2;
    }
    for (std::size_t index = dotted_rules_.size(); index-- > 0;) {
        const auto dot = static_cast<Dot>(index);
        DottedRule& dotted = dotted_rules_[dot];
        dotted.rest = dotted.at_end() ? Outlook{no_tokens_} : symbols_[dotted.symbol].outlook;
        if (dotted.at_end()) continue;
        const Outlook& later = dotted_rules_[after(dot)].rest;
        if (dotted.rest.nullable()) dotted.rest.first |= later.first;
        dotted.rest.shortest = plus(dotted.rest.shortest, later.shortest);
        dotted.ends_freely = dotted.rest.nullable();
    }
}

void FlatGrammar::find_follow() {
    IdVector<SymbolId, TokenSet> follow(symbols_.size(), no_tokens_);
    if (symbols_[start_].reachable) follow[start_].insert(end_of_input);
    Edges ends;
    for (const SymbolId symbol : symbols()) {
        for (const Dot use : symbols_[symbol].uses) {
            const DottedRule& next = dotted_rules_[after(use)];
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
        symbol.is_empty_by_guard = sets.is_empty_by_guard(phrase.node);
        if (phrase.max == unbounded && !phrase.permutation)
            symbols_[extensions_[id]].follow = symbols_[extensions_[id]].follow & follow;
        if (graph.nodes[phrase.node].guard() == nullptr) continue;
        symbol.barred = sets.barred_if_empty(phrase.node);
        symbol.rank = 1;
    }
    for (std::size_t index = dotted_rules_.size(); index-- > 0;) {
        const auto dot = static_cast<Dot>(index);
        DottedRule& dotted = dotted_rules_[dot];
        if (!dotted.at_end() &&
            (symbols_[dotted.symbol].is_empty_by_guard || !dotted_rules_[after(dot)].ends_freely))
            dotted.ends_freely = false;
    }
}

void FlatGrammar::append_shortest(SymbolId symbol, Sentence& sentence) const {
    append_shortest_rest(symbols_[symbol].alone, sentence);
}

void FlatGrammar::append_shortest(Dot from, Dot to, Sentence& sentence) const {
    for (std::vector<Dot> path{from}; !path.empty();) {
        const DottedRule& dotted = dotted_rules_[path.back()];
        if (dotted.at_end() || (path.size() == 1 && path.back() == to)) {
            path.pop_back();
            continue;
        }
        path.back() = after(path.back());
        const FlatSymbol& symbol = symbols_[dotted.symbol];
        if (symbol.is_terminal) {
            sentence.push_back(symbol.outlook.first.lowest());
        } else if (!symbol.outlook.nullable()) {
            path.push_back(symbol.shortest_text);
        }
    }
}

Components call_components(const FlatGrammar& grammar) {
    Edges calls;
    for (const Dot dot : grammar.dots()) {
        const DottedRule& dotted = grammar[dot];
        if (!dotted.at_end() && dotted.owner != no_id<SymbolId>) {
            calls.emplace_back(index_of(dotted.owner), index_of(dotted.symbol));
        }
    }
    return {grammar.symbol_count(), calls};
}

}  // namespace grd
