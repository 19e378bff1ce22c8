// Finds the tokens that work as brackets in a rule, such as `function`, `do` and `end` in Lua.
//
// Give each token a weight, and call the sum over a text its height. The weights are good if all
// matches of any one symbol have the same height, that of the rule is 0, and no rest of a
// production climbs. Then the text alone says whether a parse is inside brackets, so two
// derivations of one text go in and come out together.
//
// Equal heights are linear equations. Each vector of a basis of their solutions is tried.
#pragma once

#include <cstdint>
#include <optional>

#include "analysis/sets/flat_grammar.hpp"

namespace grd {

using TokenWeights = IdVector<TokenId, std::int64_t>;

// Good weights, which are all 0 if it finds no brackets.
[[nodiscard]] TokenWeights find_bracket_weights(const FlatGrammar& grammar, SymbolId root);

// The dots with a closer still to come in their production. Nothing if the weights are not good.
[[nodiscard]] std::optional<IdVector<Dot, bool>> dots_in_brackets(const FlatGrammar& grammar,
                                                                  SymbolId root,
                                                                  const TokenWeights& weights);

}  // namespace grd
