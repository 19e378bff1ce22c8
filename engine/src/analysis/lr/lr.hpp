// Knuth's canonical LR(k) construction, as section 3 of Korenjak's "A Practical Method for
// Constructing LR(k) Processors" gives it. It serves both the proofs and `grdp table`.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "analysis/lr/lr_lookaheads.hpp"

namespace grd {

struct LrItem {
    Dot dot{};
    AheadSet ahead{};

    friend auto operator<=>(LrItem, LrItem) = default;
};

// What a state can have on the stack after it. The symbols that are no terminals keep their
// numbers, and the tokens follow. Two terminals can share a token, so shifts go by token.
enum class LrLabel : std::uint32_t {};

[[nodiscard]] inline LrLabel label_of(const FlatGrammar& grammar, TokenId token) {
    return static_cast<LrLabel>(grammar.symbol_count() + index_of(token));
}

// Nothing if the label is a symbol.
[[nodiscard]] inline std::optional<TokenId> token_of(const FlatGrammar& grammar, LrLabel label) {
    if (index_of(label) < grammar.symbol_count()) return std::nullopt;
    return static_cast<TokenId>(index_of(label) - grammar.symbol_count());
}

enum class LrStateId : std::uint32_t {};

struct LrMove {
    LrLabel label{};
    LrStateId target{};
};

struct LrState {
    std::vector<LrItem> kernel;
    // The items that act, each with the strings that it acts on: those before a terminal shift, and
    // those at the end reduce. Reducing a production that has no owner is accepting.
    std::vector<LrItem> actors;
    std::vector<LrMove> moves;  // sorted by label
};

using LrStates = IdVector<LrStateId, LrState>;

struct LrSettings {
    SymbolId start{};
    AheadSet followers{};  // the strings on which it is accepted
    bool has_lookahead = true;
    bool stops_at_conflict = false;
    // FIRST_k of each symbol. Left empty, it is the grammar's own FIRST_1.
    IdVector<SymbolId, AheadSet> first;
    // Rules that are taken for terminals, as in one of Korenjak's parts.
    std::set<SymbolId> opaque;
};

// Nothing if the budget runs out, or if it stops at a conflict.
[[nodiscard]] std::optional<LrStates> build_lr(const FlatGrammar& grammar,
                                               const LrSettings& settings, Lookaheads& lookaheads,
                                               Budget& budget);

// The strings on which the production that ends at `end` may be reduced, if it is a guard's.
[[nodiscard]] AheadSet unless_barred(const FlatGrammar& grammar, Dot end, AheadSet strings,
                                     Lookaheads& lookaheads);

[[nodiscard]] bool has_conflict(const FlatGrammar& grammar, const LrState& state,
                                Lookaheads& lookaheads);

// Whether the symbol, with one of `followers` after it, has no LR(1) conflict; false also if the
// budget runs out. Then it is unambiguous, and none of `followers` extends a match of it: the
// parser would have both to accept and to go on.
[[nodiscard]] bool is_lr1(const FlatGrammar& grammar, SymbolId symbol, const TokenSet& followers,
                          Budget& budget);

[[nodiscard]] inline bool is_lr1_grammar(const FlatGrammar& grammar, Budget budget) {
    TokenSet end = grammar.no_tokens();
    end.insert(end_of_input);
    return is_lr1(grammar, grammar.start(), end, budget);
}

}  // namespace grd
