// The extenders are found as a least fixed point: each symbol is examined on the assumption that
// those inside it have only the extenders found so far. That is sound, because a smallest extension
// that was missed would have only smaller ones inside it.
#include "analysis/determinism/determinism.hpp"

#include <array>
#include <memory>
#include <set>

#include "analysis/determinism/evident_extenders.hpp"
#include "analysis/determinism/outer_tokens.hpp"
#include "analysis/determinism/pair_proofs.hpp"
#include "analysis/lr/lr.hpp"

namespace grd {
namespace {

// A step takes about a tenth of a microsecond. Most real grammars need a few thousand.
constexpr std::size_t steps_for_proofs = 2'000'000;
constexpr std::size_t steps_for_a_first_look = 300'000;
constexpr std::size_t steps_for_second_looks = 100'000;
constexpr std::size_t steps_for_a_second_look = 10'000;
constexpr std::size_t fewest_steps_between_askings = 4'000;
// This also bounds the memory of the attempts that wait to be reconsidered.
constexpr std::size_t steps_to_set_up_a_look = 50;

// By level. The first also passes over what is between balanced tokens.
constexpr std::array<std::uint32_t, 3> depths{1, 3, 8};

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
           const std::vector<Conflict>& conflicts)
        : grammar_(grammar),
          order_(call_components(grammar)),
          closers_(find_closers(grammar)),
          readers_(grammar.symbol_count()),
          hosts_(grammar.symbol_count()),
          proofs_{IdVector<PhraseId, Argument>(phrases.size()),
                  Extenders(grammar.symbol_count(), grammar.no_tokens()),
                  {}} {
        const IdVector<PhraseId, TokenSet> contested =
            contested_tokens(phrases, conflicts, grammar.no_tokens());
        Extenders outer = outer_tokens(grammar, closers_);
        for (const PhraseId id : phrases.ids()) {
            TokenSet& candidates = outer[FlatGrammar::symbol_of(id)];
            TokenSet follow = phrases[id].follow;
            follow.erase(end_of_input);
            Argument& argument = proofs_.arguments[id];
            argument = candidates.empty() ? Argument::outer_tokens : Argument::pairs;
            if (contested[id].empty()) argument = Argument::ell1_below;
            if (phrases[id].has_one_end) argument = Argument::longest;
            if (follow.empty())
                argument = phrases[id].reachable ? Argument::only_end_follows : Argument::unused;
            if (argument != Argument::pairs) candidates = grammar.no_tokens();
        }
        for (const auto& [symbol, tokens] : evident_extenders(grammar, order_, outer)) {
            outer[symbol] -= tokens;
            add_extenders(symbol, tokens);
        }
        for (const SymbolId symbol : grammar.symbols()) attempt(symbol, 0, outer[symbol]);
    }

    Proofs prove(const HasSeenEnough& has_seen_enough) && {
        for (std::size_t next_asking = 0; !pending_.empty();) {
            if (has_seen_enough && proofs_.steps >= next_asking) {
                next_asking =
                    proofs_.steps + std::max(proofs_.steps / 4, fewest_steps_between_askings);
                proofs_.is_cut_short = has_seen_enough(proofs_);
                if (proofs_.is_cut_short) break;
            }
            advance(pending_.extract(pending_.begin()).value().second);
            proofs_.steps = steps_for_proofs - budget_.left();
        }
        return std::move(proofs_);
    }

private:
    enum class AttemptId : std::uint32_t {};

    // Each candidate of a symbol is in the care of one attempt, and passes to one of the next level
    // if that fails in doubt.
    struct Attempt {
        SymbolId symbol;
        std::size_t level;
        TokenSet tokens;
        std::unique_ptr<ExtensionProof> proof;  // from its first turn until it has failed for all
        std::vector<Extended> lodgers;  // the candidates of other symbols, which this covers
    };

    void attempt(SymbolId symbol, std::size_t level, const TokenSet& tokens) {
        if (!tokens.empty()) schedule(attempts_.add({symbol, level, tokens, nullptr, {}}));
    }
    void schedule(AttemptId id) { pending_.emplace(order_.of(index_of(attempts_[id].symbol)), id); }

