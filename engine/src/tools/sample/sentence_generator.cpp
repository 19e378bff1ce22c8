#include "tools/sample/sentence_generator.hpp"

#include <span>

namespace grd {
namespace {

void add_symbols(const FlatGrammar& grammar, Dot from, Dot to, std::vector<SymbolId>& symbols) {
    for (Dot dot = from; dot != to && !grammar[dot].at_end(); dot = after(dot))
        symbols.push_back(grammar[dot].symbol);
}

std::vector<SymbolId> symbols_from(const FlatGrammar& grammar, Dot from) {
    std::vector<SymbolId> symbols;
    add_symbols(grammar, from, no_id<Dot>, symbols);
    return symbols;
}

}  // namespace

SentenceGenerator::SentenceGenerator(const FlatGrammar& grammar, const TokenSet& possible,
                                     RandomSource& random)
    : grammar_(grammar),
      random_(random),
      contexts_(grammar, Contexts::Measure::before_and_after),
      longest_(grammar.symbol_count()),
      longest_texts_(grammar.dot_count()) {
    find_longest();
    for (const SymbolId symbol : grammar.symbols()) {
        for (const Dot production : grammar[symbol].productions)
            longest_texts_[production] = longest_text_of(production, possible);
    }
}

std::optional<Length> SentenceGenerator::longest_text_of(Dot production,
                                                         const TokenSet& possible) const {
    Length longest = 0;
    for (const SymbolId part : symbols_from(grammar_, production)) {
        if (grammar_[part].is_terminal && !grammar_[part].outlook.first.intersects(possible))
            return std::nullopt;
        longest = plus(longest, longest_[part]);
    }
    return longest;
}

// Symbols that call each other share a bound, and have none if a call has any text beside it.
void SentenceGenerator::find_longest() {
    const Components components = call_components(grammar_);
    std::vector<std::vector<SymbolId>> members(components.count());
    for (const SymbolId symbol : grammar_.symbols())
        members[components.of(index_of(symbol))].push_back(symbol);
    for (std::size_t component = 0; component < members.size(); ++component) {
        const auto is_member = [&](SymbolId symbol) {
            return components.of(index_of(symbol)) == component;
        };
        const auto has_text = [&](SymbolId symbol) {
            return !grammar_[symbol].outlook.first.empty();
        };
        Length most = grammar_[members[component][0]].is_terminal ? 1 : 0;
        for (const SymbolId member : members[component]) {
            for (const Dot production : grammar_[member].productions) {
                const std::vector<SymbolId> parts = symbols_from(grammar_, production);
                Length length = 0;
                for (const SymbolId part : parts) length = plus(length, longest_[part]);
                const bool grows = std::ranges::any_of(parts, is_member) &&
                                   std::ranges::count_if(parts, has_text) > 1;
                most = std::max(most, grows ? too_long : length);
            }
        }
        for (const SymbolId member : members[component]) longest_[member] = most;
    }
}

Length SentenceGenerator::room_in(SymbolId symbol) const {
    return longest_[symbol] - std::min(longest_[symbol], grammar_[symbol].outlook.shortest);
}

// Among those that fit, one that can use up the slack is likelier.
Dot SentenceGenerator::choose_production(SymbolId symbol, Length slack) {
    constexpr std::size_t weight_of_roomy = 8;
    const Length most = grammar_[symbol].outlook.shortest + slack;
    choices_.clear();
    work_ += grammar_[symbol].productions.size();
    for (const Dot production : grammar_[symbol].productions) {
        const std::optional<Length> longest = longest_texts_[production];
        if (longest && grammar_[production].rest.shortest <= most)
            choices_.insert(choices_.end(), *longest >= most ? weight_of_roomy : 1, production);
    }
    return choices_.empty() ? grammar_[symbol].shortest_production : random_.one_of(choices_);
}

// Slack is dealt out before any of it is used, or the first symbols would take it all. What a
// symbol leaves goes to the next.
void SentenceGenerator::append(const std::vector<SymbolId>& symbols, Length slack,
                               Sentence& sentence) {
    constexpr std::size_t steps_per_token = 100;
    std::vector<std::pair<SymbolId, Length>> pending;  // the next one last
    std::vector<std::size_t> takers;
    std::vector<SymbolId> next_parts;
    const auto deal = [&](const std::vector<SymbolId>& parts) {
        takers.clear();
        for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
            if (room_in(*part) > 0) takers.push_back(pending.size());
            pending.emplace_back(*part, 0);
        }
        while (slack > 0 && !takers.empty()) {
            const auto share = static_cast<Length>(random_.below(slack) + 1);
            pending[random_.one_of(takers)].second += share;
            slack -= share;
        }
    };
    // Cycles and empty rules take steps without giving text, so the steps are bounded too.
    std::size_t steps_left = steps_per_token * (slack + symbols.size() + 10);
    for (deal(symbols); !pending.empty();) {
        const auto [id, share] = pending.back();
        pending.pop_back();
        slack += share;
        const FlatSymbol& symbol = grammar_[id];
        if (symbol.is_terminal) {
            sentence.push_back(random_.one_of(symbol.outlook.first.members()));
        } else if (steps_left == 0) {
            grammar_.append_shortest(id, sentence);
        } else {
            --steps_left;
            const Dot production = choose_production(id, slack);
            slack -= grammar_[production].rest.shortest - symbol.outlook.shortest;
            next_parts.clear();
            add_symbols(grammar_, production, no_id<Dot>, next_parts);
            deal(next_parts);
        }
    }
}

Length SentenceGenerator::shortest_through(const Path& path) const {
    Length length = plus(around(grammar_[path.front()].owner), grammar_[path.back()].rest.shortest);
    for (const Dot use : std::span(path).first(path.size() - 1))
        length =
            plus(length, plus(grammar_[use].shortest_before, grammar_[after(use)].rest.shortest));
    return length;
}

Sentence SentenceGenerator::through(const Path& path, Length slack) {
    std::vector<SymbolId> symbols;
    for (const Dot dot : path) add_symbols(grammar_, grammar_[dot].production, dot, symbols);
    add_symbols(grammar_, path.back(), no_id<Dot>, symbols);
    for (std::size_t i = path.size() - 1; i-- > 0;)
        add_symbols(grammar_, after(path[i]), no_id<Dot>, symbols);
    const SymbolId top = grammar_[path.front()].owner;
    Sentence sentence = contexts_.before(top);
    append(symbols, slack, sentence);
    contexts_.append_after(top, sentence);
    work_ += sentence.size();
    return sentence;
}

Sentence SentenceGenerator::any(Length slack) {
    Sentence sentence;
    append({grammar_.start()}, slack, sentence);
    return sentence;
}

}  // namespace grd
