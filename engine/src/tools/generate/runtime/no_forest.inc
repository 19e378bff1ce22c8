inline std::vector<Word> preferred_events(At, const Part&, std::size_t, std::size_t) {
    throw std::logic_error("a grammar that was proved unambiguous has two derivations");
}
