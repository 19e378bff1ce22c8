Recovery Parser::recover(std::string_view input) {
    Result<Tree> result = parse(input);
    if (result) return {{}, std::move(result.value)};
    if (result.error->is_limit) return {{*result.error}, std::nullopt};
    const detail::Input text(input);
    try {
        return detail::recover(text, state_->recovery_parser, state_->options, *result.error);
    } catch (const detail::Stop& stop) {
        return {{*result.error, detail::make_error(text, stop, {})}, std::nullopt};
    }
}
