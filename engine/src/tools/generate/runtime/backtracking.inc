// Production mode: each phrase, that is each rule and bracket, ends where the first of its ways
// does that matches and stops before a token of its FOLLOW set. Answers are remembered while there
// is something left to back up to, which keeps the time linear. The rule functions further down
// then follow the ways that won.
class Backtracker;

struct WayInfo {
    int number;
    Set first;
    Set select;  // with what follows, if it is nullable
    bool nullable;
};

struct PhraseInfo {
    bool (*match)(Backtracker& in, int way, bool is_later_round);
    Count min;
    Count max;
    Set follow;
    // In the table of ways: those of the first round, then those of later ones.
    std::uint32_t openings;
    std::uint32_t extensions;
    std::uint32_t ways_end;
    bool is_guided;  // the rule functions ask which way won
};

class Backtracker {
public:
    static constexpr bool plans = true;
    static constexpr bool builds_trees = false;

    Backtracker(const PhraseInfo* phrases, const WayInfo* ways, Phrase start)
        : phrases_(phrases), ways_(ways), start_(start) {}

    std::optional<Error> plan(const Input& input, std::size_t max_depth, bool keep_choices) {
        scanned_ = scan_all(input, keep_choices ? grd::Keep::kinds_and_spans : grd::Keep::kinds);
        tokens_.resize(scanned_.kinds.size());
        std::transform(scanned_.kinds.begin(), scanned_.kinds.end(), tokens_.begin(),
                       [](grd::TokenId token) { return static_cast<Token>(token); });
        max_depth_ = max_depth;
        keeps_choices_ = keep_choices;
        if (run(no_end) && tokens_[at_] == tok_end) return std::nullopt;
        // Again, with every way tried at the error, to see what each would have taken there.
        const Position error = furthest_;
        tokens_[error] = tok_none;
        if (run(error) && at_ == error) expected_.add(tok_end);
        Expected expected = expected_;
        tokens_.push_back(tok_none);
        tokens_[error + 1] = tok_none;
        expected.drop_barred([&](Token token) {
            tokens_[error] = token;
            return token == tok_end ? run(no_end) && at_ == error
                                    : (run(error + 1), furthest_ > error);
        });
        return make_error(input, {error, ""}, expected);
    }

    // For a pass over the rule functions.
    TokenList tokens(const Input& /*input*/) const { return TokenList(scanned_); }
    int choose(Phrase phrase, Count done, Position at) const {
        const PhraseInfo& info = phrases_[phrase];
        return find(phrase, done == 0 ? 0 : grd::one_more_round(done - 1, info.min, info.max), at)
            ->way;
    }

    template <class Tokens>
    bool accept(Tokens tokens) {
        if (at_ == probe_) expected_.add(tokens);
        if (!contains(tokens, tokens_[at_])) return false;
        furthest_ = std::max(furthest_, ++at_);
        return true;
    }

    bool call(Phrase phrase) {
        if (++depth_ > max_depth_) stop_at_depth(at_, max_depth_);
        const std::size_t below = trail_.size();
        Position end = enter(phrase, 0);
        while (trail_.size() > below)
            end = end == no_end || end == probe_ ? try_another_way(end) : leave(end);
        --depth_;
        at_ = end;
        return end != no_end;
    }

    // A call that ends its way and can lead back here. It runs in the caller's loop, not below it.
    bool go_on(Phrase phrase) {
        tail_ = phrase;
        return true;
    }

private:
    static constexpr Position no_end = 0xFFFFFFFF;

    // A phrase from its start, or the rest of its loop after `done` rounds.
    struct Attempt {
        Phrase phrase;
        Count done;
        Position origin;
        std::uint32_t next_way;
        int way;
        Position end_at_probe;
        bool has_other_way;
    };
    struct Answer {
        Phrase phrase;
        Count done;
        Position end;
        int way;
    };

    bool run(Position probe) {
        probe_ = probe;
        at_ = furthest_ = 0;
        depth_ = other_ways_ = 0;
        tail_.reset();
        trail_.clear();
        answers_.restart_at(0);
        expected_ = {};
        return call(start_);
    }

