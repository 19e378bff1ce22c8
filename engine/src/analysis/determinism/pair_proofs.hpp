// Proves that no pair of derivations answers a question of pairs.hpp, by visiting all the pairs.
//
// Stacks are cut to a bounded depth, which makes the pairs finitely many and adds only false ones.
// So finding no answer is a proof, and finding one proves nothing. The approach is that of Schmitz,
// "Conservative Ambiguity Detection in Context-Free Grammars". A budget bounds the cost.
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
