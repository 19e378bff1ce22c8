inline std::vector<grd::SkippedPiece> skipped_pieces(const Input& input) {
    const std::string padded = text_for_tables(input);
    const std::string_view text(padded.data(), padded.size() - 1);
    if (input.given == nullptr)
        return skipped_between(input, text, tokens_of(text, grd::Keep::kinds_and_spans).spans);
    std::vector<grd::Span> spans;
    InputOffsets offsets(input);
    for (const TokenSpan& token : *input.given) {
        const std::size_t begin = offsets.in_text(token.begin_offset);
        spans.push_back(grd::Span::between(begin, offsets.in_text(token.end_offset)));
    }
    return skipped_between(input, text, spans);
}
