// Proves that no pair of derivations answers a question of pairs.hpp, by visiting all the pairs.
//
// Stacks are cut to a bounded depth, which makes the pairs finitely many and adds only false ones.
// So finding no answer is a proof, and finding one proves nothing. The approach is that of Schmitz,
// "Conservative Ambiguity Detection in Context-Free Grammars". A budget bounds the cost.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "analysis/determinism/pairs.hpp"

namespace grd {

// The pairs still to visit; none comes twice. Those that were reached with no guess come first.
class Frontier {
public:
    [[nodiscard]] Pairs::Take adder();
    void add_again(const Pair& pair, bool is_guessed) {
        (is_guessed ? guessed_ : real_).push_back(pair);
    }
    [[nodiscard]] bool empty() const { return real_.empty() && guessed_.empty(); }
    Pair take();
    // Whether there was a guess on the way to the pair that was taken last.
    [[nodiscard]] bool is_guessing() const { return is_guessing_; }

private:
    KeyMap<bool> seen_;
    std::deque<Pair> real_;
    std::deque<Pair> guessed_;
    bool is_guessing_ = false;
};

// The proof that some tokens do not extend a match of a symbol, provided that `extenders` is right
// for every match inside it. When `extenders` grows, the proof goes on from where it relied on
// that.
class ExtensionProof {
public:
    // How finely the pairs are told apart.
    struct Precision {
        std::uint32_t depth;
        const Closers* closers = nullptr;  // as in Pairs::Question
    };
    // The tokens for which the proof has failed.
    struct Failed {
        TokenSet tokens;
        TokenSet doubtful;  // those of them that a finer proof might rule out
    };

    ExtensionProof(const FlatGrammar& grammar, const Extenders& extenders, SymbolId symbol,
                   TokenSet tokens, Precision precision, Budget budget);
    ExtensionProof(const ExtensionProof&) = delete;
    ExtensionProof& operator=(const ExtensionProof&) = delete;
    ~ExtensionProof() = default;

    // Each is told of a symbol once.
    struct Listeners {
        std::function<void(SymbolId)> relies_on;  // the proof steps over it
        // The proof looks into it where the whole can end with it, and so holds for it too.
        std::function<void(SymbolId)> covers;
    };

    // Visits the pairs that are due, but pauses when a token fails beyond doubt.
    // If that takes more than `most_steps`, or than are left, all the tokens fail.
    [[nodiscard]] Failed advance(const Listeners& listeners, std::size_t most_steps);
    void give_up(const TokenSet& tokens) { open_ -= tokens; }
    // The extenders of the symbol have grown.
    void reconsider(SymbolId inner);
    [[nodiscard]] bool is_due() const { return !frontier_.empty(); }

private:
    void rule_in(StackId shorter, StackId longer);
    void note_meeting(const Pair& pair, SymbolId inner, const Listeners& listeners);

    const FlatGrammar& grammar_;
    const Extenders& extenders_;
    TokenSet open_;  // the question narrows as tokens fail
    Budget budget_;
    Stacks stacks_;
    Pairs pairs_;
    Frontier frontier_;
    // The pairs that passed a symbol without looking into it, and whether they were guessed.
    std::map<SymbolId, std::vector<std::pair<Pair, bool>>> stepped_over_;
    std::set<SymbolId> covered_;
};

[[nodiscard]] bool prove_unambiguous(const FlatGrammar& grammar, const Extenders& extenders,
                                     std::uint32_t depth, Budget& budget);

}  // namespace grd
