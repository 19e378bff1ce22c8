// The next token makes every choice in this grammar, so nothing needs to be planned.
struct Planner {
    static constexpr bool plans = false;
    static constexpr bool builds_trees = false;

    static Scanner tokens(const Input& input) { return Scanner(input); }
};