    const Answer* find(Phrase phrase, Count done, Position at) const {
        return answers_.find(at, [&](const Answer& answer) {
            return answer.phrase == phrase && answer.done == done;
        });
    }

    // The next three return the end for the topmost attempt, or `no_end` if it needs another way.
    Position enter(Phrase phrase, Count done) {
        if (const Answer* known = find(phrase, done, at_)) return known->end;
        const PhraseInfo& info = phrases_[phrase];
        trail_.push_back(
            {phrase, done, at_, done == 0 ? info.openings : info.extensions, 0, no_end, false});
        return no_end;
    }

    Position leave(Position end) {
        Attempt& attempt = trail_.back();
        set_other_way(attempt, false);
        if (other_ways_ > 0 || end == attempt.origin ||
            (keeps_choices_ && phrases_[attempt.phrase].is_guided)) {
            answers_.add(attempt.origin, {attempt.phrase, attempt.done, end, attempt.way});
        }
        trail_.pop_back();
        return end;
    }

    Position try_another_way(Position found) {
        Attempt& attempt = trail_.back();
        if (found != no_end) attempt.end_at_probe = found;
        const PhraseInfo& info = phrases_[attempt.phrase];
        const std::uint32_t last = attempt.done == 0 ? info.extensions : info.ways_end;
        const std::uint32_t way = next_viable(attempt.next_way, last, attempt.origin);
        const bool may_stop = has_enough_rounds(attempt) && can_follow(info, attempt.origin);
        if (way == last) {
            attempt.way = 0;
            return leave(attempt.end_at_probe == no_end && may_stop ? attempt.origin
                                                                    : attempt.end_at_probe);
        }
        attempt.way = ways_[way].number;
        attempt.next_way = next_viable(way + 1, last, attempt.origin);
        set_other_way(attempt, attempt.next_way != last || may_stop);

        const Attempt own = attempt;  // the calls below may move the trail
        at_ = own.origin;
        if (!info.match(*this, own.way, own.done > 0)) return no_end;
        if (tail_) return enter(*std::exchange(tail_, std::nullopt), 0);
        if (own.done > 0 && at_ == own.origin) return no_end;  // an empty round is not repeated
        const Count done = grd::one_more_round(own.done, info.min, info.max);
        if (done != info.max) return enter(own.phrase, done);
        return can_follow(info, at_) ? at_ : no_end;
    }

    std::uint32_t next_viable(std::uint32_t way, std::uint32_t last, Position at) {
        for (; way != last; ++way) {
            if (at == probe_) expected_.add(ways_[way].first);
            if (at == probe_ ? ways_[way].nullable : contains(ways_[way].select, tokens_[at]))
                break;
        }
        return way;
    }

    // Where rounds can be empty, such rounds make up the lower bound.
    bool has_enough_rounds(const Attempt& attempt) const {
        const PhraseInfo& info = phrases_[attempt.phrase];
        return attempt.done >= info.min ||
               (attempt.done > 0 && std::any_of(ways_ + info.extensions, ways_ + info.ways_end,
                                                [](const WayInfo& way) { return way.nullable; }));
    }

    bool can_follow(const PhraseInfo& info, Position at) const {
        return at == probe_ || contains(info.follow, tokens_[at]);
    }

    void set_other_way(Attempt& attempt, bool has_other_way) {
        if (attempt.has_other_way) --other_ways_;
        if (has_other_way) ++other_ways_;
        attempt.has_other_way = has_other_way;
    }

    const PhraseInfo* phrases_;
    const WayInfo* ways_;
    Phrase start_;
    grd::Tokens scanned_;
    std::vector<Token> tokens_;  // an error changes these
    std::vector<Attempt> trail_;
    grd::ByPosition<Answer> answers_;
    std::optional<Phrase> tail_;
    Expected expected_;
    Position at_ = 0;
    Position furthest_ = 0;
    Position probe_ = no_end;  // where the expected tokens are wanted
    std::size_t depth_ = 0;
    std::size_t max_depth_ = 0;
    std::size_t other_ways_ = 0;  // how many attempts have one
    bool keeps_choices_ = false;
};
