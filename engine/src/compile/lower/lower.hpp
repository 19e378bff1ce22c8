// Declarations that choose among derivations, turned into plain rules and guards. Every later pass
// works on the result, and so gives the same answers without knowing of them.
#pragma once

#include <optional>

#include "analysis/sets/recursion.hpp"
#include "compile/lower/precedence.hpp"

namespace grd {

// Nothing if the grammar has no such declaration. The written rules keep their numbers.
[[nodiscard]] std::optional<GrammarGraph> lower_declarations(const GrammarGraph& graph,
                                                             Guards guards, const Limits& limits,
                                                             Diagnostics& findings);

// Throws Failure for the uses of preferences and guards that would have no clear meaning.
void check_declarations(const GrammarGraph& graph, const GrammarSets& sets,
                        const Recursion& recursion);

}  // namespace grd
