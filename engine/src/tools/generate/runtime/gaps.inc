inline std::vector<std::string> words_with_gap(const Expected& expected, Token found) {
    const grd::Spacing spacing = the_lexicon().spacing;
    const auto own = static_cast<grd::TokenId>(found);
    const auto is_expected = [&](grd::TokenId token) { return expected.has(grd::index_of(token)); };
    const char* const gap = found == tok_none ? nullptr : spacing.wanted_before(own, is_expected);
    if (gap == nullptr) return {};
    std::vector<grd::TokenId> narrowed;
    for (const grd::TokenId token : grd::IdRange<grd::TokenId>(tok_none)) {
        if (is_expected(token) && spacing.have_one_gap(token, own)) narrowed.push_back(token);
    }
    std::vector<std::string> words = Expected::of(narrowed).names(token_words);
    words.insert(words.begin(), gap);
    return words;
}
