// A number of tokens from the start of the input.
using Position = std::uint32_t;
using Count = std::uint32_t;

inline bool contains(Set set, Token token) {
    return (token_sets[static_cast<std::size_t>(set)][token / 64] >> (token % 64) & 1U) != 0;
}

inline bool contains(Token only, Token token) {
    return token == only;
}

// Ends a parse. The public functions turn it into an Error.
struct Stop {
    Position at;
    std::string limit;  // empty for a syntax error
};

// Ends a run of the actions, in the same way.
struct BadValue {
    Position at;
    std::string message;
};

// The same, at the wish of an action.
struct Refusal {
    Error error;
};

[[noreturn]] inline void stop_at_depth(Position at, std::size_t max_depth) {
    throw Stop{at, "the input is nested more than " + std::to_string(max_depth) +
                       " rules deep; Options::max_depth raises that limit"};
}

// Past any byte-order mark.
inline std::size_t start_of(std::string_view bytes) {
    return drops_byte_order_mark && bytes.substr(0, 3) == "\xEF\xBB\xBF" ? 3 : 0;
}

class Input {
public:
    explicit Input(std::string_view bytes) : bytes_(bytes) {
        // A text whose lines end in CR alone reads like one with LF.
        if (reads_cr_as_lf && bytes.find('\n') == bytes.npos && bytes.find('\r') != bytes.npos) {
            converted_ = bytes;
            std::replace(converted_.begin(), converted_.end(), '\r', '\n');
        }
    }

    std::string_view bytes() const { return bytes_; }
    std::string_view for_scanning() const { return converted_.empty() ? bytes_ : converted_; }
    std::size_t start() const { return start_of(bytes_); }

    Lazy<std::vector<LineAndColumn>> places;  // for `place_at`

private:
    std::string_view bytes_;
    std::string converted_;
};

// A part of the input, to be shown or scanned from tables.
inline std::string as_utf8(std::string_view text) {
    if (!reads_bytes) return std::string(text);
    std::string utf8;
    for (const char byte : text) {
        const unsigned code = static_cast<unsigned char>(byte);
        if (code >= 0x80) utf8 += static_cast<char>(0xC0U | (code >> 6U));
        utf8 += static_cast<char>(code >= 0x80 ? code & 0xBFU : code);
    }
    return utf8;
}

// Reads one character outside ASCII. Returns 0, and moves nowhere, if there is none.
inline std::uint32_t read_wide(const char*& p, const char* end) {
    const auto lead = static_cast<unsigned char>(*p);
    if (reads_bytes && lead >= 0x80) {
        ++p;
        return lead;
    }
    const int tail = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || end - p <= tail) return 0;
    std::uint32_t code = lead & (0x3FU >> tail);
    for (int i = 1; i <= tail; ++i) {
        const auto byte = static_cast<unsigned char>(p[i]);
        if ((byte & 0xC0U) != 0x80U) return 0;
        code = (code << 6U) | (byte & 0x3FU);
    }
    const std::uint32_t smallest = tail == 1 ? 0x80 : tail == 2 ? 0x800 : 0x10000;
    if (code < smallest || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return 0;
    p += tail + 1;
    return code;
}
