// Builds one tree of a forest, from the root down and from left to right.
#pragma once

#include "forest/splitter.hpp"
#include "forest/syntax_tree.hpp"

namespace grd {

// The derivation that `choices` names among those that go round no cycle. If `ambiguities` is
// given, it gets every place on that tree where another derivation would have gone another way.
void derive_tree(const ForestInput& input, const Match& root, Choices& choices, TreeAssembler& tree,
                 std::vector<Ambiguity>* ambiguities);

}  // namespace grd
