namespace detail {

// Counts a visit as open for as long as it lives.
class Visiting {
public:
    Visiting(std::size_t& depth, std::size_t max_depth) : depth_(depth) {
        if (depth >= max_depth) visits_too_deep(max_depth);
        ++depth;
    }
    Visiting(const Visiting&) = delete;
    Visiting& operator=(const Visiting&) = delete;
    ~Visiting() { --depth_; }

private:
    std::size_t& depth_;
};

// The part of a Visitor that is the same for every grammar.
template <class Value>
class Visits {
public:
    // Visits nest as the tree does, lists that are written with recursion included. Past
    // `max_depth` of them, `visit` throws std::length_error.
    Visits() = default;
    explicit Visits(std::size_t max_depth) : max_depth_(max_depth) {}
    virtual ~Visits() = default;

    Value visit(View node) {
        const Visiting visiting(depth_, max_depth_);
        return dispatch(node);
    }
    // Gives the value of the last.
    Value visit_children(View node) {
        const Views<View> all = node.children();
        for (std::size_t i = 0; i + 1 < all.size(); ++i) static_cast<void>(visit(all[i]));
        return all.empty() ? Value() : visit(all[all.size() - 1]);
    }
    virtual Value visit_token(View node) { return visit_children(node); }

private:
    virtual Value dispatch(View node) = 0;

    std::size_t max_depth_ = 10000;
    std::size_t depth_ = 0;
};

}  // namespace detail
