// A rule's name, or a token's. A literal token is named with its quotes.
std::string_view name_of(Kind kind);
// Empty for `none`.
std::string_view name_of(Field field);
std::string_view name_of(Label label);

// Both count from 1, and a column is a code point.
struct LineAndColumn {
    std::size_t line = 1;
    std::size_t column = 1;
};

// A comment, or a run of white space, that the scanner passed over.
struct Skipped {
    std::string_view text;
    std::size_t begin_offset = 0;
    bool is_comment = false;  // or else it is white space, or a byte-order mark
};

// Values that lie together in an array.
template <class Value>
struct Run {
    const Value* first;
    std::size_t count;

    const Value* begin() const { return first; }
    const Value* end() const { return first + count; }
    std::size_t size() const { return count; }
    bool empty() const { return count == 0; }
    const Value& operator[](std::size_t index) const { return first[index]; }
};

struct Tree;
class View;

namespace detail {

// A value that is made on first use, by any thread. A copy makes its own.
template <class Value>
class Lazy {
public:
    Lazy() = default;
    Lazy(const Lazy& /*other*/) {}
    Lazy(Lazy&& other) noexcept : value_(other.release()) {}
    Lazy& operator=(Lazy other) noexcept {
        delete release();
        value_.store(other.release(), std::memory_order_relaxed);
        return *this;
    }
    ~Lazy() { delete release(); }

    template <class Make>
    const Value& get(const Make& make) const {
        const Value* known = value_.load(std::memory_order_acquire);
        if (known != nullptr) return *known;
        auto made = std::make_unique<const Value>(make());
        return value_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
    }

private:
    const Value* release() {
        const Value* const value = value_.load(std::memory_order_relaxed);
        value_.store(nullptr, std::memory_order_relaxed);
        return value;
    }

    mutable std::atomic<const Value*> value_{nullptr};
};

struct InputIndexes {
    Lazy<std::vector<LineAndColumn>> places;
    Lazy<std::vector<Skipped>> skipped;
};

struct Origin;

// A tree from `parse` has none of these until it is asked.
struct Indexes {
    Lazy<std::vector<std::uint32_t>> parents;
    InputIndexes own;
    Lazy<std::shared_ptr<const Origin>> found_origin;
    // Other trees are given these in their place.
    std::shared_ptr<const InputIndexes> shared;
    std::shared_ptr<const Origin> given_origin;

    const InputIndexes& of_input() const { return shared ? *shared : own; }
};

// It stands in for std::function, whose header is slow to compile.
struct Chooser {
    void* function;
    std::size_t (*call)(void* function, const std::vector<Tree>& readings);
};

}  // namespace detail

// One array of nodes, so that no depth can overflow a stack. It refers to the input, which must
// outlive it.
struct Tree {
    using Children = Run<Node>;

    std::string_view input;
    std::vector<Node> nodes;  // siblings lie together, and the root is last
    detail::Indexes indexes_{};

    const Node& root() const { return nodes.back(); }
    Children children(const Node& node) const {
        return {nodes.data() + node.first_child, node.child_count};
    }
    std::string_view text(const Node& node) const {
        return input.substr(node.begin, node.end - node.begin);
    }

    // The root, or one of `nodes`, with all else that can be asked of it.
    View view() const;
    View view(const Node& node) const;
    // All the skipped text of the input, in order.
    Run<Skipped> skipped() const;

    // The tree in which `choose` has settled each ambiguous spot, in the order of the input. It is
    // given a std::vector<Tree> of up to `most` readings, the preferred one first, and returns the
    // index of one. The root of each is the ambiguous node, with only the children that are in
    // doubt.
    template <class Choose>
    Tree rebuilt(Choose&& choose, std::size_t most = 100) const {
        auto own = [&](const std::vector<Tree>& readings) {
            return static_cast<std::size_t>(choose(readings));
        };
        return rebuilt_by({&own,
                           [](void* function, const std::vector<Tree>& readings) {
                               return (*static_cast<decltype(own)*>(function))(readings);
                           }},
                          most);
    }

private:
    Tree rebuilt_by(const detail::Chooser& choose, std::size_t most) const;
};

struct Error {
    bool is_limit = false;  // the input may be a sentence, but it is nested too deeply or too large
    std::size_t offset = 0;
    std::size_t line = 1;
    std::size_t column = 1;  // in code points
    // Tokens by name; the end of the input is "$".
    std::string found;
    std::vector<std::string> expected;
    std::string message;
    std::size_t length = 0;  // in bytes, of the text that is at fault
};

// As grdp shows it: the place and the message, the line of the input, and a caret under the text.
std::string format_error(const Error& error, std::string_view input,
                         std::string_view file_name = "<text>");

template <class Value>
struct Result {
    std::optional<Error> error;
    Value value{};  // meaningful if there is no error

    explicit operator bool() const { return !error; }
};

struct Recovery {
    std::vector<Error> errors;  // none if the input is a sentence
    std::optional<Tree> tree;   // none if no repair was found
};

// The value of a start rule that has no result.
struct Nothing {};

struct Options {
    // How many rules may be open at once. Each takes about 100 bytes of stack when optimised, and
    // several times that in a debug build. Lists are loops, and do not count.
    std::size_t max_depth = 10000;
    // Recovery skips the rest of the input at the last of so many errors.
    std::size_t max_errors = 200;
};
