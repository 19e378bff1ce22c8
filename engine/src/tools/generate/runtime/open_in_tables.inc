inline OpenToken open_token(const Input& input, std::size_t begin, std::size_t end,
                            const Expected& expected) {
    static const auto lexicon = grd::unpacked<grd::Lexicon>(packed_lexicon);

    // The tables read only UTF-8.
    const std::string_view rest = input.for_scanning().substr(begin);
    const char* const last = rest.data() + rest.size();
    const char* p = skip_ascii(rest.data(), last);
    while (p != last && read_wide(p, last) != 0) p = skip_ascii(p, last);
    const auto open = grd::open_match(
        lexicon, rest.substr(0, static_cast<std::size_t>(p - rest.data())), end - begin,
        [&](grd::TokenId token) { return expected.has(grd::index_of(token)); });
    return open ? OpenToken{scan_rule_nouns[open->rule], begin + open->length} : OpenToken{};
}
