// Two leftmost derivations that read the same text. Both questions of `check` are about such pairs:
//
//   extension    can one end while the other goes on with one of some tokens?
//   ambiguity    can both end, having differed somewhere?
//
// Where both are about to derive the same symbol, they step over it together. That is all that can
// happen unless a match of the symbol can be extended by something that comes after it, so the
// pairs stay few, and nested brackets need no stack at all.
#pragma once

#include <functional>

#include "analysis/budget.hpp"
#include "analysis/determinism/stacks.hpp"

namespace grd {

// For each symbol, the tokens of its FOLLOW set that can extend a match of it, or more.
using Extenders = IdVector<SymbolId, TokenSet>;

struct Pair {
    StackId left{};  // the one that ends first
    StackId right{};
    bool differed = true;

    [[nodiscard]] std::uint64_t key() const {
        return key_of(left, (index_of(right) << 1U) | (differed ? 1U : 0U));
    }
};

// What both read on a move: a token, any match of a symbol, or nothing.
struct Read {
    SymbolId symbol = no_id<SymbolId>;
    TokenId token = end_of_input;
};

class Pairs {
public:
    struct Question {
        const TokenSet* extended_by = nullptr;  // null asks about ambiguity
        // Skip the pairs in which the two take different lengths for a symbol that both must go
        // on after. The search is then incomplete, and much smaller.
        bool hasty = false;
        // For forgotten stacks: the symbols in whose productions they may go on; null for all.
        const std::vector<bool>* scope = nullptr;
        SymbolId root = no_id<SymbolId>;  // after which a forgotten stack may end; none for any
    };
    using Take = std::function<void(const Pair&, Read)>;

    Pairs(const FlatGrammar& grammar, const Extenders& extenders, Stacks& stacks, Budget& budget,
          const Question& question)
        : grammar_(grammar),
          extenders_(extenders),
          stacks_(stacks),
          budget_(budget),
          question_(question) {}

    // The pairs in which both derive `symbol`, before `below`.
    void open(SymbolId symbol, StackId below, const Take& take);
    // The pairs one move on that could still answer the question.
    void moves(const Pair& pair, const Take& take);

    // The symbols whose extenders the moves so far relied on.
    [[nodiscard]] const std::vector<SymbolId>& relied_on() const { return relied_on_; }

private:
    void offer(const Pair& pair, Read read, const Take& take);
    void step_over_both(const Pair& pair, const Take& take);
    void expand(const Pair& pair, bool is_left, const Take& take);

    const FlatGrammar& grammar_;
    const Extenders& extenders_;
    Stacks& stacks_;
    Budget& budget_;
    Question question_;
    std::vector<SymbolId> relied_on_;
};

}  // namespace grd
