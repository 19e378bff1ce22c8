#include "runtime/tree/pruner.hpp"

#include <cstdint>
#include <vector>

#include "runtime/tree/tree_writer.hpp"

namespace grd {
namespace {

class Pruner {
public:
    Pruner(const CellTree& tree, Slice<NodeForm> forms)
        : tree_(tree), forms_(forms), shortcuts_(tree.chains ? tree.chains->size() : 0) {}

    CellTree prune() {
        writer_.restart(tree_.cells.size());
        enter(tree_.unpacked(tree_.cells.back()));
        while (!path_.empty()) {
            Ancestor& parent = path_.back();
            if (parent.next_child < parent.end_of_children) {
                enter(tree_.unpacked(tree_.cells[parent.next_child++]));
                continue;
            }
            if (parent.form == NodeForm::collapsed && writer_.height() == parent.height + 1) {
                writer_.set_last_field(parent.naming.field);
            } else if (parent.form != NodeForm::inlined) {
                writer_.nest(parent.height, parent.symbol, parent.span, parent.naming);
            }
            path_.pop_back();
        }
        return writer_.finish();
    }

private:
    using Sort = TreeCell::Sort;

    struct Ancestor {
        std::uint32_t symbol;
        Span span;
        Naming naming;
        NodeForm form;
        std::uint32_t height;
        std::uint32_t next_child = 0;
        std::uint32_t end_of_children = 0;
    };
    // The first node of a chain that is not sure to collapse.
    struct Shortcut {
        std::uint32_t place = unbounded;
        LabelId label = LabelId::none;
    };

    [[nodiscard]] static bool is_chain(std::uint32_t place) {
        return TreeCell::sort_of(place) == Sort::chain;
    }
    [[nodiscard]] NodeForm form_of(std::uint32_t place) const {
        const std::uint32_t symbol = is_chain(place) ? tree_.chain(place).rule : place;
        return TreeCell::sort_of(symbol) == Sort::rule ? forms_[symbol] : NodeForm::kept;
    }

    // A ladder of precedence is passed in one step, once it has been met.
    [[nodiscard]] Shortcut shortcut_from(std::uint32_t chain) {
        Shortcut& known = shortcuts_[TreeCell::number_of(chain)];
        if (known.place != unbounded) return known;
        for (known.place = chain;
             is_chain(known.place) && form_of(known.place) == NodeForm::collapsed;) {
            const Chain& link = tree_.chain(known.place);
            if (form_of(link.inner) == NodeForm::inlined) break;
            known = {link.inner, link.inner_naming.label};
        }
        return known;
    }

    [[nodiscard]] Ancestor opened(std::uint32_t place, const TreeCell& cell, Naming naming) const {
        Ancestor node{is_chain(place) ? tree_.chain(place).rule : place, cell.span, naming,
                      form_of(place), writer_.height()};
        if (path_.empty()) {
            if (node.form == NodeForm::inlined) node.form = NodeForm::kept;
        } else if (path_.back().form == NodeForm::inlined && naming.field == FieldId::none) {
            node.naming.field = path_.back().naming.field;
        }
        return node;
    }

    // Opens each node of the cell.
    void enter(const TreeCell& cell) {
        std::uint32_t place = cell.symbol;
        Naming naming = cell.naming;
        while (is_chain(place)) {
            if (const Shortcut further = shortcut_from(place); further.place != place) {
                place = further.place;
                naming.label = further.label;
                continue;
            }
            path_.push_back(opened(place, cell, naming));
            naming = tree_.chain(place).inner_naming;
            place = tree_.chain(place).inner;
        }
        Ancestor node = opened(place, cell, naming);
        if (cell.child_count == 0 && node.form != NodeForm::inlined)
            return writer_.leaf(place, cell.span, node.naming);
        node.next_child = cell.first_child;
        node.end_of_children = cell.first_child + cell.child_count;
        path_.push_back(node);
    }

    const CellTree& tree_;
    Slice<NodeForm> forms_;
    std::vector<Shortcut> shortcuts_;  // by chain
    Buffer<Ancestor> path_;
    CellWriter writer_;
};

}  // namespace

CellTree pruned(const CellTree& tree, Slice<NodeForm> forms) {
    return Pruner(tree, forms).prune();
}

}  // namespace grd
