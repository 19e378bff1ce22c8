// The interpreter has no part in the wording of errors.
inline Expected in_words(const Input& /*input*/, Position /*at*/, Expected expected) {
    return expected;
}

template <class Tables, class Mistake>
Expected in_words(const Tables& /*tables*/, const Mistake& mistake) {
    return Expected::of(mistake.expected);
}
