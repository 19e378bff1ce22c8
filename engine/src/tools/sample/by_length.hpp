// Lists the different sentences of each length in turn.
//
// It keeps the strings of each symbol and of each rest of a production, but only those that fit
// into a sentence of the current length, and at most `most` of one length. Joining strings at one
// split loses none, so a length that has fewer than `most` sentences is complete.
#pragma once

#include <map>
#include <set>

#include "analysis/budget.hpp"
#include "tools/sample/sentence_generator.hpp"

namespace grd {

class SentencesByLength {
public:
    SentencesByLength(const FlatGrammar& grammar, const SentenceGenerator& sentence_generator,
                      const TokenSet& possible, std::size_t most, Budget& budget);

    // Those of length 0 at the first call, and one token longer at each call after it. Some are
    // missing if the budget is then spent.
    [[nodiscard]] const std::set<Sentence>& next();

private:
    struct Table {
        Length around = too_long;  // the fewest other tokens in a sentence
        std::map<std::size_t, std::set<Sentence>> strings;
    };
    struct Found {
        std::size_t table;
        const Sentence* string;
    };

    // The tables of the dots come first, and then those of the symbols.
    [[nodiscard]] std::size_t table_of(SymbolId symbol) const {
        return grammar_.dot_count() + index_of(symbol);
    }
    // Of the length that the table is at, less `shorter_by`.
    [[nodiscard]] const std::set<Sentence>& strings(std::size_t table, std::size_t for_table,
                                                    std::size_t shorter_by) const;
    // Returns false once the table takes no more.
    bool add(std::size_t table, const Sentence& head, const Sentence& tail);
    void join_head(Dot dot, const Sentence& head);
    void seed();
    void spread(const Found& found);

    const FlatGrammar& grammar_;
    const TokenSet& possible_;
    std::size_t most_;
    Budget& budget_;
    std::vector<Table> tables_;
    std::vector<Found> agenda_;
    std::size_t length_ = 0;
    std::set<Sentence> none_;
};

}  // namespace grd
