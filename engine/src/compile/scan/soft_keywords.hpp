// A soft keyword keeps its own token, and the identifier matches that token too.
//
// In any case, the identifier can depend on the spelling: `show` may be a variable and `Show` a
// type. The spellings that read otherwise than the written one then get tokens of their own, which
// the keyword matches as well. Their terminals are literals with the keyword's name and no
// spelling, and no rule mentions them.
#pragma once

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

// A soft literal whose whole text is another token's too can only tie with that, so it needs no
// reading of its own. This makes each such a soft keyword.
void find_keywords_among_soft_tokens(GrammarGraph& graph, const Limits& limits);

// Throws Failure for a soft keyword that no other token matches.
void soften_keywords(GrammarGraph& graph, const Limits& limits);

}  // namespace grd
