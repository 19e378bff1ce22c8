// Modes, indentation, gaps and tokens that are not regular are scanned from tables.
inline grd::Tokens scan_all(const Input& input, grd::Keep keep) {
    if (input.given == nullptr) return scan_with_tables(input, keep);
    grd::Tokens tokens;
    for (const TokenSpan& token : *input.given) {
        tokens.kinds.push_back(
            static_cast<grd::TokenId>(static_cast<std::uint32_t>(token.kind) - rule_count + 1));
        tokens.spans.push_back(grd::Span::between(token.begin_offset, token.end_offset));
    }
    tokens.kinds.push_back(grd::end_of_input);
    grd::mark_gaps(tokens, the_lexicon().spacing, input.for_scanning());
    return tokens;
}

class Scanner : private grd::Tokens, public TokenList {
public:
    explicit Scanner(const Input& input)
        : grd::Tokens(scan_all(input, grd::Keep::kinds_and_spans)),
          TokenList(static_cast<const grd::Tokens&>(*this)) {}
    Scanner(const Scanner&) = delete;
    Scanner& operator=(const Scanner&) = delete;
};
