// A scan alone could not find it later. Text that a repair passes over is a token of the tree.
inline std::vector<Skipped> skipped_in_repaired(const Input& input, std::string_view text,
                                                const grd::Repairs& repairs) {
    if (scannerless) return as_skipped(input, {});
    std::vector<grd::Span> tokens(repairs.kept.spans.begin(), repairs.kept.spans.end());
    for (const grd::Mistake& mistake : repairs.mistakes) {
        if (mistake.edit.first_skipped) tokens.push_back(mistake.edit.span);
    }
    std::sort(tokens.begin(), tokens.end(),
              [](grd::Span one, grd::Span other) { return one.begin < other.begin; });
    return as_skipped(input, skipped_between(input, text, tokens));
}

// For an input whose first error is known.
inline Recovery recover(const Input& input, LazyParser& lazy, const Options& options,
                        const Error& first) {
    const std::string text = text_for_tables(input);
    grd::Rescanner scanner(the_lexicon(), {text.data(), text.size() - 1}, nullptr);
    return lazy.use([&](grd::TableParser& parser) {
        grd::Repairs repairs = grd::find_repairs(parser.tables(), scanner, options.max_errors);
        Recovery recovery{{first}, std::nullopt};
        if (repairs.mistakes.empty()) return recovery;

        const auto indexes = std::make_shared<InputIndexes>();
        indexes->skipped.get(
            [&] { return skipped_in_repaired(input, {text.data(), text.size() - 1}, repairs); });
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
                                   in_words(parser.tables(), mistake));
            if (&mistake != repairs.mistakes.data() || error.line != first.line ||
                error.column != first.column)
                recovery.errors.push_back(std::move(error));
        }
        if (!repairs.make_a_sentence) return recovery;

        recovery.tree = Tree{
            input.bytes(),
            final_nodes(grd::repaired_tree(parser, repairs, {true, tree_network_linearity()}))};
        recovery.tree->indexes_.shared = indexes;
        return recovery;
    });
}
