inline const char* skip_ascii(const char* p, const char* end) {
    for (std::array<std::uint64_t, 2> words{}; end - p >= 16; p += 16) {
        std::memcpy(words.data(), p, 16);
        if (((words[0] | words[1]) & 0x8080808080808080U) != 0) break;
    }
    while (p != end && static_cast<unsigned char>(*p) < 0x80) ++p;
    return p;
}

// The input past any mark, as the tokeniser wants it: UTF-8, with 0xFF in place of whatever is not,
// and after the text.
inline std::string text_for_tables(const Input& input) {
    if (reads_bytes) return as_utf8(input.bytes()) + '\xFF';
    std::string text;
    text.reserve(input.bytes().size() + 1);
    text = input.for_scanning().substr(input.start());
    const char* const end = text.data() + text.size();
    for (const char* p = skip_ascii(text.data(), end); p != end; p = skip_ascii(p, end)) {
        if (read_wide(p, end) == 0) text[static_cast<std::size_t>(p++ - text.data())] = '\xFF';
    }
    text += '\xFF';
    return text;
}

// Turns offsets in that text into offsets in the input. With `reads_bytes` it walks from each
// offset to the next, so they should come nearly in order.
class InputOffsets {
public:
    explicit InputOffsets(const Input& input) : input_(input) {}

    grd::Span of(grd::Span span) {
        const std::size_t begin = move_to(span.begin);
        return grd::Span::between(begin, move_to(span.end));
    }

    // The other way, for offsets that come in order.
    std::size_t in_text(std::size_t offset) {
        if (!reads_bytes) return offset - input_.start();
        while (in_input_ < offset) in_text_ += width_at(in_input_++);
        return in_text_;
    }

    void apply_to(grd::Tokens& tokens) {
        for (grd::Span& span : tokens.spans) span = of(span);
        if (tokens.error) tokens.error->span = of(tokens.error->span);
    }

private:
    std::size_t move_to(std::size_t offset) {
        if (!reads_bytes) return offset + input_.start();
        while (in_text_ < offset) in_text_ += width_at(in_input_++);
        while (in_text_ > offset) in_text_ -= width_at(--in_input_);
        return in_input_;
    }
    std::size_t width_at(std::size_t at) const {
        return static_cast<unsigned char>(input_.bytes()[at]) < 0x80 ? 1 : 2;
    }

    const Input& input_;
    std::size_t in_text_ = 0;
    std::size_t in_input_ = 0;
};

// Its numbers come in runs. An even head is followed by half as many numbers, and an odd one by
// how far back to go to copy half as many.
inline std::vector<std::uint32_t> lexicon_numbers() {
    std::vector<std::uint32_t> numbers;
    for (const std::uint32_t* next = packed_lexicon; next != std::end(packed_lexicon);) {
        const std::uint32_t head = *next++;
        for (std::uint32_t i = 0; i < head / 2; ++i)
            numbers.push_back(head % 2 == 0 ? next[i] : numbers[numbers.size() - *next]);
        next += head % 2 == 0 ? head / 2 : 1;
    }
    return numbers;
}

inline const grd::Lexicon& the_lexicon() {
    static const auto lexicon = grd::unpacked<grd::Lexicon>(lexicon_numbers().data());
    return lexicon;
}

inline grd::Tokens tokens_of(std::string_view text, grd::Keep keep);

// All the tokens at once, from the tables above. Offsets count from the start of the input.
inline grd::Tokens scan_with_tables(const Input& input, grd::Keep keep) {
    const std::string text = text_for_tables(input);
    if (text.size() > 0xFFFFFFFF) throw std::bad_alloc();  // no span could hold its offsets
    grd::Tokens tokens = tokens_of({text.data(), text.size() - 1}, keep);

    if (input.start() == 0 && text.size() == input.bytes().size() + 1) return tokens;
    InputOffsets(input).apply_to(tokens);
    return tokens;
}
