#include "tools/sample/by_length.hpp"

namespace grd {

SentencesByLength::SentencesByLength(const FlatGrammar& grammar,
                                     const SentenceGenerator& sentence_generator,
                                     const TokenSet& possible, std::size_t most, Budget& budget)
    : grammar_(grammar), possible_(possible), most_(most), budget_(budget) {
    for (const Dot dot : grammar.dots()) {
        const DottedRule& dotted = grammar[dot];
        tables_.push_back(
            {dotted.owner == no_id<SymbolId>
                 ? too_long
                 : plus(sentence_generator.around(dotted.owner), dotted.shortest_before)});
    }
    for (const SymbolId symbol : grammar.symbols())
        tables_.push_back({sentence_generator.around(symbol)});
}

const std::set<Sentence>& SentencesByLength::strings(std::size_t table, std::size_t for_table,
                                                     std::size_t shorter_by) const {
    const std::size_t taken = tables_[for_table].around + shorter_by;
    const auto& known = tables_[table].strings;
    const auto found = taken > length_ ? known.end() : known.find(length_ - taken);
    return found == known.end() ? none_ : found->second;
}

bool SentencesByLength::add(std::size_t table, const Sentence& head, const Sentence& tail) {
    constexpr std::size_t tokens_per_step = 32;
    std::set<Sentence>& known = tables_[table].strings[head.size() + tail.size()];
    budget_.spend(1 + ((head.size() + tail.size()) / tokens_per_step));
    if (known.size() >= most_ || budget_.is_spent()) return false;
    Sentence whole = head;
    whole.insert(whole.end(), tail.begin(), tail.end());
    if (const auto [string, is_new] = known.insert(std::move(whole)); is_new)
        agenda_.push_back({table, &*string});
    return true;
}

void SentencesByLength::join_head(Dot dot, const Sentence& head) {
    for (const Sentence& tail : strings(index_of(after(dot)), index_of(dot), head.size())) {
        if (!add(index_of(dot), head, tail)) return;
    }
}

// Tokens, ends of productions, and all that can be joined from the strings of earlier lengths.
void SentencesByLength::seed() {
    constexpr std::size_t looks_per_step = 8;
    std::size_t looks = tables_.size();
    for (const Dot dot : grammar_.dots()) {
        const Length around = tables_[index_of(dot)].around;
        if (around > length_) continue;
        if (grammar_[dot].at_end()) {
            if (around == length_) add(index_of(dot), {}, {});
            continue;
        }
        for (const auto& [length, heads] : tables_[table_of(grammar_[dot].symbol)].strings) {
            ++looks;
            if (strings(index_of(after(dot)), index_of(dot), length).empty()) continue;
            for (const Sentence& head : heads) join_head(dot, head);
        }
    }
    for (const SymbolId symbol : grammar_.symbols()) {
        if (!grammar_[symbol].is_terminal || tables_[table_of(symbol)].around + 1 != length_)
            continue;
        for (const TokenId token : (grammar_[symbol].outlook.first & possible_).members())
            add(table_of(symbol), {token}, {});
    }
    budget_.spend(1 + (looks / looks_per_step));
}

void SentencesByLength::spread(const Found& found) {
    if (found.table >= grammar_.dot_count()) {
        const auto symbol = static_cast<SymbolId>(found.table - grammar_.dot_count());
        for (const Dot use : grammar_[symbol].uses) join_head(use, *found.string);
        return;
    }
    const DottedRule& dotted = grammar_[static_cast<Dot>(found.table)];
    if (index_of(dotted.production) == found.table) {
        add(table_of(dotted.owner), *found.string, {});
        return;
    }
    const std::size_t before = found.table - 1;
    const SymbolId symbol = grammar_[static_cast<Dot>(before)].symbol;
    for (const Sentence& head : strings(table_of(symbol), before, found.string->size())) {
        if (!add(before, head, *found.string)) return;
    }
}

const std::set<Sentence>& SentencesByLength::next() {
    seed();
    for (std::size_t i = 0; i < agenda_.size(); ++i) spread(Found(agenda_[i]));
    agenda_.clear();
    const std::size_t start = table_of(grammar_.start());
    const std::set<Sentence>& sentences = strings(start, start, 0);
    ++length_;
    return sentences;
}

}  // namespace grd
