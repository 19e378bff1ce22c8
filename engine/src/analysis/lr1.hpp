// Knuth's canonical LR(1) construction, as a test.
#pragma once

#include "analysis/budget.hpp"
#include "analysis/flat_grammar.hpp"

namespace grd {

// Whether the symbol, with one of `followers` after it, has no LR(1) conflict; false also if the
// budget runs out. Then it is unambiguous, and none of `followers` extends a match of it: the
// parser would have both to accept and to go on.
[[nodiscard]] bool is_lr1(const FlatGrammar& grammar, SymbolId symbol, const TokenSet& followers,
                          Budget& budget);

[[nodiscard]] inline bool is_lr1_grammar(const FlatGrammar& grammar, Budget budget) {
    TokenSet end = grammar.no_tokens();
    end.insert(end_of_input);
    return is_lr1(grammar, grammar.start(), end, budget);
}

}  // namespace grd
