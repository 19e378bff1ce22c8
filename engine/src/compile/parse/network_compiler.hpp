// Compiles the grammar graph to the interpreter's network.
//
// Each alternate is compiled from right to left, so that every slot is made after the one that it
// leads to. Alternates that match no input are left out. Cost: linear in the graph.
#pragma once

#include <map>
#include <set>

#include "analysis/sets/recursion.hpp"
#include "runtime/parse/network.hpp"

namespace grd {

// What the reader of a derivation must be told. The first three are for a generated parser.
struct Guidance {
    // For an alternate that is taken, and for a repeat that is left.
    std::map<NodeId, Decision> decisions;
    std::set<NodeId> corners;  // the calls that it runs as loops
    std::set<RuleId> rules_with_corners;
    bool has_marks = false;             // for a tree that is to be shaped
    bool brackets_as_routines = false;  // so that each can be matched alone
};

[[nodiscard]] Network compile_network(const GrammarGraph& graph, const GrammarSets& sets,
                                      const Recursion& recursion, const Guidance& guidance = {});

}  // namespace grd
