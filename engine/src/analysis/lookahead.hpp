// FIRST_k and FOLLOW_k. Past one token there is no way round iterating to a fixed point (Heckmann,
// chapter 10), and the sets can be exponential in k.
#pragma once

#include <set>

#include "analysis/flat_grammar.hpp"
#include "text/limits.hpp"

namespace grd {

using Sentences = std::set<Sentence>;

struct Lookahead {
    // A string shorter than k is a whole match in FIRST_k, and ends with the end of input in
    // FOLLOW_k.
    IdVector<SymbolId, Sentences> first;
    IdVector<SymbolId, Sentences> follow;
};

// `grammar` has its left recursion as written. `strings` bounds the strings formed on the way.
[[nodiscard]] Lookahead find_lookahead(const FlatGrammar& grammar, std::size_t k,
                                       const Limit& strings);

}  // namespace grd
