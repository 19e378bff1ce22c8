// For an input whose first error is known.
inline Recovery recover(const Input& input, LazyParser& lazy, const Options& options,
                        const Error& first) {
    const grd::Tokens tokens = scan_with_tables(input, grd::Keep::everything);
    return lazy.use([&](grd::TableParser& parser) {
        const grd::Repairs repairs =
            grd::find_repairs(parser.tables(), tokens.kinds, options.max_errors);
        if (repairs.mistakes.empty()) return Recovery{{first}, std::nullopt};

        Recovery recovery;
        for (const grd::Mistake& mistake : repairs.mistakes) {
            const grd::Span span = tokens.span_at(mistake.at);
            recovery.errors.push_back(describe(input,
                                               {static_cast<Token>(tokens.kinds[mistake.at]),
                                                std::max<std::size_t>(span.begin, input.start()),
                                                span.end, tokens.fault_at(mistake.at)},
                                               Expected::of(mistake.expected)));
        }
        if (!repairs.make_a_sentence) return recovery;

        grd::CellTree tree =
            grd::repaired_tree(parser, tokens, repairs, {true, is_follow_determined});
        for (grd::TreeCell& cell : tree.cells) {
            if (cell.sort() == grd::TreeCell::Sort::token)
                cell.symbol = grd::TreeCell::symbol_of(cell.sort(), terminal_kinds[cell.number()]);
        }
        recovery.tree = Tree{input.bytes(), as_nodes(in_final_shape(std::move(tree)))};
        return recovery;
    });
}
