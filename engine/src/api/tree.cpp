// The public face of SyntaxTree.
#include <grd/tree.hpp>

#include <stdexcept>

#include "api/forest/syntax_tree.hpp"

namespace grd {

TreeNode Tree::root() const {
    const SyntaxTree::Node root = tree_->root();
    return {tree_.get(), root.cell, root.place};
}

bool TreeNode::is_token() const {
    return tree_->node(cell_, place_, {}).is_token();
}

std::string_view TreeNode::name() const {
    return tree_->name(tree_->node(cell_, place_, {}));
}

std::string_view TreeNode::text() const {
    return tree_->source->text(tree_->cells[cell_].span);
}

std::size_t TreeNode::begin_offset() const {
    return tree_->cells[cell_].span.begin;
}

std::size_t TreeNode::end_offset() const {
    return tree_->cells[cell_].span.end;
}

std::size_t TreeNode::child_count() const {
    return tree_->node(cell_, place_, {}).child_count;
}

TreeNode TreeNode::child(std::size_t index) const {
    const SyntaxTree::Node parent = tree_->node(cell_, place_, {});
    if (index >= parent.child_count) throw std::out_of_range("grd::TreeNode::child: no such child");
    const SyntaxTree::Node found = tree_->child(parent, static_cast<std::uint32_t>(index));
    return {tree_, found.cell, found.place};
}

}  // namespace grd
