#include <algorithm>

#include "support/reference.hpp"

namespace grd::test {
namespace {

template <class Value>
bool widen(std::set<Value>& set, const std::set<Value>& by) {
    const std::size_t before = set.size();
    if (&set != &by) set.insert(by.begin(), by.end());
    return set.size() != before;
}

bool is_productive(const Alternate& items, const std::vector<bool>& productive) {
    return std::ranges::all_of(items,
                               [&](Symbol s) { return s.letter != 0 || productive[s.rule]; });
}

// Applies `step` to every productive alternate until it reports no change.
template <class Step>
void iterate(const PlainGrammar& grammar, const std::vector<bool>& productive, const Step& step) {
    for (bool changed = true; changed;) {
        changed = false;
        for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
            for (const Alternate& items : grammar[rule].alternates) {
                if (is_productive(items, productive)) changed |= step(rule, items);
            }
        }
    }
}

std::set<char> first_then(const ReferenceSets& sets, const Alternate& items, std::size_t from,
                          std::set<char> next) {
    for (std::size_t i = items.size(); i-- > from;) {
        if (items[i].letter != 0 || !sets.nullable[items[i].rule]) next.clear();
        widen(next, items[i].letter != 0 ? std::set{items[i].letter} : sets.first[items[i].rule]);
    }
    return next;
}

using Texts = std::set<std::string>;

// Each symbol from `from` on, and then `next`, cut at k letters.
Texts first_k_then(const std::vector<Texts>& first, const Alternate& items, std::size_t from,
                   Texts next, std::size_t k) {
    for (std::size_t i = items.size(); i-- > from;) {
        Texts joined;
        for (const std::string& head :
             items[i].letter != 0 ? Texts{{items[i].letter}} : first[items[i].rule]) {
            for (const std::string& tail : next) joined.insert((head + tail).substr(0, k));
        }
        next = std::move(joined);
    }
    return next;
}

// The strings of exactly `length` letters that the items from `from` on derive.
Texts strings_of(const std::vector<std::vector<Texts>>& by_length, const Alternate& items,
                 std::size_t from, std::size_t length) {
    if (from == items.size()) return length == 0 ? Texts{""} : Texts{};
    const Symbol symbol = items[from];
    const Texts letter{{symbol.letter}};
    Texts all;
    for (std::size_t head_length = 0; head_length <= length; ++head_length) {
        if (symbol.letter != 0 ? head_length != 1 : by_length[symbol.rule][head_length].empty())
            continue;
        for (const std::string& tail :
             strings_of(by_length, items, from + 1, length - head_length)) {
            for (const std::string& head :
                 symbol.letter != 0 ? letter : by_length[symbol.rule][head_length])
                all.insert(head + tail);
        }
    }
    return all;
}

}  // namespace

ReferenceLookahead::ReferenceLookahead(const PlainGrammar& grammar, std::size_t k)
    : first(grammar.size()), follow(grammar.size()) {
    const ReferenceSets sets(grammar);
    iterate(grammar, sets.productive, [&](std::size_t rule, const Alternate& items) {
        return widen(first[rule], first_k_then(first, items, 0, {""}, k));
    });
    if (sets.productive[0]) follow[0] = {"$"};
    iterate(grammar, sets.productive, [&](std::size_t rule, const Alternate& items) {
        bool changed = false;
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (items[i].letter == 0)
                changed |= widen(follow[items[i].rule],
                                 first_k_then(first, items, i + 1, follow[rule], k));
        }
        return changed;
    });
}

std::vector<Texts> reference_languages(const PlainGrammar& grammar, std::size_t longest) {
    std::vector<std::vector<Texts>> by_length(grammar.size(), std::vector<Texts>(longest + 1));
    std::vector<Texts> languages(grammar.size());
    for (std::size_t length = 0; length <= longest; ++length) {
        iterate(grammar, std::vector(grammar.size(), true),
                [&](std::size_t rule, const Alternate& items) {
                    return widen(by_length[rule][length], strings_of(by_length, items, 0, length));
                });
        for (std::size_t rule = 0; rule < grammar.size(); ++rule)
            widen(languages[rule], by_length[rule][length]);
    }
    return languages;
}

ReferenceSets::ReferenceSets(const PlainGrammar& grammar)
    : first(grammar.size()), follow(grammar.size()) {
    const ReferenceParser empty(grammar, "");
    const ReferenceParser anything(grammar, "", true);
    for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
        nullable.push_back(empty.derives(rule, 0, 0));
        productive.push_back(anything.derives(rule, 0, 0));
    }
    std::vector<std::set<std::size_t>> corners(grammar.size());
    iterate(grammar, productive, [&](std::size_t rule, const Alternate& items) {
        bool changed = widen(first[rule], first_then(*this, items, 0, {}));
        for (const Symbol symbol : items) {
            if (symbol.letter != 0) break;
            changed |= widen(corners[rule], {symbol.rule});
            changed |= widen(corners[rule], corners[symbol.rule]);
            if (!nullable[symbol.rule]) break;
        }
        return changed;
    });
    if (productive[0]) follow[0] = {'$'};
    iterate(grammar, productive, [&](std::size_t rule, const Alternate& items) {
        bool changed = false;
        for (std::size_t i = 0; i < items.size() && !follow[rule].empty(); ++i) {
            if (items[i].letter == 0)
                changed |=
                    widen(follow[items[i].rule], first_then(*this, items, i + 1, follow[rule]));
        }
        return changed;
    });
    for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
        reachable.push_back(!follow[rule].empty());
        left_recursive.push_back(corners[rule].contains(rule));
    }
}

PlainGrammar with_loops(const PlainGrammar& grammar) {
    const ReferenceSets sets(grammar);
    PlainGrammar looped = grammar;
    for (std::size_t rule = 0; rule < grammar.size(); ++rule) {
        PlainRule rest{.is_later_round = true};
        std::vector<Alternate> seeds;
        for (const Alternate& items : grammar[rule].alternates) {
            if (!is_productive(items, sets.productive)) continue;
            if (!grammar[rule].name.empty() && !items.empty() && items[0].letter == 0 &&
                items[0].rule == rule) {
                rest.alternates.emplace_back(items.begin() + 1, items.end());
            } else {
                seeds.push_back(items);
            }
        }
        if (!rest.alternates.empty()) {
            for (Alternate& items : seeds) items.push_back({0, looped.size()});
            for (Alternate& items : rest.alternates) items.push_back({0, looped.size()});
            rest.alternates.emplace_back();
            looped.push_back(std::move(rest));
        }
        looped[rule].alternates = std::move(seeds);
    }
    return looped;
}

std::optional<std::size_t> reference_production(const PlainGrammar& grammar,
                                                const ReferenceSets& sets, const std::string& input,
                                                std::size_t rule, std::size_t from) {
    const auto token_at = [&](std::size_t at) { return at < input.size() ? input[at] : '$'; };
    for (const Alternate& items : grammar[rule].alternates) {
        std::optional<std::size_t> at = from;
        for (const Symbol symbol : items) {
            if (!at) break;
            if (symbol.letter == 0) {
                at = reference_production(grammar, sets, input, symbol.rule, *at);
            } else {
                at = token_at(*at) == symbol.letter ? std::optional(*at + 1) : std::nullopt;
            }
        }
        if (at && sets.follow[rule].contains(token_at(*at))) return at;
    }
    return std::nullopt;
}

}  // namespace grd::test
