// The reduced grammar in plain BNF, for the proofs and searches. Each bracket becomes symbols of
// its own, in such a way that derivations correspond one to one. A repeat count of n costs
// O(log n) symbols.
#pragma once

#include "analysis/sets/phrases.hpp"

namespace grd {

enum class SymbolId : std::uint32_t {};
// A place in a production. The next place has the next number.
enum class Dot : std::uint32_t {};

[[nodiscard]] inline Dot after(Dot dot) {
    return static_cast<Dot>(index_of(dot) + 1);
}

using Sentence = std::vector<TokenId>;

// A number of tokens. Sums stop at `too_long`, past which no string is ever written out.
using Length = std::uint32_t;
inline constexpr Length too_long = 100'000;

[[nodiscard]] inline Length plus(Length a, Length b) {
    return std::min(a + b, too_long);
}

// What a string of symbols can begin with, and how short it can be.
struct Outlook {
    TokenSet first;
    Length shortest = 0;

    [[nodiscard]] bool nullable() const { return shortest == 0; }
};

struct DottedRule {
    SymbolId symbol = no_id<SymbolId>;  // the one after the dot; none at the end
    SymbolId owner = no_id<SymbolId>;
    NodeId node{};  // the item that the symbol stands for
    Dot production{};
    Length shortest_before = 0;
    Outlook rest;
    bool ends_freely = true;           // the rest can be empty, and no guard has a say in that
    std::uint32_t chain = 0;           // at the start of a whole alternate, as in Annotations
    NodeId alternate = no_id<NodeId>;  // at the start of a production that stands for one

    [[nodiscard]] bool at_end() const { return symbol == no_id<SymbolId>; }
};

struct FlatSymbol {
    bool is_terminal = false;
    bool is_later_rounds = false;  // of a loop; the others stand for whole phrases
    bool reachable = false;
    bool is_empty_by_guard = false;  // it can be empty, but not before every token
    NodeId node{};
    std::vector<Dot> productions;
    std::vector<Dot> uses;  // in reachable productions
    Dot alone{};            // starts a production of this symbol only, which has no owner
    Outlook outlook;
    Dot shortest_production = no_id<Dot>;
    // The same, past any chain of unit productions, so that a text costs its length to write.
    Dot shortest_text = no_id<Dot>;
    TokenSet follow;
    // Higher than the rank of any symbol that this one can begin with, left recursion aside.
    std::size_t rank = 0;
    std::optional<TokenSet> barred;  // of a guard, which only terminals rank below
};

class FlatGrammar {
public:
    // Loops become right recursion, and direct left recursion becomes such a loop or stays as it is
    // written. For LR tables it stays, and the plain loops become left recursion too.
    enum class Loops : std::uint8_t { for_left_recursion, as_written, to_the_left };

    // What stands for a permutation.
    enum class Orders : std::uint8_t {
        // A repeat of its members. Every FOLLOW set then holds the one that a parse uses, as a
        // proof of production mode needs.
        as_repeat,
        // A symbol for each set of members, or that repeat if there are too many.
        all_or_more,
        // The same, or else only some of the orders, so that every sentence is a real one.
        all_or_fewer,
    };

    // With a `horizon`, a count has at most that many optional rounds. That changes the language,
    // but nothing that a look-ahead of so many tokens can see.
    FlatGrammar(const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
                Loops recursion, std::optional<std::size_t> horizon = {},
                Orders orders = Orders::all_or_more);

    [[nodiscard]] const FlatSymbol& operator[](SymbolId symbol) const { return symbols_[symbol]; }
    [[nodiscard]] const DottedRule& operator[](Dot dot) const { return dotted_rules_[dot]; }
    [[nodiscard]] IdRange<SymbolId> symbols() const { return symbols_.ids(); }
    [[nodiscard]] std::size_t symbol_count() const { return symbols_.size(); }
    [[nodiscard]] IdRange<Dot> dots() const { return dotted_rules_.ids(); }
    [[nodiscard]] std::size_t dot_count() const { return dotted_rules_.size(); }
    [[nodiscard]] std::size_t token_count() const { return token_count_; }
    [[nodiscard]] SymbolId start() const { return start_; }
    [[nodiscard]] TokenSet no_tokens() const { return no_tokens_; }

    // The permutations that have more sentences here than in the grammar, or fewer.
    [[nodiscard]] const std::vector<SymbolId>& inexact() const { return inexact_; }

    // A phrase's symbol has the phrase's number.
    [[nodiscard]] static SymbolId symbol_of(PhraseId phrase) {
        return static_cast<SymbolId>(phrase);
    }
    // Where the phrase chooses among its extensions, and may stop if it ever may.
    [[nodiscard]] SymbolId extension_of(PhraseId phrase) const { return extensions_[phrase]; }

    // Append a shortest string, which must be below `too_long`.
    void append_shortest(SymbolId symbol, Sentence& sentence) const;
    void append_shortest(Dot from, Dot to, Sentence& sentence) const;
    void append_shortest_rest(Dot from, Sentence& sentence) const {
        append_shortest(from, no_id<Dot>, sentence);
    }

private:
    friend class Flattener;

    void find_shortest();
    void find_first();
    void find_follow();
    void apply_guards(const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
                      Loops recursion);

    IdVector<SymbolId, FlatSymbol> symbols_;
    IdVector<Dot, DottedRule> dotted_rules_;
    IdVector<PhraseId, SymbolId> extensions_;
    std::vector<SymbolId> inexact_;
    SymbolId start_;
    TokenSet no_tokens_;
    std::size_t token_count_;
};

// Of the graph in which each symbol leads to those in its productions.
[[nodiscard]] Components call_components(const FlatGrammar& grammar);

}  // namespace grd
