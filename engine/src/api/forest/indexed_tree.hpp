// What stands behind the public Tree: a syntax tree, and all that is worked out from it only when a
// program asks. Any number of threads may ask at once.
#pragma once

#include <grd/tree.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "api/forest/parsed_input.hpp"

namespace grd {

class IndexedTree {
public:
    using Node = SyntaxTree::Node;
    using Chooser = std::function<std::size_t(const std::vector<Tree>&)>;

    // `ambiguous` is nothing for a preferred tree whose ambiguous nodes have yet to be found.
    // `match` is what it is a tree of, if that is not the whole input.
    IndexedTree(std::shared_ptr<const ParsedInput> input, std::shared_ptr<const SyntaxTree> tree,
                std::optional<std::vector<AmbiguousNode>> ambiguous,
                std::optional<Match> match = std::nullopt)
        : input_(std::move(input)),
          tree_(std::move(tree)),
          match_(match),
          known_ambiguous_(std::move(ambiguous)) {}

    [[nodiscard]] static Tree published(std::shared_ptr<const IndexedTree> tree) {
        return Tree(std::move(tree));
    }
    [[nodiscard]] TreeNode handle(const Node& node) const;
    [[nodiscard]] static Node node_of(const TreeNode& handle);

    [[nodiscard]] const ParsedInput& input() const { return *input_; }
    [[nodiscard]] const SyntaxTree& syntax() const { return *tree_; }
    [[nodiscard]] std::optional<Node> parent_of(const Node& node) const;

    [[nodiscard]] bool is_ambiguous(const Node& node) const {
        return ambiguous().contains({node.cell, node.place});
    }
    [[nodiscard]] std::vector<Tree> other_readings(const Node& node, std::size_t most) const;
    // Nothing if there is no choice to make.
    [[nodiscard]] std::optional<Tree> rebuilt(const Chooser& choose, std::size_t most) const;

private:
    [[nodiscard]] const std::multimap<NodeKey, AmbiguousNode>& ambiguous() const;
    [[nodiscard]] Tree tree_of(Derivation derivation, std::optional<Match> match) const;

    std::shared_ptr<const ParsedInput> input_;
    std::shared_ptr<const SyntaxTree> tree_;
    std::optional<Match> match_;
    std::optional<std::vector<AmbiguousNode>> known_ambiguous_;

    mutable std::once_flag found_parents_;
    mutable std::vector<std::uint32_t> parent_cells_;
    // Finding them can throw, which not every std::call_once survives.
    mutable std::mutex finding_ambiguous_;

    mutable std::optional<std::multimap<NodeKey, AmbiguousNode>> ambiguous_;
};

}  // namespace grd
