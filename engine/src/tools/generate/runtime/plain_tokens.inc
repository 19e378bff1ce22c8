inline grd::Tokens tokens_of(std::string_view text, grd::Keep keep) {
    return grd::tokenise(the_lexicon(), text, keep);
}
