// Between this parser's nodes and the core's, which shapes and repairs trees.
inline std::vector<grd::TreeCell> as_cells(const std::vector<Node>& nodes) {
    using Sort = grd::TreeCell::Sort;
    std::vector<grd::TreeCell> cells;
    cells.reserve(nodes.size());
    for (const Node& node : nodes) {
        const auto kind = static_cast<std::uint32_t>(node.kind);
        const std::uint32_t symbol =
            kind >= first_mark
                ? kind
                : grd::TreeCell::symbol_of(node.is_token() ? Sort::token : Sort::rule, kind);
        cells.push_back({symbol, {node.begin, node.end}, node.first_child, node.child_count});
    }
    return cells;
}

inline std::vector<Node> as_nodes(const std::vector<grd::TreeCell>& cells) {
    std::vector<Node> nodes;
    nodes.reserve(cells.size());
    for (const grd::TreeCell& cell : cells) {
        const Kind kind = cell.sort() == grd::TreeCell::Sort::extra
                              ? extra_kinds[cell.number()]
                              : static_cast<Kind>(cell.number());
        nodes.push_back({kind, cell.span.begin, cell.span.end, cell.first_child, cell.child_count});
    }
    return nodes;
}
