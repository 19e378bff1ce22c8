Result<std::vector<TokenSpan>> Parser::scan(std::string_view input) {
    const detail::Input text(input);
    Result<std::vector<TokenSpan>> result;
    result.error =
        detail::attempt(text, state_->planner, state_->options, [&]() -> std::optional<Error> {
            const auto tokens = detail::scan_all(text, detail::grd::Keep::kinds_and_spans);
            for (detail::Position at = 0; at < tokens.count(); ++at) {
                const auto token =
                    static_cast<std::size_t>(detail::the_lexicon().spacing.plain(tokens.kinds[at]));
                result.value.push_back({detail::plain_token_kinds[token], tokens.spans[at].begin,
                                        tokens.spans[at].end});
            }
            if (!tokens.error) return std::nullopt;
            return detail::make_error(text, {tokens.count(), ""}, {});
        });
    return result;
}

Result<Tree> Parser::parse_tokens(std::string_view input, std::vector<TokenSpan> tokens) {
    const auto is_inside_character = [&](std::size_t offset) {
        return !detail::reads_bytes && offset < input.size() &&
               (static_cast<unsigned char>(input[offset]) & 0xC0U) == 0x80U;
    };
    std::size_t at = detail::start_of(input);
    for (const TokenSpan& token : tokens) {
        const std::size_t number =
            std::size_t{static_cast<std::uint32_t>(token.kind)} + 1 - rule_count;
        if (number >= std::size(detail::plain_token_kinds) || number == 0 ||
            detail::plain_token_kinds[number] != token.kind || token.begin_offset < at ||
            token.end_offset < token.begin_offset || token.end_offset > input.size() ||
            is_inside_character(token.begin_offset) || is_inside_character(token.end_offset)) {
            Error error;
            error.message = "the token at index " + std::to_string(&token - tokens.data()) +
                            " is of no token's kind, out of order or out of place";
            return {std::move(error)};
        }
        at = token.end_offset;
    }
    const auto given = std::make_shared<const std::vector<TokenSpan>>(std::move(tokens));
    Result<Tree> result =
        detail::build_tree(detail::Input(input, given.get()), state_->planner, state_->options);
    result.value.indexes_.given_tokens = given;
    return result;
}
