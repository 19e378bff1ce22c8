inline std::vector<grd::SkippedPiece> skipped_pieces(const Input& input) {
    const std::string padded = text_for_tables(input);
    const std::string_view text(padded.data(), padded.size() - 1);
    return skipped_between(input, text,
                           grd::tokenise(the_lexicon(), text, grd::Keep::kinds_and_spans).spans);
}
