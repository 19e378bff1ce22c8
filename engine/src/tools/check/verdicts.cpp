// The verdict on each phrase. One that has no proof gets a search for a witness. If that runs out,
// the witness is looked for where the extender arises, in a symbol that the phrase can end with,
// and lifted from there.
#include <map>

#include "tools/check/findings.hpp"
#include "tools/check/witness_verifier.hpp"

namespace grd {
namespace {

// Small grammars get a thorough search for each phrase, and large ones a share of a fixed total.
constexpr std::size_t steps_for_witnesses = 1'500'000;
constexpr std::size_t most_steps_for_one_witness = 1'000'000;
constexpr std::size_t steps_for_lifting = 1'000'000;
constexpr std::size_t steps_for_one_origin = 200'000;

// The symbols that `root` can end with, each with the use by which it is first reached.
std::map<SymbolId, Dot> endings_of(const FlatGrammar& flat, SymbolId root, Budget& budget) {
    std::map<SymbolId, Dot> reached{{root, no_id<Dot>}};
    std::vector<SymbolId> pending{root};
    for (std::size_t next = 0; next < pending.size(); ++next) {
        for (const Dot production : flat[pending[next]].productions) {
            for (Dot use = production; !flat[use].at_end(); use = after(use)) {
                budget.spend();
                if (flat[after(use)].rest.nullable() &&
                    reached.emplace(flat[use].symbol, use).second)
                    pending.push_back(flat[use].symbol);
            }
        }
    }
    return reached;
}

class WitnessFinder {
public:
    WitnessFinder(const CheckContext& context, const Proofs& proofs, const Limits& limits)
        : flat_(context.flat), phrases_(context.analysis.phrases), proofs_(proofs) {
        if (context.analysis.sets.has_guards() || !flat_.inexact().empty())
            verifier_.emplace(context.analysis, limits);
    }

    SearchResult search(PhraseId phrase, Budget& budget) {
        const SymbolId symbol = FlatGrammar::symbol_of(phrase);
        return search(symbol, proofs_.extenders[symbol], budget);
    }

    std::optional<Example> lift(PhraseId phrase) {
        if (lifting_.is_spent()) return std::nullopt;
        const SymbolId root = FlatGrammar::symbol_of(phrase);
        const std::map<SymbolId, Dot> endings = endings_of(flat_, root, lifting_);
        TokenSet left = proofs_.extenders[root];
        for (const Extended& origin : proofs_.history) {
            lifting_.spend();
            const TokenSet wanted = origin.tokens & left;
            if (wanted.empty() || !endings.contains(origin.symbol)) continue;
            left -= wanted;
            std::optional<Example> example = witness_at(origin.symbol, wanted);
            for (Dot use = endings.at(origin.symbol); example && use != no_id<Dot>;
                 use = endings.at(flat_[use].owner))
                example = after_what_precedes(use, *example);
            if (example && is_real(root, *example)) return example;
        }
        return std::nullopt;
    }

private:
    // Only a phrase can be run on its own, so the witness for another symbol is judged once lifted.
    bool is_real(SymbolId symbol, const Example& example) {
        if (!verifier_ || index_of(symbol) >= phrases_.size()) return true;
        const Phrase& phrase = phrases_[static_cast<PhraseId>(symbol)];
        return phrase.follow.contains(example.tokens[example.shared]) &&
               verifier_->is_extension(phrase, example);
    }

    SearchResult search(SymbolId symbol, const TokenSet& wanted, Budget& budget) {
        if (!verifier_) return find_extension(flat_, proofs_.extenders, symbol, wanted, budget);
        return find_extension(flat_, proofs_.extenders, symbol, wanted, budget,
                              [&](const Example& example) { return is_real(symbol, example); });
    }

    std::optional<Example> witness_at(SymbolId origin, const TokenSet& wanted) {
        const auto [entry, is_new] = at_origins_.try_emplace({origin, wanted});
        if (Budget share(lifting_, steps_for_one_origin); is_new)
            entry->second = search(origin, wanted, share).example;
        return entry->second;
    }

    [[nodiscard]] std::optional<Example> after_what_precedes(Dot use, const Example& inner) const {
        if (plus(flat_[use].shortest_before, size32(inner.tokens)) == too_long) return std::nullopt;
        Example example;
        flat_.append_shortest(flat_[use].production, use, example.tokens);
        example.shared = example.tokens.size() + inner.shared;
        example.tokens.insert(example.tokens.end(), inner.tokens.begin(), inner.tokens.end());
        return example;
    }

    const FlatGrammar& flat_;
    const Phrases& phrases_;
    const Proofs& proofs_;
    std::optional<WitnessVerifier> verifier_;
    Budget lifting_{steps_for_lifting};
    std::map<std::pair<SymbolId, TokenSet>, std::optional<Example>> at_origins_;
};

}  // namespace

IdVector<PhraseId, Determinism> decide_determinism(const CheckContext& context,
                                                   const Limits& limits) {
    const Analysis& analysis = context.analysis;
    // The proof for the mode takes a permutation for a repeat. A verdict is about the real thing.
    const Proofs proofs =
        analysis.graph.has_permutations()
            ? prove_determinism(context.flat, analysis.phrases, analysis.conflicts)
            : analysis.proofs();
    WitnessFinder finder(context, proofs, limits);
    auto open = static_cast<std::size_t>(std::ranges::count(proofs.arguments, Argument::none));
    Budget searching(steps_for_witnesses);
    IdVector<PhraseId, Determinism> verdicts;
    for (const PhraseId phrase : analysis.phrases.ids()) {
        Determinism determinism{proofs.arguments[phrase]};
        if (determinism.argument == Argument::none) {
            Budget share(searching,
                         std::min(searching.left() / open--, most_steps_for_one_witness));
            SearchResult result = finder.search(phrase, share);
            if (!result.example && !result.is_exhaustive()) result.example = finder.lift(phrase);
            determinism = {result.is_exhaustive() ? Argument::exhausted : Argument::none,
                           std::move(result.example), result.none_below};
        }
        verdicts.add(std::move(determinism));
    }
    return verdicts;
}

}  // namespace grd
