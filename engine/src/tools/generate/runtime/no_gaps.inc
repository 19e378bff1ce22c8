// This grammar does not ask what was skipped.
inline std::vector<std::string> words_with_gap(const Expected& /*expected*/, Token /*found*/) {
    return {};
}
