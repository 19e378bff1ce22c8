// Shortest inputs that bring the ELL(1) driver to a node with a given token next.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tools/table/ell_nodes.hpp"

namespace grd {

class EllPaths {
public:
    EllPaths(const std::vector<EllNode>& nodes, const GrammarGraph& graph, const FlatGrammar& flat,
             TokenId next);

    // With `must_follow`, the token can also come after the node there. Nothing if it is vast.
    [[nodiscard]] std::optional<Sentence> to(std::size_t node, bool must_follow) const;

private:
    // Twice a node's number, and one more where the token can follow it.
    using Place = std::size_t;
    struct ShortestPath {
        Length length = too_long;
        Place from = 0;
    };

    void spread_from(Place place, const std::function<void(Place, Length)>& reach) const;
    void append_shortest(std::size_t node, Sentence& sentence) const;

    const std::vector<EllNode>& nodes_;
    const GrammarGraph& graph_;
    const FlatGrammar& flat_;
    TokenId next_;
    std::vector<ShortestPath> paths_;
};

}  // namespace grd
