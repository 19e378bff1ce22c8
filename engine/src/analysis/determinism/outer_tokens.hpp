// A first bound on what can extend a match, in time linear in the grammar for each pair of
// brackets.
//
// An extending token stands after a complete match. So it is not the first token, unless the match
// is empty. And if two tokens are balanced in every production, as ( and ) usually are, then every
// match is balanced, and the extending token is neither inside such a pair nor its closer.
#pragma once

#include "analysis/determinism/pairs.hpp"

namespace grd {

[[nodiscard]] Closers find_closers(const FlatGrammar& grammar);
[[nodiscard]] Extenders outer_tokens(const FlatGrammar& grammar, const Closers& closers);

}  // namespace grd
