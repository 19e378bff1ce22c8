// Between this parser's nodes and the runtime's, which shapes and repairs trees.
inline grd::CellTree as_cells(const std::vector<Node>& nodes) {
    using Sort = grd::TreeCell::Sort;
    grd::CellTree tree;
    tree.cells.make_room(nodes.size());
    for (const Node& node : nodes) {
        const auto kind = static_cast<std::uint32_t>(node.kind);
        const std::uint32_t symbol =
            kind >= first_mark
                ? kind
                : grd::TreeCell::symbol_of(node.is_token() ? Sort::token : Sort::rule, kind);
        if (node.child_count >= grd::PackedCell::many)
            tree.long_lists.emplace_back(node.first_child, node.child_count);
        tree.cells.push_back(grd::PackedCell::of(
            {symbol,
             {node.begin, node.end},
             node.first_child,
             node.child_count,
             {static_cast<grd::FieldId>(node.field), static_cast<grd::LabelId>(node.label)}}));
    }
    std::sort(tree.long_lists.begin(), tree.long_lists.end());
    return tree;
}

// The tree must have no chains.
inline std::vector<Node> as_nodes(const grd::CellTree& tree) {
    std::vector<Node> nodes;
    nodes.reserve(tree.cells.size());
    for (const grd::PackedCell& packed : tree.cells) {
        const grd::TreeCell cell = tree.unpacked(packed);
        const Kind kind = cell.sort() == grd::TreeCell::Sort::extra
                              ? extra_kinds[cell.number()]
                              : static_cast<Kind>(cell.number());
        nodes.push_back(
            named(Node{kind, cell.span.begin, cell.span.end, cell.first_child, cell.child_count},
                  cell.naming.field, cell.naming.label));
    }
    return nodes;
}
