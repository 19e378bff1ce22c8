// The grammar again, as tables, for whatever the functions `match_` leave: errors, ambiguity, deep
// nesting, and input on which they would back up too much. `places` is the graph of those
// functions, and `steps` is that of each rule alone.
using Index = std::uint16_t;

struct Place {
    enum : Index { finish, token, call, fork, emit, guard, enter, bracket, rank, tail };

    Index kind;
    Index set;          // the next tokens with which a path can go on from here
    Index next = 0;     // for a tail, its event
    Index operand = 0;  // an event, a rule, or the chain of a rank
    // A fork's second way, where a bracket or a folded rule ends, or a token's description.
    Index other = 0;
    Index depth = 0;  // how many more rules are open in a callee; or a rank
};

struct Rule {
    Index first_step;
    Index first_place;
    Index closing;  // the event that closes its node; 0 if it spells a terminal
    Index first;
    Index follow;
    Index description;
    bool nullable;
};

// What a step of a derivation does to its tree.
struct Event {
    enum : std::uint8_t {
        reuse,
        ambiguous,
        token,
        character,  // of a spelled terminal, which lies between `spell` and `spelled`
        spell,
        spelled,
        open,  // a node, with the last `symbol` nodes in it
        close,
        unit,  // a node round the last one
        tail,  // opens the last child of the open node, and the two close together
        name,  // gives the last node its field
        mark,
        corner_mark,  // goes under the last node
        decide,       // for the rule functions that run the actions
    };

    std::uint8_t action;
    std::uint32_t symbol = 0;
    std::uint16_t field = 0;
    std::uint16_t label = 0;
};
[[maybe_unused]] constexpr Word open_event = 2;

// A rule over a span of the tokens.
struct Part {
    Word rule;
    Position from;
    Position to;

    bool operator<(const Part& other) const {
        return std::tie(rule, from, to) < std::tie(other.rule, other.from, other.to);
    }
};

constexpr Word nowhere = 0xFFFFFFFF;

// For an array whose indexes are words.
template <class Values, class Value>
Word add_to(Values& values, const Value& value) {
    if (values.size() >= nowhere) throw std::bad_alloc();
    values.push_back(value);
    return static_cast<Word>(values.size() - 1);
}
