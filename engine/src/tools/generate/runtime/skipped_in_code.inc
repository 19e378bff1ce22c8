// The scanner notes each match that it skips, but for runs of blanks, which are all that is left.
inline std::vector<grd::SkippedPiece> skipped_pieces(const Input& input) {
    std::vector<grd::SkippedPiece> pieces;
    std::vector<std::pair<std::size_t, std::size_t>> matches;
    std::size_t at = input.start();
    const auto add_until = [&](std::size_t end) {
        const std::size_t begin = std::exchange(at, end);
        grd::add_skipped_match(input.for_scanning(), grd::Span::between(begin, end), pieces);
    };
    Scanner scanner(input);
    scanner.note_skipped_in(matches);
    for (Token token = tok_none; token != tok_end; matches.clear()) {
        token = scanner.next();
        if (token == tok_none) break;
        matches.emplace_back(scanner.begin(), scanner.begin());
        for (const auto& [begin, end] : matches) {
            while (at < begin) add_until(at + 1);
            add_until(end);
        }
        at = scanner.end();
    }
    return pieces;
}
