// A derivation as a tree, with a node for each rule and each token. docs/library.md has examples.
#pragma once

#include <grd/diagnostic.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace grd {

class IndexedTree;
class Tree;

// A comment, or a run of white space, that the scanner passed over.
struct Skipped {
    std::string_view text;
    std::size_t begin_offset = 0;
    bool is_comment = false;
};

// A light handle. It and its views are valid while some copy of its Tree exists.
class TreeNode {
public:
    class Children;

    [[nodiscard]] bool is_token() const;
    // A rule's or a token's name. A literal token is named with its quotes.
    [[nodiscard]] std::string_view name() const;
    // A small number for that name, which Grammar::kind_of gives too.
    [[nodiscard]] std::uint32_t kind() const;
    // The `-> label` of its alternate, and the `:field` of its item. Each may be empty.
    [[nodiscard]] std::string_view label() const;
    [[nodiscard]] std::string_view field() const;

    // The input from the node's first token to its last. In a shaped tree a token can have
    // children, and this is still its own text.
    [[nodiscard]] std::string_view text() const;
    // Where `text` lies, in bytes of the input as UTF-8 without a byte-order mark. For an input
    // that was read as bytes, these and `text` are of the input as it was given.
    [[nodiscard]] std::size_t begin_offset() const;
    [[nodiscard]] std::size_t end_offset() const;
    // Of its first character, and just after its last.
    [[nodiscard]] LineAndColumn begin_place() const;
    [[nodiscard]] LineAndColumn end_place() const;
    // All that lies between its text and the token before it, or after it. A token that has no
    // text, such as INDENT, has none.
    [[nodiscard]] std::vector<Skipped> skipped_before() const;
    [[nodiscard]] std::vector<Skipped> skipped_after() const;

    [[nodiscard]] std::size_t child_count() const;
    // Throws std::out_of_range if there is no such child.
    [[nodiscard]] TreeNode child(std::size_t index) const;
    [[nodiscard]] Children children() const;
    // The first child with the field, and all of them. Both throw std::out_of_range if the grammar
    // has no such field anywhere.
    [[nodiscard]] std::optional<TreeNode> child(std::string_view field) const;
    [[nodiscard]] Children children(std::string_view field) const;
    [[nodiscard]] std::optional<TreeNode> parent() const;

    // Calls `enter` for this node and each below it, before its children, and `leave` after them.
    // It does not recurse, so any depth is safe. Either function may be empty.
    void walk(const std::function<void(TreeNode)>& enter,
              const std::function<void(TreeNode)>& leave = {}) const;

    // Whether the same text could have other children here.
    [[nodiscard]] bool is_ambiguous() const;
    // At most `most` trees to take this node's place, each with other children in one spot.
    [[nodiscard]] std::vector<Tree> other_readings(std::size_t most = 100) const;

    friend bool operator==(const TreeNode&, const TreeNode&) = default;

private:
    friend class IndexedTree;
    TreeNode() = default;

    const IndexedTree* tree_ = nullptr;
    std::uint32_t cell_ = 0;
    std::uint32_t place_ = 0;  // among the nodes that share the cell
    std::uint16_t field_ = 0;
    std::uint16_t label_ = 0;
};

// A forward range of nodes.
class TreeNode::Children {
public:
    class Iterator {
    public:
        using value_type = TreeNode;
        using reference = TreeNode;
        using pointer = void;
        using difference_type = std::ptrdiff_t;
        using iterator_category = std::input_iterator_tag;
        using iterator_concept = std::forward_iterator_tag;

        TreeNode operator*() const { return parent_.child(index_); }
        Iterator& operator++();
        Iterator operator++(int);
        friend bool operator==(const Iterator&, const Iterator&) = default;

    private:
        friend class Children;
        void pass_other_fields();

        TreeNode parent_;
        std::size_t index_ = 0;
        std::uint16_t field_ = 0;  // 0 for every child
    };

    [[nodiscard]] Iterator begin() const { return first_; }
    [[nodiscard]] Iterator end() const;
    [[nodiscard]] bool empty() const { return begin() == end(); }

private:
    friend class TreeNode;
    Children(const TreeNode& parent, std::uint16_t field);

    Iterator first_;
};

// Immutable and cheap to copy. It keeps its own input, and may outlive its Grammar.
class Tree {
public:
    [[nodiscard]] TreeNode root() const;

    // The tree in which `choose` has settled each ambiguous spot, in the order of the input. It is
    // given up to `most` readings, the preferred one first, and returns the index of one. The root
    // of each is the ambiguous node, with only the children that are in doubt.
    [[nodiscard]] Tree rebuilt(
        const std::function<std::size_t(const std::vector<Tree>& readings)>& choose,
        std::size_t most = 100) const;

private:
    friend class IndexedTree;
    explicit Tree(std::shared_ptr<const IndexedTree> tree) : tree_(std::move(tree)) {}

    std::shared_ptr<const IndexedTree> tree_;
};

}  // namespace grd
