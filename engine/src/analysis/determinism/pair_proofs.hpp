// Proofs by a regular over-approximation: every pair is visited, with stacks of a bounded depth.
#pragma once

#include "analysis/determinism/pairs.hpp"

namespace grd {

struct Extension {
    TokenSet tokens;
    std::vector<SymbolId> relied_on;
};

// Those of the `candidates` that might extend a match of the symbol, provided that `extenders` is
// right for every match inside it. All of them if the budget runs out.
[[nodiscard]] Extension bound_extenders(const FlatGrammar& grammar, const Extenders& extenders,
                                        SymbolId symbol, const TokenSet& candidates,
                                        std::uint32_t depth, Budget& budget);

[[nodiscard]] bool prove_unambiguous(const FlatGrammar& grammar, const Extenders& extenders,
                                     std::uint32_t depth, Budget& budget);

}  // namespace grd
