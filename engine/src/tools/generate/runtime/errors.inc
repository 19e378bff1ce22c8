// The tokens that could go on at an error.
class Expected {
public:
    template <class TokenIds>
    static Expected of(const TokenIds& tokens) {
        Expected expected;
        for (const auto token : tokens) expected.marks_[static_cast<std::size_t>(token)] = true;
        return expected;
    }

    template <class Tokens>
    void add(Tokens tokens) {
        for (std::size_t token = 0; token < tok_none; ++token) {
            if (contains(tokens, static_cast<Token>(token))) marks_[token] = true;
        }
    }

    // They were gathered with every guard open, so those that a guard could bar are tried.
    template <class Test>
    void drop_barred(const Test& can_go_on) {
        for (const Token* token = guarded_tokens; *token != tok_none; ++token) {
            if (marks_[*token]) marks_[*token] = can_go_on(*token);
        }
    }

    // The end of the input is last.
    std::vector<std::string> names() const {
        std::vector<std::string> found;
        for (std::size_t i = 1; i <= tok_none; ++i) {
            const std::string_view name = token_names[i % tok_none];
            if (marks_[i % tok_none] && std::find(found.begin(), found.end(), name) == found.end())
                found.emplace_back(name);
        }
        return found;
    }

private:
    std::vector<bool> marks_ = std::vector<bool>(tok_none);
};

// The first characters of the text as a literal, with nothing in it that would act on a terminal.
inline std::string as_literal(std::string_view text, std::size_t most) {
    std::string literal = "'";
    const char* const end = text.data() + text.size();
    const char* p = text.data();
    for (; p != end && most > 0; --most) {
        const char* const character = p;
        const auto byte = static_cast<unsigned char>(*p);
        const std::uint32_t code = byte < 0x80 ? byte : read_wide(p, end);
        const bool is_invalid = byte >= 0x80 && code == 0;
        if (p == character) ++p;
        char escape[16] = "";
        if (code == '\'' || code == '\\') {
            std::snprintf(escape, sizeof escape, "\\%c", byte);
        } else if (code == '\n' || code == '\r' || code == '\t') {
            std::snprintf(escape, sizeof escape, "\\%c",
                          code == '\n'   ? 'n'
                          : code == '\r' ? 'r'
                                         : 't');
        } else if (code < 0x20 || (code >= 0x7F && code <= 0xA0)) {
            std::snprintf(escape, sizeof escape, is_invalid ? "\\x%02X" : "\\u{%X}",
                          is_invalid ? byte : static_cast<unsigned>(code));
        }
        literal += escape[0] != 0 ? std::string(escape) : as_utf8(std::string(character, p));
    }
    return literal + (p == end ? "'" : "...'");
}

inline std::string describe_expected(const std::vector<std::string>& names) {
    std::string text;
    for (const std::string& name : names) {
        text += text.empty() ? "; expected " : &name == &names.back() ? " or " : ", ";
        text += name == "$" ? "the end of the input" : name;
    }
    return text;
}

// What stands at an error.
struct Found {
    Token token;
    std::size_t begin;
    std::size_t end;
    std::string fault;
};

inline Error describe(const Input& input, const Found& found, const Expected& expected) {
    Error error;
    error.offset = found.begin;
    grd::LineCounter counter(input.bytes(), input.start(), !reads_bytes);
    counter.move_to(found.begin);
    error.line = counter.line();
    error.column = counter.column();

    std::string_view text = input.bytes().substr(found.begin, found.end - found.begin);
    if (found.token == tok_none && found.fault.empty()) {
        const char* const first = input.bytes().data() + error.offset;
        const char* after = first;
        if (read_wide(after, input.bytes().data() + input.bytes().size()) == 0) ++after;
        text = std::string_view(first, static_cast<std::size_t>(after - first));
    }
    const bool is_character = found.token == tok_none || (scannerless && found.token != tok_end);
    error.found =
        is_character ? as_literal(text, text.size()) : std::string(token_names[found.token]);
    error.expected = expected.names();

    std::string shown = (found.token == tok_none ? "character " : "") + as_literal(text, 30);
    if (text.empty()) shown = error.found;
    if (found.token == tok_end) shown = "end of input";
    error.message = found.fault.empty() ? "unexpected " + shown + describe_expected(error.expected)
                                        : found.fault;
    return error;
}

// Scans again up to the token, so that parses that succeed keep nothing for this.
inline Error make_error(const Input& input, const Stop& stop, const Expected& expected) {
    Scanner scanner(input);
    std::size_t previous_end = input.start();
    Token token = scanner.next();
    for (Position at = 0; at < stop.at && token != tok_end && token != tok_none; ++at) {
        previous_end = scanner.end();
        token = scanner.next();
    }
    Error error =
        describe(input,
                 token == tok_end ? Found{token, previous_end, previous_end, ""}
                                  : Found{token, scanner.begin(), scanner.end(), scanner.fault()},
                 expected);
    error.is_limit = !stop.limit.empty();
    if (error.is_limit) error.message = stop.limit;
    return error;
}
