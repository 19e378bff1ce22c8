#include "analysis/lr/lr.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace grd {
namespace {

struct KernelHash {
    std::size_t operator()(const std::vector<LrItem>& kernel) const {
        std::size_t hash = 0;
        for (const LrItem item : kernel) boost::hash_combine(hash, key_of(item.dot, item.ahead));
        return hash;
    }
};

class LrBuilder {
public:
    LrBuilder(const FlatGrammar& grammar, const LrSettings& settings, Lookaheads& lookaheads,
              Budget& budget)
        : grammar_(grammar),
          settings_(settings),
          lookaheads_(lookaheads),
          budget_(budget),
          only_empty_(lookaheads.set_of({}, true)),
          predicted_(grammar.symbol_count()),
          rests_(grammar.dot_count()) {
        if (settings.has_lookahead) return;
        std::vector<TokenId> all(grammar.token_count());
        for (std::size_t token = 0; token < all.size(); ++token)
            all[token] = static_cast<TokenId>(token);
        anything_ = lookaheads.set_of(all);
    }

    std::optional<LrStates> build() {
        state_for({{grammar_[settings_.start].alone, settings_.followers}});
        for (std::size_t next = 0; next < states_.size(); ++next) {
            const auto id = static_cast<LrStateId>(next);
            const std::vector<LrItem> items = closure_of(states_[id].kernel);
            states_[id].actors = actors_among(items);
            if (budget_.is_spent() ||
                (settings_.stops_at_conflict && has_conflict(grammar_, states_[id], lookaheads_)))
                return std::nullopt;
            std::vector<LrMove> moves = moves_from(items);
            states_[id].moves = std::move(moves);
        }
        return std::move(states_);
    }

private:
    [[nodiscard]] bool is_leaf(SymbolId symbol) const {
        return grammar_[symbol].is_terminal || settings_.opaque.contains(symbol);
    }

    void pay_for_large_sets() {
        constexpr std::size_t strings_in_a_step = 2;
        const std::size_t strings = lookaheads_.strings_in_large_sets();
        budget_.spend((strings - std::exchange(strings_paid_for_, strings)) / strings_in_a_step);
    }

    // FIRST_k of what stands from the dot on. It is never empty, as the grammar is reduced.
    AheadSet first_from(Dot dot) {
        AheadSet& known = rests_[dot];
        if (known != AheadSet::none) return known;
        if (settings_.first.empty())
            return known = lookaheads_.set_of(grammar_[dot].rest.first.members(),
                                              grammar_[dot].rest.nullable());
        for (known = only_empty_; !grammar_[dot].at_end() && !lookaheads_.is_complete(known);
             dot = after(dot))
            known = lookaheads_.joined(known, settings_.first[grammar_[dot].symbol], budget_);
        return known;
    }

    // All the productions of a symbol have one look-ahead, so it is worked out for the symbol.
    std::vector<LrItem> closure_of(std::vector<LrItem> items) {
        std::vector<SymbolId> symbols;
        std::vector<SymbolId> widened;
        const auto predict = [&](LrItem item) {
            const SymbolId symbol = grammar_[item.dot].symbol;
            if (grammar_[item.dot].at_end() || is_leaf(symbol)) return;
            budget_.spend();
            const AheadSet next =
                settings_.has_lookahead
                    ? lookaheads_.joined(first_from(after(item.dot)), item.ahead, budget_)
                    : anything_;
            const AheadSet before = predicted_[symbol];
            predicted_[symbol] = lookaheads_.united(before, next);
            pay_for_large_sets();
            if (predicted_[symbol] == before) return;
            if (before == AheadSet::none) symbols.push_back(symbol);
            widened.push_back(symbol);
        };
        for (const LrItem item : items) predict(item);
        while (!widened.empty() && !budget_.is_spent()) {
            const SymbolId symbol = widened.back();
            widened.pop_back();
            for (const Dot production : grammar_[symbol].productions)
                predict({production, predicted_[symbol]});
        }
        for (const SymbolId symbol : symbols) {
            const AheadSet ahead = std::exchange(predicted_[symbol], AheadSet::none);
            for (const Dot production : grammar_[symbol].productions)
                items.push_back({production, ahead});
        }
        budget_.spend(2 * items.size());
        return items;
    }

