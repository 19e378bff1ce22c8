template <class Viewed>
class Views;

// A node with its tree, which must stay where it is for as long as the view is used.
class View {
public:
    View(const Tree& tree, const Node& node) : tree_(&tree), node_(&node) {}

    const Tree& tree() const { return *tree_; }
    const Node& node() const { return *node_; }
    Kind kind() const { return node_->kind; }
    Label label() const { return node_->label; }
    Field field() const { return node_->field; }
    bool is_token() const { return node_->is_token(); }
    std::string_view text() const { return tree_->text(*node_); }
    std::size_t begin_offset() const { return node_->begin; }
    std::size_t end_offset() const { return node_->end; }
    // The end is just past the last character.
    LineAndColumn begin_place() const;
    LineAndColumn end_place() const;

    Views<View> children() const;
    Views<View> children(Field field) const;
    // The first with that field.
    std::optional<View> child(Field field) const;
    std::optional<View> parent() const;

    // Calls `enter(view)` before each node's children and `leave(view)` after them, from this node
    // down, without recursion. If `enter` returns false, the children are left out.
    template <class Enter, class Leave>
    void walk(Enter&& enter, Leave&& leave) const {
        std::vector<const Node*> path;
        for (const Node* next = node_;; ++next) {
            for (; descends(enter, *next); next = tree_->children(*next).begin())
                path.push_back(next);
            leave(View(*tree_, *next));
            for (; !path.empty() && next + 1 == tree_->children(*path.back()).end();
                 path.pop_back())
                leave(View(*tree_, *(next = path.back())));
            if (path.empty()) return;
        }
    }
    template <class Enter>
    void walk(Enter&& enter) const {
        walk(enter, [](View /*left*/) {});
    }

    // What lies between this node and the token before it, or after it. An empty node has none.
    Run<Skipped> skipped_before() const;
    Run<Skipped> skipped_after() const;

    // Whether the same text could have other children here. The first such question parses again.
    bool is_ambiguous() const;
    // At most `most` trees to take this node's place, each with other children in one spot.
    std::vector<Tree> other_readings(std::size_t most = 100) const;

    // The view of a rule or a label, if the node is one of those.
    template <class Viewed>
    std::optional<Viewed> as() const {
        return Viewed::holds(*node_) ? std::optional<Viewed>(Viewed{*this}) : std::nullopt;
    }
    static bool holds(const Node& /*node*/) { return true; }

    friend bool operator==(View one, View other) { return one.node_ == other.node_; }
    friend bool operator!=(View one, View other) { return one.node_ != other.node_; }

private:
    template <class Enter>
    bool descends(Enter& enter, const Node& entered) const {
        if constexpr (std::is_void_v<decltype(enter(*this))>) {
            enter(View(*tree_, entered));
            return entered.child_count > 0;
        } else {
            return enter(View(*tree_, entered)) && entered.child_count > 0;
        }
    }

    const Tree* tree_;
    const Node* node_;
};

// A node's children, or those with one field. They are found as they are asked for, so with a field
// `size` and `[]` take a pass over the children.
template <class Viewed>
class Views {
public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Viewed;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = Viewed;

        iterator() = default;
        Viewed operator*() const { return Viewed{View(*tree_, *at_)}; }
        iterator& operator++() {
            ++at_;
            return settle();
        }
        iterator operator++(int) {
            const iterator before = *this;
            ++*this;
            return before;
        }
        bool operator==(const iterator& other) const { return at_ == other.at_; }
        bool operator!=(const iterator& other) const { return at_ != other.at_; }

    private:
        friend Views;

        iterator& settle() {
            while (at_ != end_ && !takes_all_ && !(at_->field == field_ && Viewed::holds(*at_)))
                ++at_;
            return *this;
        }

        const Tree* tree_ = nullptr;
        const Node* at_ = nullptr;
        const Node* end_ = nullptr;
        Field field_ = Field::none;
        bool takes_all_ = false;
    };

    Views(View parent, std::optional<Field> field) {
        first_.tree_ = &parent.tree();
        first_.at_ = parent.tree().children(parent.node()).begin();
        first_.end_ = first_.at_ + parent.node().child_count;
        first_.field_ = field.value_or(Field::none);
        first_.takes_all_ = !field;
        first_.settle();
    }

    iterator begin() const { return first_; }
    iterator end() const {
        iterator last = first_;
        last.at_ = last.end_;
        return last;
    }
    bool empty() const { return begin() == end(); }
    std::size_t size() const {
        return static_cast<std::size_t>(first_.takes_all_ ? first_.end_ - first_.at_
                                                          : std::distance(begin(), end()));
    }
    // The index must be less than the size.
    Viewed operator[](std::size_t index) const {
        iterator found = first_;
        if (found.takes_all_) found.at_ += index;
        for (; !found.takes_all_ && index > 0; --index) ++found;
        return *found;
    }

private:
    iterator first_;
};

namespace detail {

// These throw std::out_of_range and std::length_error.
[[noreturn]] void lacks_field(Field field);
[[noreturn]] void visits_too_deep(std::size_t max_depth);

template <class Viewed>
std::optional<Viewed> optional_child(View parent, Field field) {
    const Views<Viewed> all(parent, field);
    return all.empty() ? std::nullopt : std::optional<Viewed>(*all.begin());
}

// Only a tree from recovery can lack it.
template <class Viewed>
Viewed only_child(View parent, Field field) {
    const Views<Viewed> all(parent, field);
    if (all.empty()) lacks_field(field);
    return *all.begin();
}

}  // namespace detail

inline View Tree::view() const {
    return {*this, root()};
}
inline View Tree::view(const Node& node) const {
    return {*this, node};
}
inline Views<View> View::children() const {
    return {*this, std::nullopt};
}
inline Views<View> View::children(Field field) const {
    return {*this, field};
}
inline std::optional<View> View::child(Field field) const {
    return detail::optional_child<View>(*this, field);
}
