// For a tree of the runtime that has no chains, and whose tokens are still terminals.
inline std::vector<Node> final_nodes(grd::CellTree tree) {
    for (grd::TreeCell& cell : tree.cells) {
        if (cell.sort() == grd::TreeCell::Sort::token)
            cell.symbol = grd::TreeCell::symbol_of(cell.sort(), terminal_kinds[cell.number()]);
    }
    return as_nodes(in_final_shape(std::move(tree)));
}
