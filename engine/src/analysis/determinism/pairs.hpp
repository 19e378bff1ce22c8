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

// For the place of a token that opens a balanced pair, the place of the one that closes it.
using Closers = IdVector<Dot, Dot>;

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
    bool is_guess = false;  // real derivations may have no such move
};

class Pairs {
public:
    struct Question {
        const TokenSet* extended_by = nullptr;  // null asks about ambiguity
        // Skip the pairs in which the two take different lengths for a symbol that both must go
        // on after. The search is then incomplete, and much smaller.
        bool hasty = false;
        // With these, the two pass from an opener to its closer, whatever is between.
        const Closers* closers = nullptr;
        // Either may be the one that ends first, so a pair stands for its mirror image too.
        bool is_symmetric = false;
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

    // Whether the two, which are at one symbol, may take matches of different lengths for it.
    [[nodiscard]] bool lengths_can_differ(const Pair& pair);

private:
    struct Side {
        Pair pair;
        bool is_left;

        [[nodiscard]] Pair with(StackId next) const {
            return is_left ? Pair{next, pair.right, pair.differed}
                           : Pair{pair.left, next, pair.differed};
        }
    };

    void offer(const Pair& pair, Read read, const Take& take);
    [[nodiscard]] bool can_answer(StackId shorter, StackId longer) const;
    void read_token(const Pair& pair, const Take& take);
    void take_exits(const Side& side, const Take& take);
    void tell_new_exits(const Take& take);
    void step_over_both(const Pair& pair, const Take& take);
    void expand(const Pair& pair, bool is_left, const Take& take);

    const FlatGrammar& grammar_;
    const Extenders& extenders_;
    Stacks& stacks_;
    Budget& budget_;
    Question question_;

    IdVector<BottomId, std::vector<Side>> waiting_;  // for exits that are found later
    std::size_t exits_told_ = 0;
};

}  // namespace grd
