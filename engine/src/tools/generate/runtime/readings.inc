namespace detail {

// All the derivations of an input. It is parsed again for them, so that `parse` keeps nothing.
class Derivations {
public:
    explicit Derivations(std::string_view input)
        : input_(input), tokens_(scan_all(Input(input), grd::Keep::kinds_and_spans)) {}
    Derivations(const Derivations&) = delete;
    Derivations& operator=(const Derivations&) = delete;
    ~Derivations() { delete idle_.load(); }

    std::string_view input() const { return input_; }
    grd::Slice<grd::Span> spans() const { return tokens_.spans; }

    // The parser is out of `idle_` while it is in use, since the work may come back here. One that
    // an exception interrupts is dropped.
    template <class Work>
    auto use(const Work& work) const {
        try {
            std::unique_ptr<grd::TableParser> parser(idle_.exchange(nullptr));
            if (!parser) {
                parser =
                    std::make_unique<grd::TableParser>(the_tree_network(), grd::Returns::filtered,
                                                       grd::Decisions::kept, parser_limits);
                parser->begin(nullptr);
                parser->assume_accepted(tokens_.kinds);
            }
            auto result = work(
                grd::ReadingBuilder(parser->forest(), spans(), node_limit, grd::Decisions::kept),
                parser->whole());
            delete idle_.exchange(parser.release());
            return result;
        } catch (const Stop& stop) {
            throw std::length_error(stop.limit);
        }
    }

    const std::shared_ptr<const InputIndexes> indexes = std::make_shared<InputIndexes>();

private:
    std::string_view input_;
    grd::Tokens tokens_;
    mutable std::atomic<grd::TableParser*> idle_{nullptr};
};

// Where a tree stands among the derivations.
struct Origin {
    std::shared_ptr<const Derivations> all;
    std::optional<grd::Match> match;  // of its root, if that is not the whole input
    std::vector<grd::AmbiguousNode> ambiguous;
    Lazy<std::multimap<grd::NodeKey, grd::AmbiguousNode>> by_node{};
};

inline Tree tree_of(const std::shared_ptr<const Derivations>& all, grd::Derivation derivation,
                    std::optional<grd::Match> match) {
    Tree tree{all->input(), final_nodes(std::move(derivation.tree))};
    tree.indexes_.shared = all->indexes;
    tree.indexes_.given_origin =
        std::make_shared<Origin>(Origin{all, match, std::move(derivation.ambiguous)});
    return tree;
}

// Null for a tree from recovery, whose input has no derivation.
inline const Origin* origin_of(const Tree& tree) {
    if (tree.indexes_.shared) return tree.indexes_.given_origin.get();
    const auto find = [&] {
        const auto all = std::make_shared<const Derivations>(tree.input);
        return all->use([&](const grd::ReadingBuilder& builder, const grd::Match& whole) {
            return std::make_shared<const Origin>(
                Origin{all, std::nullopt, builder.preferred(whole).ambiguous});
        });
    };
    return tree.indexes_.found_origin.get(find).get();
}

// The ambiguous nodes of the derivation that this node stands for.
inline std::vector<const grd::AmbiguousNode*> ambiguities_at(View view) {
    std::vector<const grd::AmbiguousNode*> found;
    const std::vector<Node>& nodes = view.tree().nodes;
    const Origin* const origin = origin_of(view.tree());
    if (origin == nullptr || origin->ambiguous.empty()) return found;
    const auto& by_node = origin->by_node.get([&] {
        return grd::find_in_tree(as_cells(nodes), origin->ambiguous, origin->all->spans());
    });
    const auto cell = static_cast<std::uint32_t>(&view.node() - nodes.data());
    for (auto next = by_node.lower_bound({cell, 0});
         next != by_node.end() && next->first.first == cell; ++next)
        found.push_back(&next->second);
    return found;
}

}  // namespace detail

bool View::is_ambiguous() const {
    return !detail::ambiguities_at(*this).empty();
}

std::vector<Tree> View::other_readings(std::size_t most) const {
    std::vector<Tree> others;
    for (const detail::grd::AmbiguousNode* ambiguous : detail::ambiguities_at(*this)) {
        const auto& all = detail::origin_of(*tree_)->all;
        for (auto& other : all->use([&](const auto& builder, const auto& /*whole*/) {
                 return builder.other_readings(*ambiguous, most - others.size());
             }))
            others.push_back(detail::tree_of(all, std::move(other), ambiguous->match));
    }
    return others;
}

Tree Tree::rebuilt_by(const detail::Chooser& choose, std::size_t most) const {
    const detail::Origin* const origin = detail::origin_of(*this);
    if (origin == nullptr || origin->ambiguous.empty()) return *this;
    const auto choose_among_trees = [&](std::vector<detail::grd::Derivation> readings) {
        std::vector<Tree> trees;
        for (auto& reading : readings)
            trees.push_back(detail::tree_of(origin->all, std::move(reading), std::nullopt));
        return choose.call(choose.function, trees);
    };
    return origin->all->use([&](const auto& builder, const auto& whole) {
        return detail::tree_of(
            origin->all, builder.chosen(origin->match.value_or(whole), choose_among_trees, most),
            origin->match);
    });
}