    std::vector<LrItem> actors_among(const std::vector<LrItem>& items) {
        std::vector<LrItem> actors;
        for (const auto [dot, ahead] : items) {
            if (grammar_[dot].at_end()) {
                actors.push_back({dot, unless_barred(grammar_, dot, ahead, lookaheads_)});
            } else if (is_leaf(grammar_[dot].symbol)) {
                actors.push_back({dot, lookaheads_.joined(first_from(dot), ahead, budget_)});
            }
            pay_for_large_sets();
        }
        return actors;
    }

    std::vector<LrMove> moves_from(const std::vector<LrItem>& items) {
        std::vector<std::pair<LrLabel, LrItem>> advanced;
        advanced.reserve(items.size());
        for (const auto [dot, ahead] : items) {
            const DottedRule& dotted = grammar_[dot];
            if (dotted.at_end()) continue;
            if (!grammar_[dotted.symbol].is_terminal) {
                advanced.push_back({static_cast<LrLabel>(dotted.symbol), {after(dot), ahead}});
                continue;
            }
            for (const TokenId token : dotted.rest.first.members())
                advanced.push_back({label_of(grammar_, token), {after(dot), ahead}});
        }
        std::ranges::sort(advanced);
        std::vector<LrMove> moves;
        std::vector<LrItem> kernel;
        for (std::size_t i = 0; i < advanced.size(); ++i) {
            kernel.push_back(advanced[i].second);
            if (i + 1 < advanced.size() && advanced[i + 1].first == advanced[i].first) continue;
            moves.push_back({advanced[i].first, state_for(kernel)});
            kernel.clear();
        }
        return moves;
    }

    LrStateId state_for(const std::vector<LrItem>& kernel) {
        const auto [entry, is_new] = ids_.try_emplace(kernel);
        if (is_new) entry->second = states_.add({.kernel = kernel});
        return entry->second;
    }

    const FlatGrammar& grammar_;
    const LrSettings& settings_;
    Lookaheads& lookaheads_;
    Budget& budget_;
    std::size_t strings_paid_for_ = lookaheads_.strings_in_large_sets();
    AheadSet only_empty_;
    AheadSet anything_ = AheadSet::none;      // what every item has in LR(0)
    IdVector<SymbolId, AheadSet> predicted_;  // none, between closures
    IdVector<Dot, AheadSet> rests_;
    std::unordered_map<std::vector<LrItem>, LrStateId, KernelHash> ids_;
    LrStates states_;
};

}  // namespace

std::optional<LrStates> build_lr(const FlatGrammar& grammar, const LrSettings& settings,
                                 Lookaheads& lookaheads, Budget& budget) {
    return LrBuilder(grammar, settings, lookaheads, budget).build();
}

AheadSet unless_barred(const FlatGrammar& grammar, Dot end, AheadSet strings,
                       Lookaheads& lookaheads) {
    const SymbolId owner = grammar[end].owner;
    if (owner == no_id<SymbolId>) return strings;
    const std::optional<TokenSet>& barred = grammar[owner].barred;
    if (!barred) return strings;
    std::vector<AheadId> allowed = lookaheads.members(strings);
    std::erase_if(allowed, [&](AheadId string) {
        const TokenId next = lookaheads.tokens_of(string).front();
        return index_of(next) < grammar.token_count() && barred->contains(next);
    });
    return lookaheads.set_of(std::move(allowed));
}

bool has_conflict(const FlatGrammar& grammar, const LrState& state, Lookaheads& lookaheads) {
    const auto reduces = [&](LrItem item) { return grammar[item.dot].at_end(); };
    if (state.actors.size() < 2 || std::ranges::none_of(state.actors, reduces)) return false;
    AheadSet taken = AheadSet::none;
    for (const LrItem item : state.actors) {
        if (!reduces(item)) taken = lookaheads.united(taken, item.ahead);
    }
    for (const LrItem item : state.actors) {
        if (!reduces(item)) continue;
        const std::size_t apart =
            lookaheads.members(taken).size() + lookaheads.members(item.ahead).size();
        taken = lookaheads.united(taken, item.ahead);
        if (lookaheads.members(taken).size() < apart) return true;
    }
    return false;
}

bool is_lr1(const FlatGrammar& grammar, SymbolId symbol, const TokenSet& followers,
            Budget& budget) {
    Lookaheads lookaheads(1);
    return build_lr(grammar,
                    {.start = symbol,
                     .followers = lookaheads.set_of(followers.members()),
                     .stops_at_conflict = true},
                    lookaheads, budget)
        .has_value();
}

}  // namespace grd
