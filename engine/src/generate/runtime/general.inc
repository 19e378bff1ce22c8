void grd::Limit::exceeded() const {
    throw detail::Stop{
        0, "the parse needs more than " + std::to_string(most) + " " + std::string(unit)};
}

// Prototype mode: the core above finds each rule's set of end positions, and reads the preferred
// derivation from them. The rule functions further down then follow its decisions.
class Planner {
public:
    static constexpr bool plans = true;

    std::optional<Error> plan(const Input& input, std::size_t /*max_depth*/, bool keep_choices) {
        std::vector<grd::TokenId> tokens;
        for (const Token token : scan_all(input))
            tokens.push_back(static_cast<grd::TokenId>(token));
        // Tables that an exception interrupts may be half written, and are not put back.
        std::unique_ptr<grd::Tables> tables = std::move(tables_);
        if (!tables) {
            tables = std::make_unique<grd::Tables>(network_, grd::Returns::filtered,
                                                   grd::Limit{"", "megabytes of tables", 1000});
        }
        grd::Chart chart(*tables);
        grd::Interpreter::Options options;
        options.chart = keep_choices ? &chart : nullptr;
        grd::Interpreter interpreter(*tables, tokens, options);
        const auto ends = interpreter.match(network_.start, 0);
        std::optional<Error> error;
        if (ends.empty() || tokens[ends.back()] != grd::end_of_input) {
            error = explain(input, *tables, tokens, interpreter.furthest());
        } else if (keep_choices) {
            decisions_.all.clear();
            grd::Choices preferred;
            const grd::ForestInput forest{
                network_, chart, tokens, {"", "steps at one position", 50000000}};
            grd::Deriver<Decisions>(forest, preferred, decisions_, nullptr)
                .derive({network_.start, 0, ends.back()});
        }
        tables_ = std::move(tables);
        return error;
    }

    void rewind() { next_ = 0; }
    int choose(Phrase /*phrase*/, Count /*done*/, Position /*at*/) {
        return static_cast<int>(decisions_.all[next_++]);
    }

private:
    struct Decisions {
        std::vector<grd::Decision> all;

        void open(Position /*from*/) {}
        void close(grd::RuleId /*rule*/, Position /*to*/) {}
        void token(grd::TerminalId /*terminal*/, Position /*from*/, Position /*to*/) {}
        void decide(grd::Decision decision) { all.push_back(decision); }
    };

    Error explain(const Input& input, grd::Tables& tables, std::vector<grd::TokenId>& tokens,
                  Position at) const {
        tokens[at] = network_.no_token;
        grd::Interpreter interpreter(tables, tokens, grd::Interpreter::Options{});
        const auto ends = interpreter.match(network_.start, 0);
        Expected expected;
        if (!ends.empty() && ends.back() == at) expected.add(tok_end);
        for (const grd::TokenId token : interpreter.expected())
            expected.add(static_cast<Token>(token));
        return make_error(input, {at, ""}, expected);
    }

    const grd::Network network_ = make_network();
    std::unique_ptr<grd::Tables> tables_;
    Decisions decisions_;
    std::size_t next_ = 0;
};
