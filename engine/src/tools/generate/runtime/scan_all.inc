// All the tokens, up to the end or to what does not scan.
inline grd::Tokens scan_all(const Input& input, grd::Keep keep) {
    constexpr std::size_t bytes_for_a_token = 4;  // a guess
    const bool keeps_spans = keep != grd::Keep::kinds;
    grd::Tokens tokens;
    tokens.kinds.make_room(input.bytes().size() / bytes_for_a_token);
    if (keeps_spans) tokens.spans.make_room(input.bytes().size() / bytes_for_a_token);
    for (Scanner scanner(input);;) {
        const Token token = scanner.next();
        tokens.kinds.push_back(static_cast<grd::TokenId>(token));
        if (token == tok_end || token == tok_none) return tokens;
        if (keeps_spans) tokens.spans.push_back(grd::Span::between(scanner.begin(), scanner.end()));
    }
}
