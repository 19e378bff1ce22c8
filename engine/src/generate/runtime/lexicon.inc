// All the tokens at once, from the tables above. Offsets count from the start of the input.
inline grd::Tokens scan_with_tables(const Input& input, grd::Keep keep) {
    static const auto lexicon = grd::unpacked<grd::Lexicon>(packed_lexicon);

    // The tokeniser wants 0xFF in place of whatever is not UTF-8, and after the text.
    std::string text(input.for_scanning().substr(input.start()));
    for (const char* p = text.data(); p != text.data() + text.size();) {
        if (static_cast<unsigned char>(*p) < 0x80) {
            ++p;
        } else if (read_wide(p, text.data() + text.size()) == 0) {
            text[static_cast<std::size_t>(p++ - text.data())] = '\xFF';
        }
    }
    text += '\xFF';
    grd::Tokens tokens = grd::tokenise(lexicon, {text.data(), text.size() - 1}, keep);

    const auto shift = [&](grd::Span& span) {
        span = grd::Span::between(span.begin + input.start(), span.end + input.start());
    };
    for (grd::Span& span : tokens.spans) shift(span);
    if (tokens.error) shift(tokens.error->span);
    return tokens;
}
