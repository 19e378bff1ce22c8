#include "runtime/tree/pruner.hpp"

#include <cstdint>
#include <vector>

#include "runtime/tree/tree_writer.hpp"

namespace grd {

CellTree pruned(const CellTree& tree, Slice<NodeForm> forms) {
    struct Ancestor {
        std::uint32_t height;
        FieldId field;
        NodeForm form;
    };
    std::vector<Ancestor> path;
    CellWriter writer;
    writer.restart(tree.cells.size());
    tree.walk(
        [&](const CellTree::Node& node, std::uint32_t /*index*/, bool /*is_last*/) {
            Ancestor entered{
                writer.height(), node.naming.field,
                node.sort() == TreeCell::Sort::rule ? forms[node.number()] : NodeForm::kept};
            if (path.empty()) {
                if (entered.form == NodeForm::inlined) entered.form = NodeForm::kept;
            } else if (path.back().form == NodeForm::inlined && entered.field == FieldId::none) {
                entered.field = path.back().field;
            }
            path.push_back(entered);
        },
        [&](const CellTree::Node& node) {
            const Ancestor left = path.back();
            path.pop_back();
            if (left.form == NodeForm::collapsed && writer.height() == left.height + 1) {
                writer.set_last_field(left.field);
            } else if (left.form != NodeForm::inlined) {
                writer.nest(left.height, node.symbol, node.span, {left.field, node.naming.label});
            }
        });
    return {writer.finish()};
}

}  // namespace grd
