// The tokens that could go on at an error.
class Expected {
public:
    template <class Tokens>
    void add(Tokens tokens) {
        for (std::size_t token = 0; token < tok_none; ++token) {
            if (contains(tokens, static_cast<Token>(token))) marks_[token] = true;
        }
    }

    // The end of the input is last.
    std::vector<std::string> names() const {
        std::vector<std::string> found;
        for (std::size_t i = 1; i <= tok_none; ++i) {
            if (marks_[i % tok_none]) found.emplace_back(token_names[i % tok_none]);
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
        literal += escape[0] != 0 ? std::string(escape) : std::string(character, p);
    }
    return literal + (p == end ? "'" : "...'");
}

inline void locate(const Input& input, Error& error) {
    const std::string_view text = input.bytes();
    for (std::size_t i = input.start(); i < error.offset; ++i) {
        if (text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) {
            ++error.line;
            error.column = 1;
        } else if ((static_cast<unsigned char>(text[i]) & 0xC0U) != 0x80U) {
            ++error.column;
        }
    }
}

inline std::string describe_expected(const std::vector<std::string>& names) {
    std::string text;
    for (const std::string& name : names) {
        text += text.empty() ? "; expected " : &name == &names.back() ? " or " : ", ";
        text += name == "$" ? "the end of the input" : name;
    }
    return text;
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
    Error error;
    error.is_limit = !stop.limit.empty();
    error.offset = token == tok_end ? previous_end : scanner.begin();
    locate(input, error);
    std::string_view text = input.bytes().substr(scanner.begin(), scanner.end() - scanner.begin());
    if (token == tok_none && scanner.unclosed() == nullptr) {
        const char* const first = input.bytes().data() + error.offset;
        const char* after = first;
        if (read_wide(after, input.bytes().data() + input.bytes().size()) == 0) ++after;
        text = std::string_view(first, static_cast<std::size_t>(after - first));
    }
    const bool is_character = token == tok_none || (scannerless && token != tok_end);
    error.found = is_character ? as_literal(text, text.size()) : std::string(token_names[token]);
    error.expected = expected.names();
    if (error.is_limit) {
        error.message = stop.limit;
    } else if (scanner.unclosed() != nullptr) {
        error.message = std::string("this ") + scanner.unclosed() + " is not closed";
    } else {
        std::string found = (token == tok_none ? "character " : "") + as_literal(text, 30);
        if (token == tok_end) found = "end of input";
        error.message = "unexpected " + found + describe_expected(error.expected);
    }
    return error;
}

// The kinds of all the tokens, up to the end or to what does not scan.
inline std::vector<Token> scan_all(const Input& input) {
    Scanner scanner(input);
    std::vector<Token> tokens;
    do {
        tokens.push_back(scanner.next());
    } while (tokens.back() != tok_end && tokens.back() != tok_none);
    return tokens;
}
