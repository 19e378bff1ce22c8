// DESCRIBE: only the interpreter's tables know which rules could begin at an error.
inline Expected in_words(const grd::Tables& tables, const grd::Continuations& found,
                         bool is_at_start) {
    const grd::ExpectedInWords said =
        grd::expected_in_words(tables, found, is_at_start,
                               {{rule_descriptions, std::size(rule_descriptions)},
                                {terminal_descriptions, std::size(terminal_descriptions)}});
    Expected expected = Expected::of(found.tokens);
    expected.words.assign(said.descriptions.begin(), said.descriptions.end());
    for (std::string& word : Expected::of(said.tokens).names(token_words)) {
        if (std::find(expected.words.begin(), expected.words.end(), word) == expected.words.end())
            expected.words.push_back(std::move(word));
    }
    return expected;
}

// Forced production mode can expect less than the tables do. Then the message lists its tokens.
inline Expected in_words(const Input& input, Position at, Expected expected) {
    if (expected.names().empty()) return expected;
    std::vector<grd::TokenId> prefix;
    for (Scanner scanner(input); prefix.size() < at;)
        prefix.push_back(static_cast<grd::TokenId>(scanner.next()));
    try {
        grd::Tables tables(the_tree_network(), grd::Returns::filtered, table_limit);
        tables.begin_input(nullptr);
        Expected said = in_words(
            tables, grd::continuations_after(tables, std::move(prefix), tree_network_linearity()),
            at == 0);
        return said.names() == expected.names() ? said : expected;
    } catch (const Stop&) {
        return expected;
    }
}

template <class Mistake>
Expected in_words(const grd::Tables& tables, const Mistake& mistake) {
    return in_words(tables, {mistake.expected, mistake.states}, mistake.at == 0);
}
