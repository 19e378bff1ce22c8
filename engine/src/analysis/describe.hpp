// The parts of a grammar, as messages name them.
#pragma once

#include <string>

#include "analysis/sets/phrases.hpp"

namespace grd {

// A rule's name, or a bracket's text with the name of its rule.
[[nodiscard]] std::string describe(const GrammarGraph& graph, const Phrase& phrase);
[[nodiscard]] Location place_of(const GrammarGraph& graph, const Phrase& phrase);
// A node's text, cut to fit in a message.
[[nodiscard]] std::string briefly(const GrammarGraph& graph, NodeId node);

}  // namespace grd
