// This grammar is proved to be unambiguous.
bool View::is_ambiguous() const {
    return false;
}

std::vector<Tree> View::other_readings(std::size_t /*most*/) const {
    return {};
}

Tree Tree::rebuilt_by(const detail::Chooser& /*choose*/, std::size_t /*most*/) const {
    return *this;
}
