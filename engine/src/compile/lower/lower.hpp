// Declarations that choose among derivations, turned into plain rules and guards. Every later pass
// works on the result, and so gives the same answers without knowing of them.
#pragma once

#include <optional>

#include "analysis/sets/recursion.hpp"
#include "compile/lower/precedence.hpp"

namespace grd {

struct Lowered {
    // Nothing if no declaration has any effect. The written rules keep their numbers.
    std::optional<GrammarGraph> graph;
    Diagnostics warnings;  // for every command
    Diagnostics findings;  // for `check`
};

[[nodiscard]] Lowered lower_declarations(const GrammarGraph& written, Guards guards,
                                         const Limits& limits);

// Throws Failure for the uses of preferences, guards and permutations that would have no clear
// meaning.
void check_declarations(const GrammarGraph& graph, const GrammarSets& sets,
                        const Recursion& recursion);

}  // namespace grd
