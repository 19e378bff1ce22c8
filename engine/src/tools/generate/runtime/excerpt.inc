// The columns that a character takes on a terminal, by the main blocks of Unicode.
inline std::size_t width_of(std::uint32_t code) {
    constexpr std::uint32_t blocks[][3] = {
        {0x300, 0x36F, 0},     {0x1100, 0x115F, 2},   {0x1AB0, 0x1AFF, 0},   {0x1DC0, 0x1DFF, 0},
        {0x20D0, 0x20FF, 0},   {0x2E80, 0xA4CF, 2},   {0xAC00, 0xD7A3, 2},   {0xF900, 0xFAFF, 2},
        {0xFE00, 0xFE0F, 0},   {0xFE30, 0xFE6F, 2},   {0xFF01, 0xFF60, 2},   {0xFFE0, 0xFFE6, 2},
        {0x1F300, 0x1F64F, 2}, {0x1F680, 0x1F6FF, 2}, {0x1F900, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2}};
    for (const auto& block : blocks) {
        if (code >= block[0] && code <= block[1]) return block[2];
    }
    return 1;
}

// Text with nothing in it that would act on a terminal.
struct Printable {
    std::string text;
    std::size_t width = 0;
    bool is_clipped = false;

    // Of the first `most` characters.
    Printable(std::string_view raw, std::size_t most) {
        const char* p = raw.data();
        const char* const end = p + raw.size();
        for (; p != end && most > 0; --most) {
            const char* const character = p;
            const auto byte = static_cast<unsigned char>(*p);
            const std::uint32_t code = byte < 0x80 ? byte : read_wide(p, end);
            if (p == character) ++p;
            const bool is_hidden = code < 0x20 || (code >= 0x7F && code <= 0xA0) ||
                                   (code >= 0x2000 && code <= 0x200F) ||
                                   (code >= 0x2028 && code <= 0x202F) ||
                                   (code >= 0x205F && code <= 0x206F) || code == 0xFEFF;
            char escape[16] = "    ";
            if (byte >= 0x80 && code == 0) {
                std::snprintf(escape, sizeof escape, "\\x%02X", byte);
            } else if (is_hidden && code != '\t') {
                std::snprintf(escape, sizeof escape, "\\u{%X}", static_cast<unsigned>(code));
            }
            text += is_hidden ? std::string(escape) : as_utf8(std::string(character, p));
            width += is_hidden ? std::string_view(escape).size() : width_of(code);
        }
        is_clipped = p != end;
        if (is_clipped) text += "...";
        if (is_clipped) width += 3;
    }
};

// The line of an error, and under it the caret. A long line is cut on both sides.
inline std::string excerpt(const Error& error, std::string_view input) {
    constexpr std::size_t most = 70;
    const std::size_t start = start_of(input);
    const std::size_t at = std::clamp(error.offset, start, input.size());
    const auto starts_line = [&](std::size_t offset) {
        return offset == start || input[offset - 1] == '\n' || input[offset - 1] == '\r';
    };
    std::size_t from = at;
    for (std::size_t kept = 0; kept < most && !starts_line(from);) {
        --from;
        if (reads_bytes || (static_cast<unsigned char>(input[from]) & 0xC0U) != 0x80U) ++kept;
    }
    const std::string dots = starts_line(from) ? "" : "...";
    const std::string_view rest = input.substr(at, input.find_first_of("\r\n", at) - at);
    const std::size_t length = std::min(error.length, rest.size());
    const Printable before(input.substr(from, at - from), most);
    const Printable marked(rest.substr(0, length), most);
    const Printable after(marked.is_clipped ? "" : rest.substr(length), most);
    std::string number = std::to_string(error.line);
    number.insert(0, 5 - std::min<std::size_t>(number.size(), 5), ' ');
    return number + " | " + dots + before.text + marked.text + after.text + "\n" +
           std::string(number.size(), ' ') + " | " + std::string(dots.size() + before.width, ' ') +
           "^" + std::string(std::max<std::size_t>(marked.width, 1) - 1, '~') + "\n";
}
