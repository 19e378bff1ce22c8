// Derives random sentences, as tokens, within a given length.
//
// A derivation starts with some *slack*: the tokens that it may have beyond the shortest sentence.
// A production is chosen only if the slack pays for it, and what is left is shared among its
// symbols. So every derivation ends, and none has to be thrown away for being too long.
#pragma once

#include "analysis/sets/contexts.hpp"
#include "tools/sample/random_source.hpp"

namespace grd {

class SentenceGenerator {
public:
    // `possible` are the tokens that have a text.
    SentenceGenerator(const FlatGrammar& grammar, const TokenSet& possible, RandomSource& random);

    // `too_long` if there is no bound.
    [[nodiscard]] Length longest(SymbolId symbol) const { return longest_[symbol]; }
    // The fewest tokens that a sentence has around the symbol.
    [[nodiscard]] Length around(SymbolId symbol) const { return contexts_.length(symbol); }

    // A chain of productions, each of which is for a symbol in the one before. Every dot but the
    // last marks that symbol, and the last starts its production.
    using Path = std::vector<Dot>;
    // Of the shortest sentence whose derivation has the path.
    [[nodiscard]] Length shortest_through(const Path& path) const;
    // A sentence with the path, which is up to `slack` tokens longer than the shortest.
    [[nodiscard]] Sentence through(const Path& path, Length slack);
    [[nodiscard]] Sentence any(Length slack);
    // The productions looked at and the tokens given so far.
    [[nodiscard]] std::size_t work() const { return work_; }

private:
    void find_longest();
    [[nodiscard]] std::optional<Length> longest_text_of(Dot production,
                                                        const TokenSet& possible) const;
    [[nodiscard]] Length room_in(SymbolId symbol) const;
    [[nodiscard]] Dot choose_production(SymbolId symbol, Length slack);
    void append(const std::vector<SymbolId>& symbols, Length slack, Sentence& sentence);

    const FlatGrammar& grammar_;
    RandomSource& random_;
    Contexts contexts_;
    IdVector<SymbolId, Length> longest_;
    // By the start of a production: the same bound, or nothing if one of its tokens has no text.
    IdVector<Dot, std::optional<Length>> longest_texts_;
    std::vector<Dot> choices_;  // scratch
    std::size_t work_ = 0;
};

}  // namespace grd
