#include "api/forest/indexed_tree.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace grd {

TreeNode IndexedTree::handle(const Node& node) const {
    TreeNode made;
    made.tree_ = this;
    made.cell_ = node.cell;
    made.place_ = node.place;
    made.field_ = static_cast<std::uint16_t>(node.naming.field);
    made.label_ = static_cast<std::uint16_t>(node.naming.label);
    return made;
}

IndexedTree::Node IndexedTree::node_of(const TreeNode& handle) {
    return handle.tree_->syntax().node(
        handle.cell_, handle.place_,
        {static_cast<FieldId>(handle.field_), static_cast<LabelId>(handle.label_)});
}

std::optional<IndexedTree::Node> IndexedTree::parent_of(const Node& node) const {
    const SyntaxTree& tree = *tree_;
    const bool is_outermost = node.place == tree.cells[node.cell].symbol;
    if (is_outermost && node.cell + 1 == tree.cells.size()) return std::nullopt;
    std::call_once(found_parents_, [&] {
        parent_cells_.resize(tree.cells.size());
        for (std::uint32_t cell = 0; cell < tree.cells.size(); ++cell)
            std::fill_n(parent_cells_.begin() + tree.cells[cell].first_child,
                        tree.child_count(tree.cells[cell]), cell);
    });
    Node above = tree.node(is_outermost ? parent_cells_[node.cell] : node.cell);
    while (above.place != above.symbol &&
           (is_outermost || tree.chain(above.place).inner != node.place))
        above = tree.child(above, 0);
    return above;
}

const std::multimap<NodeKey, AmbiguousNode>& IndexedTree::ambiguous() const {
    const std::scoped_lock lock(finding_ambiguous_);
    if (ambiguous_) return *ambiguous_;
    if (known_ambiguous_ && known_ambiguous_->empty()) return ambiguous_.emplace();
    std::vector<AmbiguousNode> nodes = known_ambiguous_.value_or(std::vector<AmbiguousNode>());
    if (!known_ambiguous_) {
        input_->with_readings([&](const ReadingBuilder& builder, const Match& whole) {
            nodes = builder.preferred(whole).ambiguous;
        });
    }
    return ambiguous_.emplace(find_in_tree(*tree_, std::move(nodes), input_->token_spans()));
}

Tree IndexedTree::tree_of(Derivation derivation, std::optional<Match> match) const {
    return published(std::make_shared<IndexedTree>(
        input_, std::make_shared<SyntaxTree>(tree_->with_shaped(std::move(derivation.tree))),
        std::move(derivation.ambiguous), match));
}

std::vector<Tree> IndexedTree::other_readings(const Node& node, std::size_t most) const {
    std::vector<Tree> others;
    const auto own = ambiguous().equal_range({node.cell, node.place});
    for (auto entry = own.first; entry != own.second; ++entry) {
        input_->with_readings([&](const ReadingBuilder& builder, const Match& /*whole*/) {
            for (Derivation& other : builder.other_readings(entry->second, most - others.size()))
                others.push_back(tree_of(std::move(other), entry->second.match));
        });
    }
    return others;
}

std::optional<Tree> IndexedTree::rebuilt(const Chooser& choose, std::size_t most) const {
    if (known_ambiguous_ && known_ambiguous_->empty()) return std::nullopt;
    std::optional<Tree> result;
    input_->with_readings([&](const ReadingBuilder& builder, const Match& whole) {
        const auto choose_among_trees = [&](std::vector<Derivation> readings) {
            std::vector<Tree> trees;
            trees.reserve(readings.size());
            for (Derivation& reading : readings)
                trees.push_back(tree_of(std::move(reading), std::nullopt));
            return choose(trees);
        };
        result = tree_of(builder.chosen(match_.value_or(whole), choose_among_trees, most), match_);
    });
    return result;
}

}  // namespace grd
