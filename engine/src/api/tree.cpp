// The public face of SyntaxTree.
#include <grd/tree.hpp>

#include <stdexcept>

#include "forest/syntax_tree.hpp"

namespace grd {

TreeNode Tree::root() const {
    return {tree_.get(), tree_->nodes.size() - 1};
}

bool TreeNode::is_token() const {
    return tree_->nodes[index_].is_token();
}

std::string_view TreeNode::name() const {
    return tree_->name(tree_->nodes[index_]);
}

std::string_view TreeNode::text() const {
    return tree_->text(tree_->nodes[index_]);
}

std::size_t TreeNode::begin_offset() const {
    return tree_->nodes[index_].span.begin;
}

std::size_t TreeNode::end_offset() const {
    return tree_->nodes[index_].span.end;
}

std::size_t TreeNode::child_count() const {
    return tree_->nodes[index_].child_count;
}

TreeNode TreeNode::child(std::size_t index) const {
    if (index >= child_count()) throw std::out_of_range("grd::TreeNode::child: no such child");
    return {tree_, tree_->nodes[index_].first_child + index};
}

}  // namespace grd
