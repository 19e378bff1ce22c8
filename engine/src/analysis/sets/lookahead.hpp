// FIRST_k and FOLLOW_k. Past one token there is no way round iterating to a fixed point (Heckmann,
// chapter 10), and the sets can be exponential in k.
#pragma once

#include <optional>
#include <set>
#include <utility>

#include "analysis/sets/flat_grammar.hpp"
#include "text/limits.hpp"

namespace grd {

using Sentences = std::set<Sentence>;

struct Lookahead {
    // A string shorter than k is a whole match in FIRST_k, and ends with the end of input in
    // FOLLOW_k.
    IdVector<SymbolId, Sentences> first;
    IdVector<SymbolId, Sentences> follow;
    // The first breach of the strong ELL(k) condition (theorem 15.3), if there is one: a symbol,
    // and a string that two of its productions can have next.
    std::optional<std::pair<SymbolId, Sentence>> clash;
};

// `grammar` is flattened for this look-ahead. `strings` bounds the strings formed on the way.
[[nodiscard]] Lookahead find_lookahead(const FlatGrammar& grammar, std::size_t k,
                                       const Limit& strings);

// FIRST_k alone. Each string formed counts for `weight` against the limit.
[[nodiscard]] IdVector<SymbolId, Sentences> find_first_k(const FlatGrammar& grammar, std::size_t k,
                                                         const Limit& limit, std::size_t weight);

}  // namespace grd
