// With soft tokens, the tables say which reading of the text is meant. Each thread keeps its own,
// and drops those that an exception interrupts.
inline grd::Tokens tokens_of(std::string_view text, grd::Keep /*keep*/) {
    constexpr grd::Limit readings{"", "readings of soft tokens at once", 1000};
    thread_local std::unique_ptr<grd::Tables> idle;
    std::unique_ptr<grd::Tables> tables = std::move(idle);
    if (!tables || tables->is_full())
        tables =
            std::make_unique<grd::Tables>(the_tree_network(), grd::Returns::filtered, table_limit);
    tables->begin_input(nullptr);
    grd::GssParser parser(*tables);
    grd::Rescanner scanner(the_lexicon(), text, nullptr);
    grd::Tokens tokens = grd::lexicalise(parser, scanner, readings).preferred();
    idle = std::move(tables);
    return tokens;
}
