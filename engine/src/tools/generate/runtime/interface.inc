// A rule's name, or a token's. A literal token is named with its quotes.
std::string_view name_of(Kind kind);

struct Node {
    Kind kind;
    // Byte offsets into the input, from the node's first token to its last.
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t first_child;
    std::uint32_t child_count;

    bool is_token() const { return static_cast<std::uint32_t>(kind) >= rule_count; }
};

// One array of nodes, so that no depth can overflow a stack. It refers to the input, which must
// outlive it.
struct Tree {
    struct Children {
        const Node* first;
        std::size_t count;

        const Node* begin() const { return first; }
        const Node* end() const { return first + count; }
        std::size_t size() const { return count; }
        const Node& operator[](std::size_t index) const { return first[index]; }
    };

    std::string_view input;
    std::vector<Node> nodes;  // siblings lie together, and the root is last

    const Node& root() const { return nodes.back(); }
    Children children(const Node& node) const {
        return {nodes.data() + node.first_child, node.child_count};
    }
    std::string_view text(const Node& node) const {
        return input.substr(node.begin, node.end - node.begin);
    }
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
};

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
