inline OpenToken open_token(const Input& input, std::size_t begin, std::size_t end,
                            const Expected& expected) {
    // The tables read only UTF-8.
    const std::string_view rest = input.for_scanning().substr(begin);
    const char* const last = rest.data() + rest.size();
    const char* p = skip_ascii(rest.data(), last);
    while (p != last && read_wide(p, last) != 0) p = skip_ascii(p, last);
    const std::string text = as_utf8(rest.substr(0, static_cast<std::size_t>(p - rest.data())));
    const auto open =
        grd::open_match(the_lexicon(), text, as_utf8(rest.substr(0, end - begin)).size(),
                        [&](grd::TokenId token) { return expected.has(grd::index_of(token)); });
    if (!open) return {};
    std::size_t length = open->length;
    for (std::size_t at = 0; reads_bytes && at < open->length; ++at) {
        if ((static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80) --length;
    }
    return {scan_rule_nouns[open->rule], begin + length};
}
