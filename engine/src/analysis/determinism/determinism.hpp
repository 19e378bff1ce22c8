// Follow-determinism (Johnstone and Scott, "Generalised Recursive Descent Parsing and
// Follow-Determinism"): no match of a phrase is extended to a longer one by a token that can also
// follow the phrase. It is undecidable, so this proves it where an argument applies.
#pragma once

#include "analysis/determinism/pairs.hpp"
#include "analysis/sets/ell1.hpp"

namespace grd {

// Cheapest first.
enum class Argument : std::uint8_t {
    none,
    unused,            // no sentence uses the phrase
    only_end_follows,  // FOLLOW holds only the end of input
    ell1_below,        // the phrase and all that it calls are ELL(1)
    outer_tokens,      // see outer_tokens.hpp
    pairs,             // see pair_proofs.hpp
    lr1,               // see lr1.hpp
    exhausted,         // the search for a counterexample ran out of places to look
};

struct Proofs {
    IdVector<PhraseId, Argument> arguments;
    Extenders extenders;
};

// `grammar` has its direct left recursion as loops.
[[nodiscard]] Proofs prove_determinism(const FlatGrammar& grammar, const Phrases& phrases,
                                       const std::vector<Conflict>& conflicts, Budget& budget);

// The same for the grammar as a whole, which can stop at the first failure: a phrase that is not
// proved, if there is one.
[[nodiscard]] std::optional<PhraseId> find_unproved(const FlatGrammar& grammar,
                                                    const Phrases& phrases,
                                                    const std::vector<Conflict>& conflicts,
                                                    Budget& budget);

}  // namespace grd
