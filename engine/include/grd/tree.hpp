// A derivation as a tree, with a node for each rule and each token.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

namespace grd {

struct SyntaxTree;

// A light handle. It and its views are valid while some copy of its Tree exists.
class TreeNode {
public:
    [[nodiscard]] bool is_token() const;
    // A rule's or a token's name. A literal token is named with its quotes.
    [[nodiscard]] std::string_view name() const;
    // The input from the node's first token to its last. In a shaped tree a token can have
    // children, and this is still its own text.
    [[nodiscard]] std::string_view text() const;
    // Where `text` lies, in bytes of the input as UTF-8 without a byte-order mark. For an input
    // that was read as bytes, these and `text` are of the input as it was given.
    [[nodiscard]] std::size_t begin_offset() const;
    [[nodiscard]] std::size_t end_offset() const;

    [[nodiscard]] std::size_t child_count() const;
    // Throws std::out_of_range if there is no such child.
    [[nodiscard]] TreeNode child(std::size_t index) const;

private:
    friend class Tree;
    TreeNode(const SyntaxTree* tree, std::uint32_t cell, std::uint32_t place)
        : tree_(tree), cell_(cell), place_(place) {}

    const SyntaxTree* tree_;
    std::uint32_t cell_;
    std::uint32_t place_;  // among the nodes that share the cell
};

// Immutable and cheap to copy. It keeps its own input, and may outlive its grammar.
class Tree {
public:
    [[nodiscard]] TreeNode root() const;

private:
    friend class Grammar;
    explicit Tree(std::shared_ptr<const SyntaxTree> tree) : tree_(std::move(tree)) {}

    std::shared_ptr<const SyntaxTree> tree_;
};

}  // namespace grd
