// The public face of IndexedTree.
#include <grd/tree.hpp>

#include <algorithm>
#include <stdexcept>
#include <string>

#include "api/forest/indexed_tree.hpp"

namespace grd {
namespace {

using SkippedPieces = std::vector<SkippedPiece>;

std::vector<Skipped> for_client(const ParsedInput& input, SkippedPieces::const_iterator first,
                                SkippedPieces::const_iterator last) {
    std::vector<Skipped> pieces;
    for (; first != last; ++first)
        pieces.push_back(
            {input.text(first->span), input.shown(first->span).begin, first->is_comment});
    return pieces;
}

SkippedPieces::const_iterator first_piece_from(const SkippedPieces& pieces, std::uint32_t offset) {
    return std::ranges::partition_point(
        pieces, [&](const SkippedPiece& piece) { return piece.span.begin < offset; });
}

}  // namespace

TreeNode Tree::root() const {
    return tree_->handle(tree_->syntax().root());
}

Tree Tree::rebuilt(const std::function<std::size_t(const std::vector<Tree>&)>& choose,
                   std::size_t most) const {
    return tree_->rebuilt(choose, most).value_or(*this);
}

bool TreeNode::is_token() const {
    return IndexedTree::node_of(*this).is_token();
}

std::string_view TreeNode::name() const {
    return tree_->syntax().name(IndexedTree::node_of(*this));
}

std::uint32_t TreeNode::kind() const {
    return kind_of_symbol(*tree_->syntax().graph, IndexedTree::node_of(*this).symbol);
}

std::string_view TreeNode::label() const {
    return tree_->syntax().graph->label_names[label_];
}

std::string_view TreeNode::field() const {
    return tree_->syntax().graph->field_names[field_];
}

std::string_view TreeNode::text() const {
    return tree_->input().text(tree_->syntax().cells[cell_].span);
}

std::size_t TreeNode::begin_offset() const {
    return tree_->input().shown(tree_->syntax().cells[cell_].span).begin;
}

std::size_t TreeNode::end_offset() const {
    return tree_->input().shown(tree_->syntax().cells[cell_].span).end;
}

LineAndColumn TreeNode::begin_place() const {
    return tree_->syntax().source->place_of(tree_->syntax().cells[cell_].span.begin);
}

LineAndColumn TreeNode::end_place() const {
    return tree_->syntax().source->place_of(tree_->syntax().cells[cell_].span.end);
}

std::vector<Skipped> TreeNode::skipped_before() const {
    if (is_token() && text().empty()) return {};
    const SkippedPieces& pieces = tree_->input().skipped();
    std::uint32_t at = tree_->syntax().cells[cell_].span.begin;
    const auto last = first_piece_from(pieces, at);
    auto first = last;
    for (; first != pieces.begin() && std::prev(first)->span.end == at; --first)
        at = std::prev(first)->span.begin;
    return for_client(tree_->input(), first, last);
}

std::vector<Skipped> TreeNode::skipped_after() const {
    if (is_token() && text().empty()) return {};
    const SkippedPieces& pieces = tree_->input().skipped();
    std::uint32_t at = tree_->syntax().cells[cell_].span.end;
    const auto first = first_piece_from(pieces, at);
    auto last = first;
    for (; last != pieces.end() && last->span.begin == at; ++last) at = last->span.end;
    return for_client(tree_->input(), first, last);
}

std::size_t TreeNode::child_count() const {
    return IndexedTree::node_of(*this).child_count;
}

TreeNode TreeNode::child(std::size_t index) const {
    const SyntaxTree::Node parent = IndexedTree::node_of(*this);
    if (index >= parent.child_count) throw std::out_of_range("grd::TreeNode::child: no such child");
    return tree_->handle(tree_->syntax().child(parent, static_cast<std::uint32_t>(index)));
}

TreeNode::Children TreeNode::children() const {
    return {*this, 0};
}

TreeNode::Children TreeNode::children(std::string_view field) const {
    const std::vector<std::string>& names = tree_->syntax().graph->field_names;
    const auto found = std::find(names.begin() + 1, names.end(), field);
    if (found == names.end())
        throw std::out_of_range("grd::TreeNode: the grammar has no field '" + std::string(field) +
                                "'");
    return {*this, static_cast<std::uint16_t>(found - names.begin())};
}

std::optional<TreeNode> TreeNode::child(std::string_view field) const {
    const Children all = children(field);
    return all.empty() ? std::nullopt : std::optional(*all.begin());
}

std::optional<TreeNode> TreeNode::parent() const {
    const auto found = tree_->parent_of(IndexedTree::node_of(*this));
    return found ? std::optional(tree_->handle(*found)) : std::nullopt;
}

void TreeNode::walk(const std::function<void(TreeNode)>& enter,
                    const std::function<void(TreeNode)>& leave) const {
    tree_->syntax().walk_from(
        IndexedTree::node_of(*this),
        [&](const SyntaxTree::Node& node, std::uint32_t /*index*/, bool /*is_last*/) {
            if (enter) enter(tree_->handle(node));
        },
        [&](const SyntaxTree::Node& node) {
            if (leave) leave(tree_->handle(node));
        });
}

bool TreeNode::is_ambiguous() const {
    return tree_->is_ambiguous(IndexedTree::node_of(*this));
}

std::vector<Tree> TreeNode::other_readings(std::size_t most) const {
    return tree_->other_readings(IndexedTree::node_of(*this), most);
}

TreeNode::Children::Children(const TreeNode& parent, std::uint16_t field) {
    first_.parent_ = parent;
    first_.field_ = field;
    first_.pass_other_fields();
}

TreeNode::Children::Iterator TreeNode::Children::end() const {
    Iterator last = first_;
    last.index_ = last.parent_.child_count();
    return last;
}

void TreeNode::Children::Iterator::pass_other_fields() {
    if (field_ == 0) return;
    const std::size_t count = parent_.child_count();
    while (index_ < count && parent_.child(index_).field_ != field_) ++index_;
}

TreeNode::Children::Iterator& TreeNode::Children::Iterator::operator++() {
    ++index_;
    pass_other_fields();
    return *this;
}

TreeNode::Children::Iterator TreeNode::Children::Iterator::operator++(int) {
    const Iterator before = *this;
    ++*this;
    return before;
}

}  // namespace grd
