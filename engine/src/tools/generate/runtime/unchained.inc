// Gives each node of the runtime's tree a Node of its own. They are placed from the end, parents
// first, so the array is sized once. Gives none if there are more than `max_depth` levels.
inline std::vector<Node> unchained(const grd::CellTree& tree, std::size_t input_start,
                                   std::size_t max_depth) {
    using Sort = grd::TreeCell::Sort;
    struct Seat {
        std::uint32_t index;
        std::uint32_t depth;
    };
    std::size_t count = 0;
    for (const grd::PackedCell& cell : tree.cells)
        count +=
            grd::TreeCell::sort_of(cell.symbol) == Sort::chain ? tree.chain(cell.symbol).length : 1;
    node_limit.check(count);
    std::vector<Node> nodes(count);
    auto placed = static_cast<std::uint32_t>(count - 1);
    grd::Buffer<Seat> seats;
    seats.make_room(tree.cells.size());
    seats[tree.cells.size() - 1] = {placed, 0};
    for (std::size_t next = tree.cells.size(); next-- > 0;) {
        const grd::TreeCell cell = tree.unpacked(tree.cells[next]);
        // Only the nodes of an empty input can lie before its byte-order mark.
        const std::uint32_t begin =
            std::max(cell.span.begin, static_cast<std::uint32_t>(input_start));
        const std::uint32_t end = std::max(cell.span.end, begin);
        auto [index, depth] = seats[next];
        std::uint32_t symbol = cell.symbol;
        grd::Naming naming = cell.naming;
        const auto put = [&](std::uint32_t at, const Node& node) {
            nodes[at] = named(node, naming.field, naming.label);
        };
        for (; grd::TreeCell::sort_of(symbol) == Sort::chain; ++depth) {
            const grd::Chain& chain = tree.chain(symbol);
            put(index, {static_cast<Kind>(chain.rule), begin, end, --placed, 1});
            naming = chain.inner_naming;
            index = placed;
            symbol = chain.inner;
        }
        if (grd::TreeCell::sort_of(symbol) == Sort::token) {
            put(index, {terminal_kinds[grd::TreeCell::number_of(symbol)], begin, end, 0, 0});
        } else {
            placed -= cell.child_count;
            put(index, {static_cast<Kind>(symbol), begin, end, placed, cell.child_count});
            ++depth;
            for (std::uint32_t child = 0; child < cell.child_count; ++child)
                seats[cell.first_child + child] = {placed + child, depth};
        }
        if (depth > max_depth) return {};
    }
    return nodes;
}
