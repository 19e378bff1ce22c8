#include "analysis/sets/lookahead.hpp"

#include <map>

namespace grd {
namespace {

class LookaheadFinder {
public:
    LookaheadFinder(const FlatGrammar& grammar, std::size_t k, const Limit& strings,
                    std::size_t weight)
        : grammar_(grammar),
          k_(k),
          limit_(strings),
          weight_(weight),
          order_(call_components(grammar)),
          sets_{IdVector<SymbolId, Sentences>(grammar.symbol_count()),
                IdVector<SymbolId, Sentences>(grammar.symbol_count())} {}

    Lookahead find() {
        find_first();
        find_follow();
        formed_ = 0;
        find_clash();
        return std::move(sets_);
    }

    IdVector<SymbolId, Sentences> only_first() {
        find_first();
        return std::move(sets_.first);
    }

private:
    void find_clash() {
        for (const SymbolId symbol : grammar_.symbols()) {
            if (grammar_[symbol].productions.size() < 2) continue;
            Sentences taken;
            for (const Dot production : grammar_[symbol].productions) {
                Sentences next = joined(first_of_rest(production), sets_.follow[symbol]);
                taken.merge(next);
                if (next.empty()) continue;
                sets_.clash = {symbol, *next.begin()};
                return;
            }
        }
    }
    // Heckmann's operation "o": each head followed by each tail, cut at k tokens.
    Sentences joined(const Sentences& heads, const Sentences& tails) {
        Sentences all;
        std::map<std::size_t, Sentences> cut_tails;  // by the room that a head leaves
        for (const Sentence& head : heads) {
            const std::size_t room = k_ - head.size();
            const auto [entry, is_new] = cut_tails.try_emplace(room);
            if (is_new && room == 0 && !tails.empty()) entry->second.emplace();
            for (auto tail = tails.begin(); is_new && room > 0 && tail != tails.end(); ++tail) {
                entry->second.emplace_hint(entry->second.end(), tail->data(),
                                           tail->data() + std::min(room, tail->size()));
            }
            limit_.check(formed_ += weight_ * entry->second.size());
            for (const Sentence& tail : entry->second) {
                Sentence whole = head;
                whole.insert(whole.end(), tail.begin(), tail.end());
                all.insert(all.end(), std::move(whole));
            }
        }
        return all;
    }

    Sentences first_of_rest(Dot dot) {
        Sentences found{{}};
        for (; !grammar_[dot].at_end(); dot = after(dot))
            found = joined(found, sets_.first[grammar_[dot].symbol]);
        return found;
    }

    void find_first() {
        IdVector<SymbolId, std::vector<Dot>> users(grammar_.symbol_count());
        std::set<std::pair<std::size_t, Dot>> pending;  // callees first
        const auto schedule = [&](Dot production) {
            pending.emplace(order_.of(index_of(grammar_[production].owner)), production);
        };
        for (const SymbolId symbol : grammar_.symbols()) {
            for (const TokenId token : grammar_[symbol].outlook.first.members()) {
                if (grammar_[symbol].is_terminal) sets_.first[symbol].insert({token});
            }
            for (const Dot production : grammar_[symbol].productions) {
                schedule(production);
                for (Dot dot = production; !grammar_[dot].at_end(); dot = after(dot)) {
                    users[grammar_[dot].symbol].push_back(production);
                }
            }
        }
        // Sweeps in order, so that each production sees as much as possible each time.
        for (auto next = pending.begin(); !pending.empty();) {
            if (next == pending.end() || next->first != pending.begin()->first)
                next = pending.begin();
            const auto current = pending.extract(next).value();
            Sentences& first = sets_.first[grammar_[current.second].owner];
            const std::size_t before = first.size();
            first.merge(first_of_rest(current.second));
            if (first.size() > before)
                std::ranges::for_each(users[grammar_[current.second].owner], schedule);
            next = pending.upper_bound(current);
        }
    }

    // Only the strings that are new to a symbol are passed down its productions.
    void find_follow() {
        std::map<SymbolId, Sentences> fresh;
        std::map<Dot, Sentences> open_heads;  // the strings after a use that are shorter than k
        if (grammar_[grammar_.start()].reachable)
            fresh[grammar_.start()] = sets_.follow[grammar_.start()] = {{end_of_input}};
        const auto widen = [&](SymbolId symbol, const Sentences& strings) {
            for (const Sentence& string : strings) {
                if (sets_.follow[symbol].insert(string).second) fresh[symbol].insert(string);
            }
        };
        while (!fresh.empty()) {
            const auto owner = fresh.extract(fresh.begin());
            for (const Dot production : grammar_[owner.key()].productions) {
                for (Dot use = production; !grammar_[use].at_end(); use = after(use)) {
                    if (grammar_[grammar_[use].symbol].is_terminal) continue;
                    const auto [heads, is_new] = open_heads.try_emplace(use);
                    if (is_new) heads->second = first_of_rest(after(use));
                    widen(grammar_[use].symbol, joined(heads->second, owner.mapped()));
                    if (is_new)
                        std::erase_if(heads->second,
                                      [&](const Sentence& head) { return head.size() == k_; });
                }
            }
        }
    }

    const FlatGrammar& grammar_;
    std::size_t k_;
    const Limit& limit_;
    std::size_t weight_;
    Components order_;
    Lookahead sets_;
    std::size_t formed_ = 0;
};

}  // namespace

Lookahead find_lookahead(const FlatGrammar& grammar, std::size_t k, const Limit& strings) {
    return LookaheadFinder(grammar, k, strings, 1).find();
}

IdVector<SymbolId, Sentences> find_first_k(const FlatGrammar& grammar, std::size_t k,
                                           const Limit& limit, std::size_t weight) {
    return LookaheadFinder(grammar, k, limit, weight).only_first();
}

}  // namespace grd
