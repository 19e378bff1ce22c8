// Prototype mode: the core above finds each rule's set of end positions, and reads the preferred
// derivation from them. The rule functions further down then follow its decisions.
class Planner {
public:
    static constexpr bool plans = true;

    std::optional<Error> plan(const Input& input, std::size_t /*max_depth*/, bool keep_choices) {
        std::vector<grd::TokenId> tokens;
        for (const Token token : scan_all(input))
            tokens.push_back(static_cast<grd::TokenId>(token));

        return tables_.use([&](grd::Tables& tables) -> std::optional<Error> {
            const grd::Network& network = tables.network();
            grd::Chart chart(tables);
            grd::Interpreter::Options options;
            options.chart = keep_choices ? &chart : nullptr;
            grd::Interpreter interpreter(tables, tokens, options);
            const auto ends = interpreter.match(network.start, 0);
            if (ends.empty() || tokens[ends.back()] != grd::end_of_input) {
                tokens.resize(interpreter.furthest());
                Expected expected;
                for (const grd::TokenId token :
                     grd::continuations_after(tables, std::move(tokens)).tokens)
                    expected.add(static_cast<Token>(token));
                return make_error(input, {interpreter.furthest(), ""}, expected);
            }
            if (keep_choices) {
                decisions_.all.clear();
                grd::Choices preferred = grd::Choices::only_preferred();
                grd::Deriver<Decisions>({network, chart, tokens, forest_limit}, preferred,
                                        decisions_, nullptr)
                    .derive({network.start, 0, ends.back()});
            }
            return std::nullopt;
        });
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

    LazyTables tables_{guiding_network};
    Decisions decisions_;
    std::size_t next_ = 0;
};
