// Which alternate made a node of a derivation. Trees do not keep that, but it follows from the
// node's children: it is the first alternate that spells them and has the node's label.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "grammar/graph.hpp"
#include "runtime/tree/cells.hpp"

namespace grdp::play {

class AlternateFinder {
public:
    // The graph as it is written.
    explicit AlternateFinder(const grd::GrammarGraph& graph);

    // The tree must not be shaped, and the node is a rule's.
    [[nodiscard]] std::optional<grd::NodeId> find(const grd::CellTree& tree,
                                                  const grd::CellTree::Node& node);

private:
    using Places = std::vector<std::uint32_t>;  // among the children, in rising order

    [[nodiscard]] Places ends_of(grd::NodeId id, Places starts) const;
    [[nodiscard]] Places ends_of_repeat(const grd::Node& repeat, Places starts) const;

    const grd::GrammarGraph& graph_;
    std::map<grd::RuleId, std::vector<grd::NodeId>> alternates_;  // those of all its instances
    // The symbols of the children, and then the node's own and its label.
    std::vector<std::uint32_t> key_;
    std::uint32_t child_count_ = 0;
    std::map<std::vector<std::uint32_t>, std::optional<grd::NodeId>> known_;
};

}  // namespace grdp::play
