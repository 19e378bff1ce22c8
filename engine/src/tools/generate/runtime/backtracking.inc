// Production mode: the backtracker above goes over the input first, and notes which round won
// wherever the next token does not tell. The rule functions then follow those choices.
class Planner {
public:
    static constexpr bool plans = true;
    static constexpr bool builds_trees = false;

    std::optional<Error> plan(const Input& input, bool keep_choices, std::size_t /*max_depth*/) {
        static const auto table = grd::unpacked<grd::PhraseTable>(packed_phrases);
        tokens_ = scan_all(input, keep_choices ? grd::Keep::kinds_and_spans : grd::Keep::kinds);
        grd::BacktrackerOptions options;
        options.keeps_choices = keep_choices;
        const auto end = backtracker_.emplace(table, tokens_.kinds, options).match(0);
        if (end && tokens_.kinds[*end] == grd::end_of_input) return std::nullopt;
        const Position error = backtracker_->furthest();
        const grd::TokenId* const first = tokens_.kinds.data();
        return make_error(
            input, {error, ""},
            Expected::of(grd::Backtracker<false>::expected_after(table, {first, first + error})));
    }

    // For a pass over the rule functions.
    TokenList tokens(const Input& /*input*/) const { return TokenList(tokens_); }
    int choose(Phrase phrase, Count done, Position at) const {
        return static_cast<int>(
            backtracker_->choice_at(static_cast<grd::PhraseId>(phrase), done, at));
    }

private:
    grd::Tokens tokens_;
    std::optional<grd::Backtracker<false>> backtracker_;
};
