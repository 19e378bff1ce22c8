// Confirms the witnesses that the searches find, by parsing them with the interpreter.
//
// The searches take a guard for the empty string and know little of preferences. So in a grammar
// that has either, a sentence that looks ambiguous to them may not be. The same holds for a large
// permutation, which they take for a repeat.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/determinism/pair_search.hpp"
#include "runtime/parse/tables.hpp"
#include "text/limits.hpp"

namespace grd {

class WitnessVerifier {
public:
    WitnessVerifier(const Analysis& analysis, const Limits& limits);
    WitnessVerifier(const WitnessVerifier&) = delete;
    WitnessVerifier& operator=(const WitnessVerifier&) = delete;
    ~WitnessVerifier() = default;

    [[nodiscard]] static bool is_needed(const GrammarGraph& graph);

    // Whether the phrase matches both the example and its shorter beginning.
    [[nodiscard]] bool is_extension(const Phrase& phrase, const Example& example);
    [[nodiscard]] bool is_ambiguous(Sentence sentence);

private:
    const Limits& limits_;
    Network network_;
    Tables tables_;
};

}  // namespace grd
