// Which declarations made a difference to the grammar, so that the others can be warned of.
#pragma once

#include <cstdint>
#include <set>

#include "grammar/graph.hpp"

namespace grd {

struct Effects {
    std::set<std::uint32_t> levels;
    std::set<NodeId> alternates;  // the written ones whose level mattered
};

// A warning for each level, PREC and `|>` of the written graph that removes no derivation.
[[nodiscard]] Diagnostics warn_of_idle_declarations(const GrammarGraph& graph,
                                                    const Effects& effects);

}  // namespace grd
