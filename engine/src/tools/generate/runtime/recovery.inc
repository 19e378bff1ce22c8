// For an input whose first error is known.
inline Recovery recover(const Input& input, LazyParser& lazy, const Options& options,
                        const Error& first) {
    const std::string text = text_for_tables(input);
    grd::Rescanner scanner(the_lexicon(), {text.data(), text.size() - 1}, nullptr);
    return lazy.use([&](grd::TableParser& parser) {
        grd::Repairs repairs = grd::find_repairs(parser.tables(), scanner, options.max_errors);
        Recovery recovery{{first}, std::nullopt};
        if (repairs.mistakes.empty()) return recovery;

        InputOffsets offsets(input);
        offsets.apply_to(repairs.kept);
        for (grd::Mistake& mistake : repairs.mistakes) {
            offsets.apply_to(mistake.context);
            mistake.edit.span = offsets.of(mistake.edit.span);
            const grd::Tokens& tokens = mistake.context;
            const grd::Span span = tokens.span_at(mistake.at);
            Error error = describe(input,
                                   {static_cast<Token>(tokens.kinds[mistake.at]),
                                    std::max<std::size_t>(span.begin, input.start()), span.end,
                                    tokens.fault_at(mistake.at)},
                                   Expected::of(mistake.expected));
            if (&mistake != repairs.mistakes.data() || error.line != first.line ||
                error.column != first.column)
                recovery.errors.push_back(std::move(error));
        }
        if (!repairs.make_a_sentence) return recovery;

        grd::CellTree tree = grd::repaired_tree(parser, repairs, {true, is_follow_determined});
        for (grd::TreeCell& cell : tree.cells) {
            if (cell.sort() == grd::TreeCell::Sort::token)
                cell.symbol = grd::TreeCell::symbol_of(cell.sort(), terminal_kinds[cell.number()]);
        }
        recovery.tree = Tree{input.bytes(), as_nodes(in_final_shape(std::move(tree)))};
        return recovery;
    });
}
