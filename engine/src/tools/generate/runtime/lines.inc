// `index` has the place of every 128th byte, so that a long line costs no more than a short one.
inline Place place_at(std::string_view bytes, const Lazy<std::vector<Place>>& index,
                      std::size_t offset) {
    constexpr std::size_t spacing = 128;
    const std::vector<Place>& places = index.get([&] {
        std::vector<Place> found;
        grd::LineCounter counter(bytes, start_of(bytes), !reads_bytes);
        for (std::size_t block = 0; block <= bytes.size() / spacing; ++block) {
            counter.move_to(block * spacing);
            found.push_back({counter.line(), counter.column()});
        }
        return found;
    });
    const Place known = places[offset / spacing];
    grd::LineCounter rest(bytes, std::max(offset - (offset % spacing), start_of(bytes)),
                          !reads_bytes);
    rest.move_to(offset);
    return {known.line + rest.line() - 1,
            rest.column() + (rest.line() == 1 ? known.column - 1 : 0)};
}

inline Place place_at(const Input& input, std::size_t offset) {
    return place_at(input.bytes(), input.places, offset);
}