    [[nodiscard]] ExtensionProof::Failed take_turn(AttemptId id) {
        Attempt& attempt = attempts_[id];
        const bool is_first = attempt.level == 0;
        if (!attempt.proof) {
            const Budget share = is_first ? Budget(budget_, steps_for_a_first_look)
                                          : Budget(second_looks_, steps_for_a_second_look);
            if (share.is_spent()) return {attempt.tokens, attempt.tokens};
            budget_.spend(steps_to_set_up_a_look);
            attempt.proof = std::make_unique<ExtensionProof>(
                grammar_, proofs_.extenders, attempt.symbol, attempt.tokens,
                ExtensionProof::Precision{depths.at(attempt.level), is_first ? &closers_ : nullptr},
                share);
        }
        // No turn takes all that is left, so a hard symbol does not spoil the easy ones after it.
        return attempt.proof->advance({[&](SymbolId inner) { readers_[inner].push_back(id); },
                                       [&](SymbolId inner) {
                                           if (is_first) hosts_[inner].push_back(id);
                                       }},
                                      budget_.left() / 4);
    }

    // The levels of a ladder would each repeat one proof. So tokens are left to an attempt that
    // covers the symbol, for as long as that holds. A host never lodges, so this cannot go round.
    void lodge(AttemptId id) {
        Attempt& guest = attempts_[id];
        if (guest.level > 0 || !guest.lodgers.empty()) return;
        for (const AttemptId other : hosts_[guest.symbol]) {
            Attempt& host = attempts_[other];
            const TokenSet shared = guest.tokens & host.tokens;
            if (other == id || shared.empty()) continue;
            host.lodgers.push_back({guest.symbol, shared});
            guest.tokens -= shared;
            if (guest.proof) guest.proof->give_up(shared);
        }
    }

    void turn_out_lodgers(AttemptId id, const TokenSet& failed) {
        for (std::size_t i = 0; i < attempts_[id].lodgers.size(); ++i) {
            Extended& lodger = attempts_[id].lodgers[i];
            const TokenSet tokens = lodger.tokens & failed;
            lodger.tokens -= failed;
            attempt(lodger.symbol, 0, tokens);
        }
    }

    void advance(AttemptId id) {
        lodge(id);
        if (attempts_[id].tokens.empty()) {
            attempts_[id].proof.reset();
            return;
        }
        auto [failed, doubtful] = take_turn(id);
        const SymbolId symbol = attempts_[id].symbol;
        const std::size_t level = attempts_[id].level;
        attempts_[id].tokens -= failed;
        if (attempts_[id].tokens.empty()) attempts_[id].proof.reset();
        if (attempts_[id].proof && attempts_[id].proof->is_due()) schedule(id);
        turn_out_lodgers(id, failed);
        if (level + 1 < depths.size()) {
            attempt(symbol, level + 1, doubtful);
            failed -= doubtful;
        } else if (failed == doubtful && is_settled_by_lr1(symbol, doubtful)) {
            return;
        }
        if (!failed.empty()) add_extenders(symbol, failed);
    }

    [[nodiscard]] Argument* argument_for(SymbolId symbol) {
        if (index_of(symbol) >= proofs_.arguments.size()) return nullptr;
        return &proofs_.arguments[static_cast<PhraseId>(symbol)];
    }

    bool is_settled_by_lr1(SymbolId symbol, const TokenSet& tokens) {
        Argument* argument = argument_for(symbol);
        Budget share(second_looks_, steps_for_a_second_look);
        if (tokens.empty() || argument == nullptr || *argument == Argument::none ||
            share.is_spent() || !is_lr1(grammar_, symbol, tokens, share))
            return false;
        *argument = Argument::lr1;
        return true;
    }

    void add_extenders(SymbolId symbol, const TokenSet& tokens) {
        proofs_.extenders[symbol] |= tokens;
        proofs_.history.push_back({symbol, tokens});
        if (Argument* argument = argument_for(symbol)) *argument = Argument::none;
        for (const AttemptId reader : readers_[symbol]) {
            if (!attempts_[reader].proof) continue;
            attempts_[reader].proof->reconsider(symbol);
            if (attempts_[reader].proof->is_due()) schedule(reader);
        }
    }

    const FlatGrammar& grammar_;
    Budget budget_{steps_for_proofs};
    Budget second_looks_{
        budget_, steps_for_second_looks};  // a part of it, so that they cannot starve the first
    Components order_;
    Closers closers_;
    IdVector<AttemptId, Attempt> attempts_;
    IdVector<SymbolId, std::vector<AttemptId>> readers_;
    IdVector<SymbolId, std::vector<AttemptId>> hosts_;     // those that cover it
    std::set<std::pair<std::size_t, AttemptId>> pending_;  // callees first
    Proofs proofs_;
};

}  // namespace

Proofs prove_determinism(const FlatGrammar& grammar, const Phrases& phrases,
                         const std::vector<Conflict>& conflicts,
                         const HasSeenEnough& has_seen_enough) {
    return Prover(grammar, phrases, conflicts).prove(has_seen_enough);
}

}  // namespace grd
