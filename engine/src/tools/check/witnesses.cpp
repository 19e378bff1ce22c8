#include "tools/check/witnesses.hpp"

namespace grd {
namespace {

// Small grammars get a thorough search for each phrase, and large ones a share of a fixed total.
constexpr std::size_t steps_for_witnesses = 1'500'000;
constexpr std::size_t most_steps_for_one_witness = 1'000'000;
// One search at an origin serves all the phrases that inherit from it.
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

std::optional<Example> after_what_precedes(const FlatGrammar& flat, Dot use, const Example& inner) {
    if (plus(flat[use].shortest_before, size32(inner.tokens)) == too_long) return std::nullopt;
    Example example;
    flat.append_shortest(flat[use].production, use, example.tokens);
    example.shared = example.tokens.size() + inner.shared;
    example.tokens.insert(example.tokens.end(), inner.tokens.begin(), inner.tokens.end());
    return example;
}

// The proof for the mode takes a permutation for a repeat. A verdict is about the real thing.
Proofs proofs_for_verdicts(const CheckContext& context) {
    const Analysis& analysis = context.analysis;
    if (!analysis.graph.has_permutations()) return analysis.proofs();
    return prove_determinism(context.flat, analysis.phrases, analysis.conflicts);
}

}  // namespace

WitnessFinder::WitnessFinder(const CheckContext& context, const Limits& limits)
    : flat_(context.flat),
      phrases_(context.analysis.phrases),
      proofs_(proofs_for_verdicts(context)),
      lifting_(steps_for_lifting) {
    if (context.analysis.sets.has_guards() || !flat_.inexact().empty())
        verifier_.emplace(context.analysis, limits);
}

// Only a phrase can be run on its own, so the witness for another symbol is judged once lifted.
bool WitnessFinder::is_real(SymbolId symbol, const Example& example) {
    if (!verifier_ || index_of(symbol) >= phrases_.size()) return true;
    const Phrase& phrase = phrases_[static_cast<PhraseId>(symbol)];
    return phrase.follow.contains(example.tokens[example.shared]) &&
           verifier_->is_extension(phrase, example);
}

SearchResult WitnessFinder::search(SymbolId symbol, const TokenSet& wanted, Budget& budget) {
    if (!verifier_) return find_extension(flat_, proofs_.extenders, symbol, wanted, budget);
    return find_extension(flat_, proofs_.extenders, symbol, wanted, budget,
                          [&](const Example& example) { return is_real(symbol, example); });
}

std::optional<Example> WitnessFinder::witness_at(SymbolId origin, const TokenSet& wanted) {
    const auto [entry, is_new] = at_origins_.try_emplace({origin, wanted});
    if (Budget share(lifting_, steps_for_one_origin); is_new && !share.is_spent())
        entry->second = search(origin, wanted, share).example;
    return entry->second;
}

std::optional<Example> WitnessFinder::lift(SymbolId root, TokenSet wanted) {
    if (lifting_.is_spent()) return std::nullopt;
    const std::map<SymbolId, Dot> endings = endings_of(flat_, root, lifting_);
    for (const Extended& origin : proofs_.history) {
        lifting_.spend();
        const TokenSet tokens = origin.tokens & wanted;
        if (tokens.empty() || !endings.contains(origin.symbol)) continue;
        wanted -= tokens;
        std::optional<Example> example = witness_at(origin.symbol, tokens);
        for (Dot use = endings.at(origin.symbol); example && use != no_id<Dot>;
             use = endings.at(flat_[use].owner))
            example = after_what_precedes(flat_, use, *example);
        if (example && is_real(root, *example)) return example;
    }
    return std::nullopt;
}

std::optional<Example> WitnessFinder::witness_for(PhraseId phrase, const TokenSet& tokens) {
    const SymbolId symbol = FlatGrammar::symbol_of(phrase);
    const TokenSet wanted = tokens & proofs_.extenders[symbol];
    if (wanted.empty()) return std::nullopt;
    std::optional<Example> example = witness_at(symbol, wanted);
    return example ? example : lift(symbol, wanted);
}

IdVector<PhraseId, Determinism> WitnessFinder::decide_all() {
    auto open = static_cast<std::size_t>(std::ranges::count(proofs_.arguments, Argument::none));
    Budget searching(steps_for_witnesses);
    IdVector<PhraseId, Determinism> verdicts;
    for (const PhraseId phrase : phrases_.ids()) {
        Determinism determinism{proofs_.arguments[phrase]};
        if (determinism.argument == Argument::none) {
            const SymbolId symbol = FlatGrammar::symbol_of(phrase);
            const TokenSet& wanted = proofs_.extenders[symbol];
            Budget share(searching,
                         std::min(searching.left() / open--, most_steps_for_one_witness));
            SearchResult result = search(symbol, wanted, share);
            if (!result.example && !result.is_exhaustive()) result.example = lift(symbol, wanted);
            determinism = {result.is_exhaustive() ? Argument::exhausted : Argument::none,
                           std::move(result.example), result.none_below};
        }
        verdicts.add(std::move(determinism));
    }
    lifting_ = Budget(steps_for_lifting);
    return verdicts;
}

}  // namespace grd
