// Until a tree is shaped, the kinds from this one on are marks.
constexpr std::uint32_t first_mark = 0x80000000;

class TreeBuilder {
public:
    std::size_t open_count() const { return open_.size(); }
    void open(Kind kind) { open_.push_back({kind, unattached_.size()}); }
    void label(Kind kind) { open_.back().kind = kind; }
    void add_token(Kind kind, std::size_t begin, std::size_t end) {
        unattached_.push_back({kind, narrow(begin), narrow(end), 0, 0});
    }

    void name_last(Kind kind) { unattached_.back().kind = kind; }
    void put_last_before_previous() {
        std::iter_swap(unattached_.end() - 1, unattached_.end() - 2);
    }

    // Makes all that the open node holds a node of its own. `now` is where an empty one lies.
    void nest(std::size_t now) {
        const Open open = open_.back();
        Node node{open.kind, narrow(now), narrow(now), narrow(nodes_.size()),
                  narrow(unattached_.size() - open.first_child)};
        for (std::size_t i = open.first_child; i < unattached_.size(); ++i) {
            const Node& child = unattached_[i];
            if (node.begin == node.end && child.begin != child.end) node.begin = child.begin;
            nodes_.push_back(child);
        }
        unattached_.resize(open.first_child);
        unattached_.push_back(node);
    }

    void close_down_to(std::size_t count, std::size_t now) {
        for (; open_.size() > count; open_.pop_back()) nest(now);
    }

    // An empty node lies just after the token before it, but never outside its parent.
    std::vector<Node> finish() {
        nodes_.push_back(unattached_.back());
        for (auto parent = nodes_.rbegin(); parent != nodes_.rend(); ++parent) {
            for (std::uint32_t i = 0; i < parent->child_count; ++i) {
                Node& child = nodes_[parent->first_child + i];
                if (child.begin < parent->begin) child.begin = child.end = parent->begin;
            }
        }
        return std::move(nodes_);
    }

private:
    struct Open {
        Kind kind;
        std::size_t first_child;
    };

    static std::uint32_t narrow(std::size_t number) { return static_cast<std::uint32_t>(number); }

    std::vector<Node> nodes_;
    std::vector<Node> unattached_;
    std::vector<Open> open_;
};

// What a pass over the rule functions is for. Whatever the others need compiles to nothing.
enum class Job { recognise, explain, build_tree, run_actions };

// The words that the rule functions are written in. Without a planner, tokens are scanned as they
// are needed, and none is kept.
template <Job job, class Plan = Planner>
class Reader {
public:
    // With Job::explain, `error` is where to collect the expected tokens, and `trial` stands there.
    Reader(const Input& input, Plan& plan, std::size_t max_depth, Position error = 0,
           Token trial = tok_none)
        : input_(input),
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
            tree.label(rule);
        }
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

    TreeBuilder tree;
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
    std::size_t max_depth_;
    std::size_t depth_ = 0;
    Position position_ = 0;
    Position error_;
    Token trial_;
    Token token_;
    std::size_t last_begin_ = 0;
    std::size_t last_end_ = 0;
};
