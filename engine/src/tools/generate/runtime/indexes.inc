// `index` has the place of every 128th byte, so that a long line costs no more than a short one.
inline LineAndColumn place_at(std::string_view bytes, const Lazy<std::vector<LineAndColumn>>& index,
                              std::size_t offset) {
    constexpr std::size_t spacing = 128;
    const std::vector<LineAndColumn>& places = index.get([&] {
        std::vector<LineAndColumn> found;
        grd::LineCounter counter(bytes, start_of(bytes), !reads_bytes);
        for (std::size_t block = 0; block <= bytes.size() / spacing; ++block) {
            counter.move_to(block * spacing);
            found.push_back({counter.line(), counter.column()});
        }
        return found;
    });
    const LineAndColumn known = places[offset / spacing];
    grd::LineCounter rest(bytes, std::max(offset - (offset % spacing), start_of(bytes)),
                          !reads_bytes);
    rest.move_to(offset);
    return {known.line + rest.line() - 1,
            rest.column() + (rest.line() == 1 ? known.column - 1 : 0)};
}

inline LineAndColumn place_at(const Input& input, std::size_t offset) {
    return place_at(input.bytes(), input.places, offset);
}

// A byte-order mark is a piece of its own.
inline std::vector<Skipped> as_skipped(const Input& input,
                                       const std::vector<grd::SkippedPiece>& pieces) {
    std::vector<Skipped> all;
    all.reserve(pieces.size() + 1);
    if (input.start() > 0) all.push_back({input.bytes().substr(0, input.start()), 0, false});
    for (const auto& [span, is_comment] : pieces)
        all.push_back(
            {input.bytes().substr(span.begin, span.end - span.begin), span.begin, is_comment});
    return all;
}
