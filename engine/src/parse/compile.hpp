// The grammar graph to the interpreter's network.
#pragma once

#include <map>
#include <set>

#include "analysis/recursion.hpp"
#include "core/network.hpp"

namespace grd {

// What a generated parser must be told as the preferred derivation is read.
struct Guidance {
    // For an alternate that is taken, and for a repeat that is left.
    std::map<NodeId, Decision> decisions;
    std::set<NodeId> corners;  // the calls that it runs as loops
    std::set<RuleId> rules_with_corners;
};

[[nodiscard]] Network compile_network(const GrammarGraph& graph, const GrammarSets& sets,
                                      const Recursion& recursion, const Guidance& guidance = {});

}  // namespace grd
