// What a pass over the rule functions is for. Whatever the others need compiles to nothing.
enum class Job { recognise, explain, build_tree, run_actions };

// A part of the input, as an action sees it.
class Match {
public:
    Match(const Input& input, std::size_t begin, std::size_t end)
        : input_(&input), begin_(begin), end_(end) {}

    std::size_t begin_offset() const { return begin_; }
    std::size_t end_offset() const { return end_; }
    std::string_view text() const { return input_->bytes().substr(begin_, end_ - begin_); }
    LineAndColumn begin_place() const { return place_at(*input_, begin_); }
    LineAndColumn end_place() const { return place_at(*input_, end_); }
    // Ends the run with an error here.
    [[noreturn]] void fail(std::string message) const {
        Error error;
        error.offset = begin_;
        error.length = end_ - begin_;
        error.line = begin_place().line;
        error.column = begin_place().column;
        error.message = std::move(message);
        throw Refusal{std::move(error)};
    }

private:
    const Input* input_;
    std::size_t begin_;
    std::size_t end_;
};

// The words that the rule functions are written in. Without a planner, tokens are scanned as they
// are needed, and none is kept.
template <Job job, class Plan = Planner>
class Reader {
public:
    // With Job::explain, `error` is where to collect the expected tokens, and `trial` stands there.
    Reader(const Input& input, Plan& plan, std::size_t max_depth, Position error = 0,
           Token trial = tok_none)
        : tree(input.bytes().size()),
          input_(input),
          scanner_(plan.tokens(input)),
          plan_(plan),
          max_depth_(max_depth),
          error_(error),
          trial_(trial),
          token_(next_token()) {
        last_end_ = input.start();
    }

    Token token() const { return token_; }

    template <class... Tokens>
    bool at(Tokens... tokens) {
        (pass(tokens), ...);
        return (contains(tokens, token_) || ...);
    }

    template <class Tokens>
    bool accept(Tokens tokens) {
        if (!at(tokens)) return false;
        if constexpr (job == Job::build_tree || job == Job::run_actions) {
            if (!scannerless) last_begin_ = scanner_.begin();
            last_end_ = scanner_.end();
            if (!scannerless) end_token(static_cast<Kind>(rule_count + token_ - 1));
        }
        ++position_;
        token_ = next_token();
        return true;
    }

    template <class Tokens>
    void expect(Tokens tokens) {
        if (!accept(tokens)) fail(tokens);
    }

    // These would have done here too.
    template <class Tokens>
    void pass([[maybe_unused]] Tokens tokens) {
        if constexpr (job == Job::explain) {
            if (position_ == error_) expected.add(tokens);
        }
    }

    template <class Tokens>
    [[noreturn]] void fail(Tokens tokens) {
        pass(tokens);
        throw Stop{position_, ""};
    }

    template <class Tokens>
    void bar(Tokens tokens) {
        if (contains(tokens, token_)) throw Stop{position_, ""};
    }

    void expect_end() {
        if (!at(tok_end)) fail(tok_end);
    }

    // The way to take where the next token does not tell: an alternate's number, or 0 to stop.
    int choose(Phrase phrase, Count done = 0) { return plan_.choose(phrase, done, position_); }

    // A rule begins with `enter` and ends with `leave`, which closes every node opened in between.
    std::size_t enter() {
        if (++depth_ > max_depth_) stop_at_depth(position_, max_depth_);
        return job == Job::build_tree ? tree.open_count() : 0;
    }
    void leave([[maybe_unused]] std::size_t frame) {
        --depth_;
        if constexpr (job == Job::build_tree) tree.close_down_to(frame, last_end_);
    }
    void open([[maybe_unused]] Kind rule) {
        if constexpr (job == Job::build_tree) tree.open(rule);
    }
    // Left recursion: what has been matched so far becomes the first child of `rule`.
    void wrap_in([[maybe_unused]] Kind rule) {
        if constexpr (job == Job::build_tree) {
            tree.nest(last_end_);
            tree.reopen(rule);
        }
    }

    // The label of the open node, and the field of the item that has just been matched.
    void label([[maybe_unused]] Label name) {
        if constexpr (job == Job::build_tree) tree.set_label(name);
    }
    void field([[maybe_unused]] Field name) {
        if constexpr (job == Job::build_tree) tree.set_last_field(name);
    }
    // Before a call that is a jump, and so has no end of its own.
    void field_of_next([[maybe_unused]] Field name) {
        if constexpr (job == Job::build_tree) tree.set_next_field(name);
    }

    // An identifier may have been scanned as a soft keyword.
    void name_token([[maybe_unused]] Kind kind) {
        if constexpr (job == Job::build_tree) tree.name_last(kind);
    }

    // How the tree is to be shaped here.
    void mark([[maybe_unused]] std::uint32_t bits) {
        if constexpr (job == Job::build_tree)
            tree.add_token(static_cast<Kind>(first_mark | bits), last_end_, last_end_);
    }
    // The same for the left-recursive call that has been matched already.
    void mark_corner(std::uint32_t bits) {
        mark(bits);
        if constexpr (job == Job::build_tree) tree.put_last_before_previous();
    }

    // Without a scanner, these go round the characters of a terminal.
    void begin_token() { last_begin_ = last_end_; }
    void end_token([[maybe_unused]] Kind kind) {
        if constexpr (job == Job::build_tree) tree.add_token(kind, last_begin_, last_end_);
    }
    std::string_view last_text() const {
        return input_.bytes().substr(last_begin_, last_end_ - last_begin_);
    }

    // For `@name` and `@$`. A match of no tokens lies just after the token before it.
    std::size_t next_begin() const { return std::max(scanner_.begin(), last_end_); }
    Match match_from(std::size_t begin) const {
        return {input_, std::min(begin, last_end_), last_end_};
    }

    // Refuses the number that has just been matched. Its characters are all ASCII.
    [[noreturn]] void refuse_number(std::string message) const {
        throw BadValue{position_ - static_cast<Position>(scannerless ? last_text().size() : 1),
                       std::move(message)};
    }

    NodeWriter tree;
    Expected expected;

private:
    Token next_token() {
        if constexpr (job == Job::explain) {
            if (position_ >= error_) return position_ == error_ ? trial_ : tok_none;
        }
        return scanner_.next();
    }

    const Input& input_;
    decltype(std::declval<Plan&>().tokens(std::declval<const Input&>())) scanner_;
    Plan& plan_;
    // Beside `last_end_`, GCC would fill both with one wide load, which must wait for the scanner's
    // two stores to finish.
    std::size_t last_begin_ = 0;
    std::size_t max_depth_;
    std::size_t depth_ = 0;
    Position position_ = 0;
    Position error_;
    Token trial_;
    Token token_;
    std::size_t last_end_ = 0;
};
