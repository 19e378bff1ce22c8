// The other derivations of an ambiguous input, for programs: which nodes have them, what they are,
// and a tree in which the caller has chosen among them.
//
// A node is ambiguous if its own children could be others. Those differences lie in stretches
// (stretches.hpp), so choosing costs a sum over the stretches, where listing trees costs a product.
// Derivations that go round a cycle are left out.
//
// Cost: it reads the whole chart, which is several times dearer than the log. Each reading that a
// caller is shown is built, so text inside n nested stretches is built n times over.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "runtime/tree/derive.hpp"
#include "runtime/tree/tree_writer.hpp"

namespace grd {

struct AmbiguousNode {
    Match match;
    std::uint32_t symbol = 0;
    std::vector<std::size_t> taken{};  // which reading, in each of its stretches
};

// The tree has no chains, and is not yet shaped.
struct Derivation {
    CellTree tree;
    std::vector<AmbiguousNode> ambiguous;
};

class ReadingBuilder {
public:
    // Is given a node for each reading of a stretch, with only the stretch's children in it, and
    // returns the index of one.
    using Chooser = std::function<std::size_t(std::vector<Derivation>)>;

    ReadingBuilder(const ForestInput& forest, Slice<Span> spans, const Limit& nodes,
                   Decisions decisions)
        : forest_(forest), spans_(spans), nodes_(nodes), decisions_(decisions) {}

    [[nodiscard]] Derivation preferred(const Match& root) const;
    // The chooser is called in the order of the input, with at most `most` readings. A stretch
    // comes before those inside it. Throws std::out_of_range if the chooser names no reading.
    [[nodiscard]] Derivation chosen(const Match& root, const Chooser& choose,
                                    std::size_t most) const;
    // At most `most` versions of the node, each with another reading in one of its stretches.
    [[nodiscard]] std::vector<Derivation> other_readings(const AmbiguousNode& node,
                                                         std::size_t most) const;

private:
    class Listener;

    ForestInput forest_;
    Slice<Span> spans_;
    Limit nodes_;
    Decisions decisions_;
};

// A node's cell and place.
using NodeKey = std::pair<std::uint32_t, std::uint32_t>;

// Finds the ambiguous nodes in the tree once it has its final shape. One that is no longer there
// is stood for by the node that has its text, or else by the smallest that holds it.
[[nodiscard]] std::multimap<NodeKey, AmbiguousNode> find_in_tree(
    const CellTree& tree, std::vector<AmbiguousNode> ambiguous, Slice<Span> spans);

}  // namespace grd
