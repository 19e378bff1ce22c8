// Witnesses against follow-determinism. A phrase that has no proof gets a search. If that runs out,
// the witness is looked for where the extender arises, in a symbol that the phrase can end with,
// and lifted from there.
#pragma once

#include <map>
#include <optional>

#include "tools/check/check_context.hpp"
#include "tools/check/report.hpp"
#include "tools/check/witness_verifier.hpp"

namespace grd {

class WitnessFinder {
public:
    WitnessFinder(const CheckContext& context, const Limits& limits);

    [[nodiscard]] IdVector<PhraseId, Determinism> decide_all();
    // One that goes on with one of the tokens. All calls share a budget.
    [[nodiscard]] std::optional<Example> witness_for(PhraseId phrase, const TokenSet& tokens);

private:
    bool is_real(SymbolId symbol, const Example& example);
    SearchResult search(SymbolId symbol, const TokenSet& wanted, Budget& budget);
    std::optional<Example> witness_at(SymbolId origin, const TokenSet& wanted);
    std::optional<Example> lift(SymbolId root, TokenSet wanted);

    const FlatGrammar& flat_;
    const Phrases& phrases_;
    Proofs proofs_;
    std::optional<WitnessVerifier> verifier_;
    Budget lifting_;
    std::map<std::pair<SymbolId, TokenSet>, std::optional<Example>> at_origins_;
};

}  // namespace grd
