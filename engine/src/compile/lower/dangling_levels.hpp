// Finds where levels choose the long form of a dangling `else` over the short one.
#pragma once

#include <map>
#include <optional>

#include "analysis/sets/sets.hpp"
#include "compile/lower/effects.hpp"

namespace grd {

struct DanglingChoice {
    NodeId shorter;
    std::optional<NodeId> tail;  // if the two forms are one alternate: its optional end
    TokenSet tokens;             // with which the long form goes on
};

// By the alternate of the short form.
[[nodiscard]] std::map<NodeId, DanglingChoice> find_dangling_choices(const GrammarGraph& graph,
                                                                     const GrammarSets& sets,
                                                                     Effects& effects);

}  // namespace grd
