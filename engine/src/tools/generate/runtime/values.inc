// The values that attributes get from tokens.

inline std::string without_underscores(std::string_view text) {
    std::string digits(text);
    digits.erase(std::remove(digits.begin(), digits.end(), '_'), digits.end());
    return digits;
}

// The type that bounds a number: that of its variable if that is a plain number, else `Usual`.
template <class Variable, class Usual, class Plain = std::decay_t<Variable>>
using Bounding =
    std::conditional_t<std::is_arithmetic_v<Plain> && !std::is_same_v<Plain, bool>, Plain, Usual>;

// A leading 0 does not mean octal.
template <class Variable>
auto integer_value(const Reader<Job::run_actions>& in) {
    using Bound = Bounding<Variable, long long>;
    using Value = std::conditional_t<std::is_integral_v<Bound>, Bound, long long>;
    constexpr auto most = static_cast<unsigned long long>((std::numeric_limits<Value>::max)());
    const std::string digits = without_underscores(in.last_text());
    const bool is_hexadecimal =
        digits.size() > 2 && digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X');
    errno = 0;
    const unsigned long long value =
        std::strtoull(digits.c_str(), nullptr, is_hexadecimal ? 16 : 10);
    if (errno == ERANGE || value > most)
        in.refuse_number("this integer is too large; the most is " + std::to_string(most));
    return static_cast<Value>(value);
}

// The point is a point in every locale.
template <class Variable>
auto real_value(const Reader<Job::run_actions>& in) {
    using Bound = Bounding<Variable, double>;
    using Value = std::conditional_t<std::is_floating_point_v<Bound>, Bound, double>;
    const std::string_view text = in.last_text();
    const std::string digits =
        without_underscores(text.substr(0, text.find_last_of("0123456789") + 1));
    std::istringstream stream(digits);
    stream.imbue(std::locale::classic());
    Value value = 0;
    stream >> value;
    // Some libraries also fail on a number that is tiny but can be held.
    const bool is_past_bound = std::is_integral_v<Bound> &&
                               value >= static_cast<Value>((std::numeric_limits<Bound>::max)()) + 1;
    if ((stream.fail() && value > 1) || is_past_bound) in.refuse_number("this number is too large");
    if (!(value > 0) && digits.find_first_of("123456789") < digits.find_first_of("eE"))
        in.refuse_number("this number is too small to tell from zero");
    return value;
}

inline std::string lowered(std::string_view text) {
    std::string word(text);
    for (char& letter : word)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    return word;
}

inline void append_character(unsigned long code, std::string& text) {
    if (code > 0x10FFFF) code = 0xFFFD;
    const unsigned tail = code < (reads_bytes ? 0x100 : 0x80) ? 0
                          : code < 0x800                      ? 1
                          : code < 0x10000                    ? 2
                                                              : 3;
    text += static_cast<char>(tail == 0 ? code : (0xFF80U >> tail) | (code >> (6 * tail)));
    for (unsigned i = tail; i-- > 0;)
        text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

// Takes what follows an escape character off `text`, and appends what it stands for.
inline void append_escaped(std::string_view& text, std::string& value) {
    const bool is_hexadecimal = text[0] == 'x' || text[0] == 'X';
    const std::string_view rest = text.substr(is_hexadecimal ? 1 : 0);
    const std::string digits(rest.substr(
        0, rest.find_first_not_of(is_hexadecimal ? "0123456789abcdefABCDEF" : "01234567")));
    if (!digits.empty()) {
        append_character(std::strtoul(digits.c_str(), nullptr, is_hexadecimal ? 16 : 8), value);
        text = rest.substr(digits.size());
        return;
    }
    const std::size_t control = std::string_view("abfnrtv").find(text[0]);
    value += control == std::string_view::npos ? text[0] : "\a\b\f\n\r\t\v"[control];
    text.remove_prefix(1);
}

// What lies between a string's or a comment's delimiters. `doubled` is the quote that stands for
// itself when written twice, and `escape` the escape character; either may be empty.
inline std::string content_of(std::string_view text, std::size_t opener, std::size_t closer,
                              std::string_view doubled, std::string_view escape) {
    text = text.substr(opener, text.size() - opener - closer);
    const auto skips = [&](std::string_view mark) {
        const bool is_there =
            !mark.empty() && text.size() > mark.size() && text.substr(0, mark.size()) == mark;
        if (is_there) text.remove_prefix(mark.size());
        return is_there;
    };
    std::string value;
    while (!text.empty()) {
        if (skips(escape)) {
            append_escaped(text, value);
        } else {
            const std::size_t length = skips(doubled) ? doubled.size() : 1;
            value += text.substr(0, length);
            text.remove_prefix(length);
        }
    }
    return value;
}

template <class Value>
Value take(Value& value) {
    return std::exchange(value, Value{});
}

// Counts a rule as open for as long as it lives, however an action leaves the function.
class Nested {
public:
    explicit Nested(Reader<Job::run_actions>& reader) : reader_(reader) { reader.enter(); }
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { reader_.leave(0); }

private:
    Reader<Job::run_actions>& reader_;
};
