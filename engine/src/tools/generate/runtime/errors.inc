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

    bool has(std::size_t token) const { return marks_[token]; }

    // The end of the input is last.
    std::vector<std::string> names(const std::string_view* by_token = token_names) const {
        std::vector<std::string> found;
        for (std::size_t i = 1; i <= tok_none; ++i) {
            const std::string_view name = by_token[i % tok_none];
            if (marks_[i % tok_none] && std::find(found.begin(), found.end(), name) == found.end())
                found.emplace_back(name);
        }
        return found;
    }

    std::vector<std::string> words;  // what a message says, if not the names

private:
    std::vector<bool> marks_ = std::vector<bool>(tok_none);
};

inline Expected in_words(const Input& input, Position at, Expected expected);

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

inline std::string without_article(std::string_view words) {
    for (const std::string_view article : {"a ", "an ", "the "}) {
        if (words.substr(0, article.size()) == article)
            return std::string(words.substr(article.size()));
    }
    return std::string(words);
}

// A token that begins and does not end.
struct OpenToken {
    const char* noun = nullptr;  // null if there is none
    std::size_t stop = 0;        // the offset of what it cannot take
};

// The one that begins with a token's span, or with the empty span where no token was found. Each
// kind of scanner has its own.
inline OpenToken open_token(const Input& input, std::size_t begin, std::size_t end,
                            const Expected& expected);

// What stands at an error.
struct Found {
    Token token;
    std::size_t begin;
    std::size_t end;
    std::string fault;
};

inline bool ends_a_line(const Input& input, std::size_t offset) {
    return offset == input.bytes().size() || input.bytes()[offset] == '\n' ||
           input.bytes()[offset] == '\r';
}

inline std::string_view character_at(const Input& input, std::size_t offset) {
    const char* const first = input.bytes().data() + offset;
    const char* after = first;
    if (read_wide(after, input.bytes().data() + input.bytes().size()) == 0) ++after;
    return {first, static_cast<std::size_t>(after - first)};
}

inline std::string line_and_column(const Input& input, std::size_t offset) {
    grd::LineCounter counter(input.bytes(), input.start(), !reads_bytes);
    counter.move_to(offset);
    return std::to_string(counter.line()) + ":" + std::to_string(counter.column());
}

inline Error describe(const Input& input, const Found& found, const Expected& expected) {
    Error error;
    error.offset = found.begin;
    grd::LineCounter counter(input.bytes(), input.start(), !reads_bytes);
    counter.move_to(found.begin);
    error.line = counter.line();
    error.column = counter.column();

    std::string_view text = input.bytes().substr(found.begin, found.end - found.begin);
    const bool starts_no_token = found.token == tok_none && found.fault.empty();
    if (starts_no_token) text = character_at(input, found.begin);
    error.length = text.size();
    const bool is_character = found.token == tok_none || (scannerless && found.token != tok_end);
    error.found =
        is_character ? as_literal(text, text.size()) : std::string(token_names[found.token]);
    error.expected = expected.names();

    std::string shown = (found.token == tok_none ? "character " : "") + as_literal(text, 30);
    if (text.empty())
        shown = is_character ? error.found : without_article(token_words[found.token]);
    if (found.token == tok_end) shown = "end of input";
    error.message =
        found.fault.empty()
            ? "unexpected " + shown +
                  describe_expected(expected.words.empty() ? error.expected : expected.words)
            : found.fault;
    if (!starts_no_token) return error;
    if (const OpenToken open = open_token(input, found.begin, found.begin, expected); open.noun) {
        error.message =
            std::string("this ") + open.noun +
            (ends_a_line(input, open.stop)
                 ? " is not closed"
                 : " cannot go on with " + as_literal(character_at(input, open.stop), 1) + " at " +
                       line_and_column(input, open.stop));
    }
    return error;
}

// For a token just before an error, if the scanner backed up to it from one that does not end.
inline std::string note_on_backing_up(const Input& input, std::size_t begin, std::size_t end,
                                      const Error& error, const Expected& expected) {
    const OpenToken open = begin < end ? open_token(input, begin, end, expected) : OpenToken{};
    if (!open.noun || open.stop <= error.offset || !ends_a_line(input, open.stop)) return "";
    return std::string("; the ") + open.noun + " that could begin at " +
           line_and_column(input, begin) + " is not closed";
}

// Scans again up to the token, so that parses that succeed keep nothing for this.
inline Error make_error(const Input& input, const Stop& stop, const Expected& expected) {
    Scanner scanner(input);
    std::size_t previous_end = input.start();
    std::pair<std::size_t, std::size_t> latest[3] = {};  // spans; the last is of the error's token
    Token token = scanner.next();
    for (Position at = 0; at < stop.at && token != tok_end && token != tok_none; ++at) {
        previous_end = scanner.end();
        latest[0] = std::exchange(latest[1], {scanner.begin(), scanner.end()});
        token = scanner.next();
    }
    Error error =
        describe(input,
                 token == tok_end ? Found{token, previous_end, previous_end, ""}
                                  : Found{token, scanner.begin(), scanner.end(), scanner.fault()},
                 in_words(input, stop.at, expected));
    error.is_limit = !stop.limit.empty();
    if (error.is_limit) error.message = stop.limit;
    if (error.is_limit || !scanner.fault().empty()) return error;
    if (token != tok_end && token != tok_none) latest[2] = {scanner.begin(), scanner.end()};
    for (const auto& [begin, end] : latest) {
        const std::string note = note_on_backing_up(input, begin, end, error, expected);
        error.message += note;
        if (!note.empty()) break;
    }
    return error;
}
