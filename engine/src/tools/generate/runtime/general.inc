// Prototype mode: the runtime above finds each rule's set of end positions, and reads the preferred
// derivation from its log. The rule functions can then follow its decisions.
class Planner {
public:
    static constexpr bool plans = true;
    // Without shaping or spelled tokens, the runtime's tree is the one that they would make.
    static constexpr bool builds_trees = has_plain_trees;

    std::optional<Error> plan(const Input& input, bool keep_choices, std::size_t /*max_depth*/) {
        return (keep_choices ? deciding_ : building_).use([&](grd::TableParser& parser) {
            std::optional<Error> error = recognise(input, parser, keep_choices);
            if (!error && keep_choices)
                note_decisions(parser.preferred_tree(tokens_.spans, nullptr));
            return error;
        });
    }

    // Gives nothing if the tree is deeper than `max_depth`. Lists do not count towards that limit,
    // and only the rule functions can tell them from nesting.
    std::optional<Result<Tree>> build_tree(const Input& input, std::size_t max_depth) {
        return building_.use([&](grd::TableParser& parser) -> std::optional<Result<Tree>> {
            if (auto error = recognise(input, parser, true)) return Result<Tree>{std::move(error)};
            std::vector<Node> nodes =
                unchained(in_final_shape(parser.preferred_tree(tokens_.spans, nullptr)),
                          input.start(), max_depth);
            if (nodes.empty()) return std::nullopt;
            return Result<Tree>{std::nullopt, {input.bytes(), std::move(nodes)}};
        });
    }

    // For a pass over the rule functions.
    TokenList tokens(const Input& /*input*/) {
        next_ = 0;
        return TokenList(tokens_);
    }
    int choose(Phrase /*phrase*/, Count /*done*/, Position /*at*/) { return decisions_[next_++]; }

private:
    std::optional<Error> recognise(const Input& input, grd::TableParser& parser, bool wants_tree) {
        tokens_ = {};
        tokens_ = scan_all(input, wants_tree ? grd::Keep::kinds_and_spans : grd::Keep::kinds);
        const auto verdict =
            parser.recognise(tokens_.kinds, {wants_tree, guiding_network_linearity()});
        if (verdict.accepted) return std::nullopt;
        const grd::TokenId* const first = tokens_.kinds.data();
        const auto found = grd::continuations_after(
            parser.tables(), {first, first + verdict.furthest}, guiding_network_linearity());
        return make_error(input, {verdict.furthest, ""}, Expected::of(found.tokens));
    }

    void note_decisions(const grd::CellTree& tree) {
        decisions_.clear();
        tree.walk(
            [&](const grd::TreeCell& node, std::uint32_t /*index*/, bool /*is_last*/) {
                if (node.sort() == grd::TreeCell::Sort::mark)
                    decisions_.push_back(static_cast<int>(node.number()));
            },
            [](const grd::TreeCell& /*node*/) {});
    }

    LazyParser building_{guiding_network, grd::Decisions::dropped};
    LazyParser deciding_{guiding_network, grd::Decisions::kept};
    grd::Tokens tokens_;
    std::vector<int> decisions_;
    std::size_t next_ = 0;
};
