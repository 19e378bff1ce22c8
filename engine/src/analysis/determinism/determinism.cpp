// The extenders are found as a least fixed point: each symbol is examined on the assumption that
// those inside it have only the extenders found so far. That is sound, because a smallest extension
// that was missed would have only smaller ones inside it.
#include "analysis/determinism/determinism.hpp"

#include <set>

#include "analysis/determinism/outer_tokens.hpp"
#include "analysis/determinism/pair_proofs.hpp"
#include "analysis/lr/lr.hpp"
#include "support/sorted.hpp"

namespace grd {
namespace {

constexpr std::size_t steps_for_one_attempt = 20'000;

// For each phrase, the tokens of the ELL(1) conflicts in it and below it.
IdVector<PhraseId, TokenSet> contested_tokens(const Phrases& phrases,
                                              const std::vector<Conflict>& conflicts,
                                              const TokenSet& none) {
    Edges calls;
    for (const PhraseId id : phrases.ids()) {
        phrases[id].for_each_round([&](const Round& round) {
            for (const Step& step : round.steps) {
                if (!step.is_terminal()) calls.emplace_back(index_of(id), index_of(step.callee));
            }
        });
    }
    IdVector<PhraseId, TokenSet> contested(phrases.size(), none);
    for (const Conflict& conflict : conflicts) contested[conflict.phrase] |= conflict.tokens;
    unite_along(calls, contested);
    return contested;
}

class Prover {
public:
    Prover(const FlatGrammar& grammar, const Phrases& phrases,
           const std::vector<Conflict>& conflicts, Budget& budget)
        : grammar_(grammar),
          budget_(budget),
          order_(call_components(grammar)),
          candidates_(outer_tokens(grammar)),
          readers_(grammar.symbol_count()),
          proofs_{IdVector<PhraseId, Argument>(phrases.size()),
                  Extenders(grammar.symbol_count(), grammar.no_tokens())} {
        const IdVector<PhraseId, TokenSet> contested =
            contested_tokens(phrases, conflicts, grammar.no_tokens());
        for (const PhraseId id : phrases.ids()) {
            TokenSet& candidates = candidates_[FlatGrammar::symbol_of(id)];
            TokenSet follow = phrases[id].follow;
            follow.erase(end_of_input);
            Argument& argument = proofs_.arguments[id];
            argument = candidates.empty() ? Argument::outer_tokens : Argument::pairs;
            if (contested[id].empty()) argument = Argument::ell1_below;
            if (follow.empty())
                argument = phrases[id].reachable ? Argument::only_end_follows : Argument::unused;
            if (argument != Argument::pairs) candidates = grammar.no_tokens();
        }
        for (const SymbolId symbol : grammar.symbols()) schedule(symbol);
    }

    // Goes on until another phrase turns out not to be proved, and returns it.
    std::optional<PhraseId> next_failure() {
        while (!pending_.empty()) {
            const SymbolId symbol = pending_.extract(pending_.begin()).value().second;
            const TokenSet found = examine(symbol);
            if (found.empty()) continue;
            const auto phrase = static_cast<PhraseId>(symbol);
            const bool is_news = index_of(phrase) < proofs_.arguments.size() &&
                                 proofs_.arguments[phrase] != Argument::none;
            if (Budget attempt(budget_, steps_for_one_attempt);
                is_news && is_lr1(grammar_, symbol, found, attempt)) {
                candidates_[symbol] -= found;
                proofs_.arguments[phrase] = Argument::lr1;
                continue;
            }
            candidates_[symbol] -= found;
            proofs_.extenders[symbol] |= found;
            for (const SymbolId reader : std::exchange(readers_[symbol], {})) schedule(reader);
            if (is_news) {
                proofs_.arguments[phrase] = Argument::none;
                return phrase;
            }
        }
        return std::nullopt;
    }

    Proofs take_proofs() { return std::move(proofs_); }

private:
    void schedule(SymbolId symbol) {
        if (!candidates_[symbol].empty()) pending_.emplace(order_.of(index_of(symbol)), symbol);
    }

    // The candidates that are not ruled out. A deeper stack is tried only on what a shallow one
    // leaves.
    TokenSet examine(SymbolId symbol) {
        TokenSet open = candidates_[symbol];
        for (const std::uint32_t depth : {2U, 5U}) {
            Budget attempt(budget_, steps_for_one_attempt);
            if (open.empty() || attempt.is_spent()) break;
            Extension extension =
                bound_extenders(grammar_, proofs_.extenders, symbol, open, depth, attempt);
            open = std::move(extension.tokens);
            sort_and_deduplicate(extension.relied_on);
            for (const SymbolId inner : extension.relied_on) readers_[inner].push_back(symbol);
            if (attempt.is_spent()) break;
        }
        return open;
    }

    const FlatGrammar& grammar_;
    Budget& budget_;
    Components order_;
    Extenders candidates_;  // neither ruled out for good nor found
    IdVector<SymbolId, std::vector<SymbolId>> readers_;
    std::set<std::pair<std::size_t, SymbolId>> pending_;  // callees first
    Proofs proofs_;
};

}  // namespace

Proofs prove_determinism(const FlatGrammar& grammar, const Phrases& phrases,
                         const std::vector<Conflict>& conflicts, Budget& budget) {
    Prover prover(grammar, phrases, conflicts, budget);
    while (prover.next_failure()) {
    }
    return prover.take_proofs();
}

std::optional<PhraseId> find_unproved(const FlatGrammar& grammar, const Phrases& phrases,
                                      const std::vector<Conflict>& conflicts, Budget& budget) {
    return Prover(grammar, phrases, conflicts, budget).next_failure();
}

}  // namespace grd
