

Parser::Parser(const Options& options) : state_(std::make_unique<State>()) {
    state_->options = options;
}

Parser::Parser(Parser&&) noexcept = default;
Parser& Parser::operator=(Parser&&) noexcept = default;
Parser::~Parser() = default;

Result<Nothing> Parser::recognise(std::string_view input) {
    return {detail::recognise(detail::Input(input), state_->planner, state_->options, false), {}};
}

Result<Tree> Parser::parse(std::string_view input) {
    return detail::build_tree(detail::Input(input), state_->planner, state_->options);
}

std::string_view name_of(Kind kind) {
    return detail::kind_names[static_cast<std::size_t>(kind)];
}

std::string_view name_of(Field field) {
    return detail::field_names[static_cast<std::size_t>(field)];
}

std::string_view name_of(Label label) {
    return detail::label_names[static_cast<std::size_t>(label)];
}

std::string format_error(const Error& error, std::string_view input, std::string_view file_name) {
    return std::string(file_name) + ":" + std::to_string(error.line) + ":" +
           std::to_string(error.column) + ": error: " + error.message + "\n" +
           detail::excerpt(error, input);
}
