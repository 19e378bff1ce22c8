// Production mode: the functions `match_` go over the input, or else the sweep does. Their log
// gives the tree, or the decisions that the rule functions with the actions follow.
class Planner {
public:
    static constexpr bool plans = true;

    Planner() = default;
    Planner(const Planner&) = delete;
    Planner& operator=(const Planner&) = delete;
    ~Planner() { release(&matcher_); }

    std::optional<Error> plan(const Input& input, bool keep_choices, std::size_t max_depth) {
        const Trimmer trimmer{*this};
        std::optional<Error> error = recognise(input, keep_choices, max_depth);
        if constexpr (has_actions) {
            if (!error && keep_choices) {
                decisions_.clear();
                read_log(log(SIZE_MAX), SIZE_MAX, *this, Preferred{tokens_.kinds.data(), SIZE_MAX});
                decisions_.push_back(0);  // ends the loop of a left-recursive start rule
            }
        }
        return error;
    }

    Result<Tree> build_tree(const Input& input, std::size_t max_depth) {
        const Trimmer trimmer{*this};
        if (std::optional<Error> error = recognise(input, true, max_depth))
            return {std::move(error)};
        return {
            std::nullopt,
            {input.bytes(), nodes(input, max_depth, Preferred{tokens_.kinds.data(), max_depth})}};
    }

    // Gives the events of an ambiguous call.
    struct Resolver {
        virtual std::vector<Word> operator()(const Part& call, std::size_t depth) const = 0;

    protected:
        ~Resolver() = default;
    };

    std::optional<Error> recognise(const Input& input, bool keeps_spans, std::size_t max_depth) {
        constexpr std::size_t most_frames = 5000;
        sweep_.reset();
        tokens_ = {};
        tokens_ = scan_all(input, keeps_spans ? grd::Keep::kinds_and_spans : grd::Keep::kinds);
        const std::size_t frames = std::min(max_depth, most_frames);
        matcher_.most_depth = static_cast<Word>(frames - std::min(frames, most_folded_depth));
        if (match_all(&matcher_, start_function, tokens_.kinds.data(), tokens_.count()) != 0)
            return std::nullopt;
        if (sweep_.emplace(tokens_.kinds.data()).accepts()) return std::nullopt;
        std::vector<Index> resumed;
        Expected expected = sweep_->expected(resumed);
        const Position at = sweep_->position();
        sweep_.reset();
        expected.words = Wording(expected).words(resumed, at == 0);
        return make_error(input, {at, ""}, expected);
    }

    // For a sentence. The matcher only bounds its depth, so near the limit the sweep must count.
    std::vector<Node> nodes(const Input& input, std::size_t max_depth, const Resolver& resolve) {
        for (;; sweep_.emplace(tokens_.kinds.data()).accepts()) {
            const grd::Slice<Word> words = log(max_depth);
            const std::size_t headroom =
                sweep_ ? 0 : max_depth - most_folded_depth - matcher_.deepest;
            TreeReplay replay(input, tokens_, 0, words.size());
            if (read_log(words, headroom, replay, resolve)) return replay.finish();
        }
    }
    const grd::Tokens& scanned() const { return tokens_; }

    // For `read_log`.
    const Word* take(const Word* first, const Word* next, const Word* last) {
        while (next != last && *next > log_ambiguous) {
            const Word word = *next++;
            if (word >= jump_bit) {
                next = first + (word - jump_bit);
            } else if (events[word].action == Event::decide) {
                decisions_.push_back(static_cast<int>(events[word].symbol));
            }
        }
        return next;
    }

    // For a pass over the rule functions.
    TokenList tokens(const Input& /*input*/) {
        next_ = 0;
        return TokenList(tokens_);
    }
    int choose(Word /*phrase*/, Count /*done*/, Position /*at*/) { return decisions_[next_++]; }

private:
    struct Preferred final : Resolver {
        Preferred(At all, std::size_t limit) : tokens(all), max_depth(limit) {}
        std::vector<Word> operator()(const Part& call, std::size_t depth) const override {
            return preferred_events(tokens, call, depth, max_depth);
        }
        At tokens;
        std::size_t max_depth;
    };
    // Little scratch memory is kept from one parse to the next.
    struct Trimmer {
        Planner& planner;
        ~Trimmer() {
            planner.sweep_.reset();
            planner.swept_ = std::vector<Word>();
            if (length(&planner.matcher_.log) > grd::scratch_bytes / sizeof(Word) ||
                planner.matcher_.gave_up != 0)
                release(&planner.matcher_);
        }
    };

    grd::Slice<Word> log(std::size_t max_depth) {
        if (!sweep_) return {matcher_.log.first, length(&matcher_.log)};
        swept_ = sweep_->log(max_depth);
        return swept_;
    }

    grd::Tokens tokens_;
    Matcher matcher_{};
    std::optional<Sweep> sweep_;  // if the matcher gave up
    std::vector<Word> swept_;
    std::vector<int> decisions_;
    std::size_t next_ = 0;
};
