// For a tree of the runtime that has no chains, and whose tokens are still terminals.
inline std::vector<Node> final_nodes(grd::CellTree tree) {
    using Cell = grd::TreeCell;
    for (grd::PackedCell& cell : tree.cells) {
        if (Cell::sort_of(cell.symbol) == Cell::Sort::token)
            cell.symbol =
                Cell::symbol_of(Cell::Sort::token, terminal_kinds[Cell::number_of(cell.symbol)]);
    }
    return as_nodes(in_final_shape(std::move(tree)));
}
