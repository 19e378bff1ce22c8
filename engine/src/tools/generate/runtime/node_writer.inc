// Writes the nodes of a tree as the rule functions go. The children of the open nodes wait on a
// stack, and move to the tree together when their parent is known.
class NodeWriter {
public:
    explicit NodeWriter(std::size_t input_size) : input_size_(input_size) {}

    std::size_t open_count() const { return open_.size(); }
    void open(Kind kind) {
        open_.push_back(
            named(Open{{}, kind, narrow(unattached_.size())}, next_field_, Label::none));
        if (has_namings) next_field_ = Field::none;
    }
    // For the open node, once all that it held has been nested.
    void reopen(Kind kind) {
        open_.back().kind = kind;
        set_label(Label::none);
    }
    void set_label(Label label) { open_.back() = named(open_.back(), open_.back().field, label); }
    void set_last_field(Field field) {
        unattached_.back() = named(unattached_.back(), field, unattached_.back().label);
    }
    void set_next_field(Field field) { next_field_ = field; }
    void add_token(Kind kind, std::size_t begin, std::size_t end) {
        if (begin == end) has_empty_nodes_ = true;
        unattached_.push_back({kind, narrow(begin), narrow(end), 0, 0});
    }

    void name_last(Kind kind) { unattached_.back().kind = kind; }
    void put_last_before_previous() {
        std::iter_swap(unattached_.end() - 1, unattached_.end() - 2);
    }

    // Makes all that the open node holds a node of its own. `now` is where an empty one lies.
    void nest(std::size_t now) {
        const Open open = open_.back();
        Node* const first = unattached_.data() + open.first_child;
        const Node* const last = unattached_.end();
        const Node* with_text = first;
        while (with_text != last && with_text->begin == with_text->end) ++with_text;
        if (with_text == last) has_empty_nodes_ = true;
        const std::uint32_t begin = with_text == last ? narrow(now) : with_text->begin;
        const std::uint32_t first_child = placed_;
        for (const Node* child = first; child != last; ++child) place(*child, now);
        unattached_.set_end(first);
        unattached_.push_back(
            named(Node{open.kind, begin, narrow(now), first_child, placed_ - first_child},
                  open.field, open.label));
    }

    void close_down_to(std::size_t count, std::size_t now) {
        for (; open_.size() > count; open_.pop_back()) nest(now);
    }

    std::vector<Node> finish() {
        place(unattached_.back(), input_size_);
        if (has_empty_nodes_) move_empty_nodes_inside();
        if (nodes_.capacity() > 2 * nodes_.size()) nodes_.shrink_to_fit();
        return std::move(nodes_);
    }

private:
    struct Naming {
        Field field;
        Label label;
    };
    struct NoNaming {
        static constexpr Field field = Field::none;
        static constexpr Label label = Label::none;
    };
    struct Open : std::conditional_t<has_namings, Naming, NoNaming> {
        Kind kind;
        std::uint32_t first_child;
    };

    static std::uint32_t narrow(std::size_t number) { return static_cast<std::uint32_t>(number); }

    void place(const Node& node, std::size_t now) {
        if (nodes_.size() == nodes_.capacity()) grow(now);
        nodes_.push_back(node);
        ++placed_;
    }

    // A vector grows by copying, so it should do so early and once: the input so far says how many
    // nodes the rest will make. Room that is never written costs no memory.
    GRD_NOT_INLINE void grow(std::size_t now) {
        constexpr std::size_t sample = 512;
        const std::size_t known = nodes_.size() + unattached_.size();
        if (known < sample) return nodes_.reserve(sample);
        const std::uint64_t expected = std::uint64_t{known} * (input_size_ + 1) / (now + 1);
        try {
            nodes_.reserve(static_cast<std::size_t>(
                std::min<std::uint64_t>(expected + (expected / 2), nodes_.max_size())));
        } catch (const std::bad_alloc&) {
            nodes_.reserve(2 * known);  // the start of the input may be denser than the rest
        }
    }

    // An empty node lies just after the token before it, but never outside its parent.
    void move_empty_nodes_inside() {
        for (auto parent = nodes_.rbegin(); parent != nodes_.rend(); ++parent) {
            for (std::uint32_t i = 0; i < parent->child_count; ++i) {
                Node& child = nodes_[parent->first_child + i];
                if (child.begin < parent->begin) child.begin = child.end = parent->begin;
            }
        }
    }

    std::size_t input_size_;
    bool has_empty_nodes_ = false;
    Field next_field_ = Field::none;
    std::vector<Node> nodes_;
    std::uint32_t placed_ = 0;  // its size, without a division
    grd::Buffer<Node> unattached_;
    grd::Buffer<Open> open_;
};
