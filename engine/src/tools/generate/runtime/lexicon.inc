inline const char* skip_ascii(const char* p, const char* end) {
    for (std::array<std::uint64_t, 2> words{}; end - p >= 16; p += 16) {
        std::memcpy(words.data(), p, 16);
        if (((words[0] | words[1]) & 0x8080808080808080U) != 0) break;
    }
    while (p != end && static_cast<unsigned char>(*p) < 0x80) ++p;
    return p;
}

inline const grd::Lexicon& the_lexicon() {
    static const auto lexicon = grd::unpacked<grd::Lexicon>(packed_lexicon);
    return lexicon;
}

// The tokeniser wants 0xFF in place of whatever is not UTF-8, and after the text.
inline std::string text_to_tokenise(const Input& input) {
    std::string text;
    text.reserve(input.bytes().size() + 1);
    text = input.for_scanning().substr(input.start());
    const char* const end = text.data() + text.size();
    for (const char* p = skip_ascii(text.data(), end); p != end; p = skip_ascii(p, end)) {
        if (read_wide(p, end) == 0) text[static_cast<std::size_t>(p++ - text.data())] = '\xFF';
    }
    text += '\xFF';
    return text;
}

// All the tokens at once, from the tables above. Offsets count from the start of the input.
inline grd::Tokens scan_with_tables(const Input& input, grd::Keep keep) {
    const std::string text = text_to_tokenise(input);
    grd::Tokens tokens = grd::tokenise(the_lexicon(), {text.data(), text.size() - 1}, keep);

    if (input.start() == 0) return tokens;
    const auto shift = [&](grd::Span& span) {
        span = grd::Span::between(span.begin + input.start(), span.end + input.start());
    };
    for (grd::Span& span : tokens.spans) shift(span);
    if (tokens.error) shift(tokens.error->span);
    return tokens;
}
