#include "compile/lower/longest/heights.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <utility>
#include <vector>

namespace grd {
namespace {

// Brackets have small weights. Whatever grows past this is dropped, so nothing overflows.
constexpr std::int64_t heaviest = 100'000;

// A sum of tokens with factors, none of them 0.
using TokenSum = std::map<TokenId, std::int64_t>;

void add_multiple(TokenSum& sum, const TokenSum& other, std::int64_t factor) {
    for (const auto& [token, count] : other) {
        std::int64_t& own = sum[token];
        own = std::clamp(own + (factor * count), -heaviest, heaviest);
        if (own == 0) sum.erase(token);
    }
}

std::vector<SymbolId> symbols_used_by(const FlatGrammar& grammar, SymbolId root) {
    IdVector<SymbolId, bool> is_seen(grammar.symbol_count());
    std::vector<SymbolId> found{root};
    is_seen[root] = true;
    for (std::size_t next = 0; next < found.size(); ++next) {
        for (const Dot production : grammar[found[next]].productions) {
            for (Dot dot = production; !grammar[dot].at_end(); dot = after(dot)) {
                const SymbolId symbol = grammar[dot].symbol;
                if (!is_seen[symbol]) found.push_back(symbol);
                is_seen[symbol] = true;
            }
        }
    }
    return found;
}

// The tokens of a shortest match of each symbol.
class ShortestMatches {
public:
    ShortestMatches(const FlatGrammar& grammar, const std::vector<SymbolId>& symbols)
        : grammar_(grammar), sums_(grammar.symbol_count()) {
        IdVector<SymbolId, bool> is_open(grammar.symbol_count());
        std::vector<std::pair<SymbolId, bool>> pending;  // and whether its parts are done
        pending.reserve(symbols.size());
        for (const SymbolId symbol : symbols) pending.emplace_back(symbol, false);
        while (!pending.empty()) {
            const auto [symbol, has_parts] = pending.back();
            pending.pop_back();
            const Dot shortest = grammar[symbol].shortest_production;
            if (grammar[symbol].is_terminal && !grammar[symbol].outlook.first.empty())
                sums_[symbol] = {{grammar[symbol].outlook.first.lowest(), 1}};
            if (has_parts) sums_[symbol] = of(shortest);
            if (shortest == no_id<Dot> || is_open[symbol]) continue;
            is_open[symbol] = true;
            pending.emplace_back(symbol, true);
            for (Dot dot = shortest; !grammar[dot].at_end(); dot = after(dot))
                pending.emplace_back(grammar[dot].symbol, false);
        }
    }

    [[nodiscard]] const TokenSum& of(SymbolId symbol) const { return sums_[symbol]; }
    [[nodiscard]] TokenSum of(Dot production) const {
        TokenSum sum;
        for (Dot dot = production; !grammar_[dot].at_end(); dot = after(dot))
            add_multiple(sum, sums_[grammar_[dot].symbol], 1);
        return sum;
    }

private:
    const FlatGrammar& grammar_;
    IdVector<SymbolId, TokenSum> sums_;
};

// One step of Gaussian elimination: keeps the combinations that give `equation` the height 0.
void narrow_basis(std::vector<TokenSum>& basis, const TokenSum& equation) {
    std::optional<std::pair<TokenSum, std::int64_t>> pivot;
    for (TokenSum& vector : basis) {
        std::int64_t height = 0;
        for (const auto& [token, count] : equation) {
            if (const auto weight = vector.find(token); weight != vector.end())
                height = std::clamp(height + (weight->second * count), -heaviest, heaviest);
        }
        if (height == 0) continue;
        const TokenSum old = std::exchange(vector, {});
        if (!pivot) {
            pivot = {old, height};
            continue;
        }
        add_multiple(vector, old, pivot->second);
        add_multiple(vector, pivot->first, -height);
    }
    std::erase_if(basis, [](const TokenSum& vector) { return vector.empty(); });
}

class HeightTest {
public:
    HeightTest(const FlatGrammar& grammar, SymbolId root)
        : grammar_(grammar),
          root_(root),
          symbols_(symbols_used_by(grammar, root)),
          shortest_(grammar, symbols_) {}

    [[nodiscard]] std::vector<TokenSum> basis() const {
        std::vector<TokenSum> vectors;
        TokenSet used = grammar_.no_tokens();
        for (const SymbolId symbol : symbols_) used |= grammar_[symbol].outlook.first;
        for (const TokenId token : used.members()) vectors.push_back({{token, 1}});
        const auto equate = [&](TokenSum match, SymbolId symbol) {
            add_multiple(match, shortest_.of(symbol), -1);
            if (!match.empty()) narrow_basis(vectors, match);
        };
        narrow_basis(vectors, shortest_.of(root_));
        for (const SymbolId symbol : symbols_) {
            for (const Dot production : grammar_[symbol].productions)
                equate(shortest_.of(production), symbol);
            if (!grammar_[symbol].is_terminal) continue;
            for (const TokenId token : grammar_[symbol].outlook.first.members())
                equate({{token, 1}}, symbol);
        }
        return vectors;
    }

    // It trusts nothing that went before: the heights that it guesses must fit every production.
    [[nodiscard]] std::optional<IdVector<Dot, bool>> inner_dots(const TokenWeights& weights) const {
        IdVector<SymbolId, std::int64_t> heights(grammar_.symbol_count());
        for (const SymbolId symbol : symbols_) {
            for (const auto& [token, count] : shortest_.of(symbol))
                heights[symbol] =
                    std::clamp(heights[symbol] + (weights[token] * count), -heaviest, heaviest);
        }
        if (heights[root_] != 0) return std::nullopt;
        IdVector<Dot, bool> is_inner(grammar_.dot_count());
        for (const SymbolId symbol : symbols_) {
            const FlatSymbol& own = grammar_[symbol];
            const auto differs = [&](TokenId token) { return weights[token] != heights[symbol]; };
            if (own.is_terminal && std::ranges::any_of(own.outlook.first.members(), differs))
                return std::nullopt;
            for (const Dot production : own.productions) {
                std::int64_t rest = heights[symbol];
                for (Dot dot = production; rest <= 0 && !grammar_[dot].at_end(); dot = after(dot)) {
                    is_inner[dot] = rest < 0;
                    rest -= heights[grammar_[dot].symbol];
                }
                if (rest != 0) return std::nullopt;
            }
        }
        return is_inner;
    }

private:
    const FlatGrammar& grammar_;
    SymbolId root_;
    std::vector<SymbolId> symbols_;
    ShortestMatches shortest_;
};

}  // namespace

// A sum of good weights is good.
TokenWeights find_bracket_weights(const FlatGrammar& grammar, SymbolId root) {
    const HeightTest test(grammar, root);
    TokenWeights sum(grammar.token_count());
    for (const TokenSum& vector : test.basis()) {
        for (const std::int64_t sign : {1, -1}) {
            TokenWeights weights(grammar.token_count());
            for (const auto& [token, weight] : vector) weights[token] = sign * weight;
            if (!test.inner_dots(weights)) continue;
            for (const auto& [token, weight] : vector) sum[token] += sign * weight;
            break;
        }
    }
    return sum;
}

std::optional<IdVector<Dot, bool>> dots_in_brackets(const FlatGrammar& grammar, SymbolId root,
                                                    const TokenWeights& weights) {
    return HeightTest(grammar, root).inner_dots(weights);
}

}  // namespace grd
