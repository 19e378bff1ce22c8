#include "analysis/lr1.hpp"

#include <boost/container/flat_map.hpp>

#include <deque>
#include <map>
#include <set>

namespace grd {
namespace {

// Each place with its look-ahead tokens.
using Items = boost::container::flat_map<Dot, TokenSet>;

Items closure_of(const FlatGrammar& grammar, Items items, Budget& budget) {
    std::map<SymbolId, TokenSet> predicted;
    std::vector<SymbolId> widened;
    const auto predict = [&](Dot dot, const TokenSet& look_ahead) {
        const SymbolId symbol = grammar[dot].symbol;
        if (grammar[dot].at_end() || grammar[symbol].is_terminal) return;
        budget.spend();
        const Outlook& rest = grammar[after(dot)].rest;
        TokenSet next = rest.first;
        if (rest.nullable()) next |= look_ahead;
        const auto [entry, is_new] = predicted.try_emplace(symbol, next);
        if (!is_new && next.is_within(entry->second)) return;
        entry->second |= next;
        widened.push_back(symbol);
    };
    for (const auto& [dot, look_ahead] : items) predict(dot, look_ahead);
    while (!widened.empty()) {
        const SymbolId symbol = widened.back();
        widened.pop_back();
        for (const Dot production : grammar[symbol].productions)
            predict(production, predicted[symbol]);
    }
    for (const auto& [symbol, look_ahead] : predicted) {
        for (const Dot production : grammar[symbol].productions)
            items.emplace(production, look_ahead);
    }
    budget.spend(2 * items.size());
    return items;
}

bool has_conflict(const FlatGrammar& grammar, const Items& items) {
    TokenSet taken = grammar.no_tokens();
    for (const auto& [dot, look_ahead] : items) {
        if (!grammar[dot].at_end() && grammar[grammar[dot].symbol].is_terminal)
            taken |= grammar[dot].rest.first;
    }
    for (const auto& [dot, look_ahead] : items) {
        if (!grammar[dot].at_end()) continue;
        if (look_ahead.intersects(taken)) return true;
        taken |= look_ahead;
    }
    return false;
}

}  // namespace

bool is_lr1(const FlatGrammar& grammar, SymbolId symbol, const TokenSet& followers,
            Budget& budget) {
    std::set<Items> kernels;
    std::deque<const Items*> pending{&*kernels.insert({{grammar[symbol].alone, followers}}).first};
    for (; !pending.empty() && !budget.is_spent(); pending.pop_front()) {
        const Items items = closure_of(grammar, *pending.front(), budget);
        if (has_conflict(grammar, items)) return false;
        // Without a scanner two terminals can share a token, so shifts go by token.
        std::map<std::pair<SymbolId, TokenId>, Items> successors;
        for (const auto& [dot, look_ahead] : items) {
            const Slot& slot = grammar[dot];
            if (slot.at_end()) continue;
            if (!grammar[slot.symbol].is_terminal) {
                successors[{slot.symbol, end_of_input}].emplace(after(dot), look_ahead);
                continue;
            }
            for (const TokenId token : slot.rest.first.members()) {
                successors[{no_id<SymbolId>, token}].emplace(after(dot), look_ahead);
            }
        }
        for (auto& [label, kernel] : successors) {
            const auto [entry, is_new] = kernels.insert(std::move(kernel));
            if (is_new) pending.push_back(&*entry);
        }
    }
    return pending.empty();
}

}  // namespace grd
