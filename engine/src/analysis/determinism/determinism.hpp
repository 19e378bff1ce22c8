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
    longest,           // LONGEST has made it so
    ell1_below,        // the phrase and all that it calls are ELL(1)
    outer_tokens,      // see outer_tokens.hpp
    pairs,             // see pair_proofs.hpp
    lr1,               // see lr1.hpp
    exhausted,         // the search for a counterexample ran out of places to look
};

// A symbol, and tokens that may extend a match of it.
struct Extended {
    SymbolId symbol;
    TokenSet tokens;
};

struct Proofs {
    IdVector<PhraseId, Argument> arguments;
    Extenders extenders;
    // The extenders in the order in which they were found, so each where it arises before where it
    // is inherited.
    std::vector<Extended> history;
    std::size_t steps = 0;
    bool is_cut_short = false;  // by the caller. Then it proves nothing.
};

// Is shown the extenders so far, now and then. They only grow.
using HasSeenEnough = std::function<bool(const Proofs&)>;

// `grammar` has its direct left recursion as loops. The work is bounded, whatever the grammar.
[[nodiscard]] Proofs prove_determinism(const FlatGrammar& grammar, const Phrases& phrases,
                                       const std::vector<Conflict>& conflicts,
                                       const HasSeenEnough& has_seen_enough = {});

}  // namespace grd
