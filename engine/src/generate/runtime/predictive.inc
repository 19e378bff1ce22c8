// The next token makes every choice in this grammar, so nothing needs to be planned.
struct Planner {
    static constexpr bool plans = false;
};
