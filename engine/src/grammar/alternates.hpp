// Questions about the items of alternates.
#pragma once

#include <optional>

#include "grammar/graph.hpp"

namespace grd {

// Those that match something: neither actions nor guards.
[[nodiscard]] NodeList solid_items(const GrammarGraph& graph, NodeId alternate);

[[nodiscard]] bool are_alike(const GrammarGraph& graph, NodeId one, NodeId other,
                             bool with_annotations);

// If `shorter` is the beginning of `longer` and ends in a call, as with the dangling else: the
// first item that it lacks.
[[nodiscard]] std::optional<NodeId> dangling_rest(const GrammarGraph& graph, NodeId longer,
                                                  NodeId shorter);

}  // namespace grd
