// `text` and the tokens' spans are as the tables have them. Those of the result are in the input.
inline std::vector<grd::SkippedPiece> skipped_between(const Input& input, std::string_view text,
                                                      grd::Slice<grd::Span> tokens) {
    std::vector<grd::SkippedPiece> pieces = grd::skipped_between(the_lexicon(), text, tokens);
    InputOffsets offsets(input);
    for (grd::SkippedPiece& piece : pieces) piece.span = offsets.of(piece.span);
    return pieces;
}
