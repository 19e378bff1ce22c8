#include "analysis/determinism/pair_proofs.hpp"

namespace grd {

Pairs::Take Frontier::adder() {
    return [this](const Pair& pair, Read read) {
        if (seen_.entry(pair.key()).second) add_again(pair, read.is_guess || is_guessing_);
    };
}

Pair Frontier::take() {
    is_guessing_ = real_.empty();
    std::deque<Pair>& queue = is_guessing_ ? guessed_ : real_;
    const Pair pair = queue.front();
    queue.pop_front();
    return pair;
}

ExtensionProof::ExtensionProof(const FlatGrammar& grammar, const Extenders& extenders,
                               SymbolId symbol, TokenSet tokens, Precision precision, Budget budget)
    : grammar_(grammar),
      extenders_(extenders),
      open_(std::move(tokens)),
      budget_(budget),
      stacks_(grammar, precision.depth),
      pairs_(grammar, extenders, stacks_, budget_,
             {.extended_by = &open_, .closers = precision.closers, .is_symmetric = true}) {
    pairs_.open(symbol, StackId::empty, frontier_.adder());
}

void ExtensionProof::rule_in(StackId shorter, StackId longer) {
    if (stacks_[shorter].ends_freely) open_ -= *stacks_[longer].first;
    // If the shorter can end with a symbol that both are at, what extends that extends the whole.
    const SymbolId head = stacks_.head(longer);
    if (head != no_id<SymbolId> && head == stacks_.head(shorter) &&
        stacks_[stacks_.pop(shorter)].ends_freely)
        open_ -= extenders_[head];
}

void ExtensionProof::note_meeting(const Pair& pair, SymbolId inner, const Listeners& listeners) {
    if (!pairs_.lengths_can_differ(pair)) {
        const auto [entry, is_new] = stepped_over_.try_emplace(inner);
        entry->second.emplace_back(pair, frontier_.is_guessing());
        if (is_new) listeners.relies_on(inner);
    } else if (stacks_[stacks_.pop(pair.left)].ends_freely &&
               stacks_[stacks_.pop(pair.right)].ends_freely && covered_.insert(inner).second) {
        listeners.covers(inner);
    }
}

ExtensionProof::Failed ExtensionProof::advance(const Listeners& listeners, std::size_t most_steps) {
    budget_.cut_to(most_steps);
    Failed failed{open_, open_};
    const Pairs::Take add = frontier_.adder();
    while (is_due() && !open_.empty() && failed.doubtful == failed.tokens && !budget_.is_spent()) {
        const Pair pair = frontier_.take();
        rule_in(pair.left, pair.right);
        rule_in(pair.right, pair.left);
        if (!frontier_.is_guessing()) failed.doubtful = open_;
        if (pair.left == StackId::empty) continue;
        if (const SymbolId head = stacks_.head(pair.left); head != no_id<SymbolId> &&
                                                           head == stacks_.head(pair.right) &&
                                                           !grammar_[head].is_terminal)
            note_meeting(pair, head, listeners);
        pairs_.moves(pair, add);
    }
    if (budget_.is_spent()) open_.clear();
    failed.tokens -= open_;
    failed.doubtful -= open_;
    return failed;
}

void ExtensionProof::reconsider(SymbolId inner) {
    std::vector<std::pair<Pair, bool>>& pairs = stepped_over_[inner];
    budget_.spend(pairs.size() / 8);
    std::erase_if(pairs, [&](const std::pair<Pair, bool>& entry) {
        const bool was_wrong = pairs_.lengths_can_differ(entry.first);
        if (was_wrong) frontier_.add_again(entry.first, entry.second);
        return was_wrong;
    });
}

bool prove_unambiguous(const FlatGrammar& grammar, const Extenders& extenders, std::uint32_t depth,
                       Budget& budget) {
    Stacks stacks(grammar, depth);
    Pairs pairs(grammar, extenders, stacks, budget, {});
    Frontier frontier;
    const Pairs::Take add = frontier.adder();
    for (const SymbolId symbol : grammar.symbols()) {
        if (grammar[symbol].reachable) pairs.open(symbol, StackId::empty, add);
    }
    while (!frontier.empty() && !budget.is_spent()) {
        const Pair pair = frontier.take();
        if (pair.differed && stacks[pair.left].nullable() && stacks[pair.right].nullable())
            return false;
        pairs.moves(pair, add);
    }
    return !budget.is_spent();
}

}  // namespace grd
