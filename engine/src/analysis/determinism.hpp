// Follow-determinism (Johnstone and Scott, "Generalised Recursive Descent Parsing and
// Follow-Determinism"): no match of a phrase is extended to a longer one by a token that can also
// follow the phrase. It is undecidable, so this proves it where an argument applies.
#pragma once

#include "analysis/ell1.hpp"

namespace grd {

enum class Argument : std::uint8_t {
    none,
    unused,               // no sentence uses the phrase
    only_end_follows,     // FOLLOW holds only the end of input
    ell1_below,           // the phrase and all that it calls are ELL(1)
    follow_never_extends  // no token that could extend a match is in FOLLOW
};

[[nodiscard]] IdVector<PhraseId, Argument> prove_determinism(
    const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
    const std::vector<Conflict>& conflicts);

}  // namespace grd
