namespace detail {
namespace production {

// An input is parsed again for its other derivations, so that `parse` keeps nothing.
struct Derivations {
    explicit Derivations(const Tree& tree)
        : given_tokens(tree.indexes_.given_tokens),
          input(tree.input, given_tokens.get()),
          tokens(scan_all(input, grd::Keep::kinds_and_spans)) {}

    const std::shared_ptr<const InputIndexes> indexes = std::make_shared<InputIndexes>();
    const std::shared_ptr<const std::vector<TokenSpan>> given_tokens;
    const Input input;
    const grd::Tokens tokens;
};

// An ambiguous node, and the reading that it has in each of its stretches.
using Doubt = std::pair<const Part, std::vector<std::size_t>>;

}  // namespace production

// Where a tree stands among the derivations.
struct Origin {
    std::shared_ptr<const production::Derivations> all;
    std::optional<production::Part> root;  // if that is not the whole input
    std::map<production::Part, std::vector<std::size_t>> doubts;
    Lazy<std::multimap<std::size_t, const production::Doubt*>> by_node{};
};

namespace production {

using Shared = std::shared_ptr<const Derivations>;

struct Picking final : Planner::Resolver {
    Picking(const Derivations& input, Forest::Picker& chooser) : all(input), picker(chooser) {}
    std::vector<Word> operator()(const Part& call, std::size_t /*depth*/) const override {
        try {
            return Forest(all.tokens.kinds.data(), call).derive(&picker);
        } catch (const Stop& stop) {
            throw std::length_error(stop.limit);
        }
    }
    const Derivations& all;
    Forest::Picker& picker;
};

inline Tree tree_of(const Shared& all, std::vector<Node> nodes, Forest::Picker& picker,
                    std::optional<Part> root) {
    Tree tree{all->input.bytes(), std::move(nodes)};
    tree.indexes_.shared = all->indexes;
    tree.indexes_.given_tokens = all->given_tokens;
    tree.indexes_.given_origin =
        std::make_shared<Origin>(Origin{all, root, std::move(picker.taken)});
    return tree;
}

inline std::vector<Node> nodes_of(const Derivations& all, const std::vector<Word>& log,
                                  Position from, Forest::Picker& picker) {
    TreeReplay replay(all.input, all.tokens, from, log.size());
    const Picking picking(all, picker);
    read_log(log, 0, replay, static_cast<const Planner::Resolver&>(picking));
    return replay.finish();
}

inline Tree derived(const Shared& all, std::optional<Part> root, Forest::Picker& picker) {
    if (root) {
        const std::vector<Word> log{log_ambiguous, root->rule, root->from, root->to, 1};
        return tree_of(all, nodes_of(*all, log, root->from, picker), picker, root);
    }
    Planner planner;
    if (planner.recognise(all->input, true, SIZE_MAX)) return {};
    return tree_of(all, planner.nodes(all->input, SIZE_MAX, Picking(*all, picker)), picker, root);
}

// Null for a tree from recovery, whose input has no derivation.
inline const Origin* origin_of(const Tree& tree) {
    if (tree.indexes_.shared) return tree.indexes_.given_origin.get();
    const auto find = [&] {
        Forest::Picker preferred;
        return derived(std::make_shared<const Derivations>(tree), std::nullopt, preferred)
            .indexes_.given_origin;
    };
    return tree.indexes_.found_origin.get(find).get();
}

// Shaping may have removed an ambiguous node. Then the node that has its text stands for it, or
// else the smallest that holds it. An empty one is known by its rule and the token after it.
inline std::multimap<std::size_t, const Doubt*> find_in_tree(const Tree& tree,
                                                             const Origin& origin) {
    const grd::Buffer<grd::Span>& spans = origin.all->tokens.spans;
    const auto kind_of = [](const Doubt* doubt) {
        return static_cast<Kind>(events[rules[doubt->first.rule].closing].symbol);
    };
    std::multimap<std::size_t, const Doubt*> by_end;  // the position of an empty one, or its end
    std::multimap<std::size_t, const Doubt*> empty;
    for (const Doubt& doubt : origin.doubts) {
        const Part& part = doubt.first;
        part.from == part.to ? empty.emplace(part.from, &doubt)
                             : by_end.emplace(spans[part.to - 1].end, &doubt);
    }
    std::multimap<std::size_t, const Doubt*> found;
    std::unordered_set<const Doubt*> met;
    const auto leave = [&](View view) {
        const Node& node = view.node();
        const auto index = static_cast<std::size_t>(&node - tree.nodes.data());
        if (node.begin == node.end) {
            const grd::Span* const after =
                std::partition_point(spans.begin(), spans.end(),
                                     [&](grd::Span span) { return span.begin < node.begin; });
            for (auto [next, last] =
                     empty.equal_range(static_cast<std::size_t>(after - spans.begin()));
                 next != last; ++next) {
                if (kind_of(next->second) != node.kind) continue;
                met.insert(found.emplace(index, next->second)->second);
                break;
            }
        }
        const std::optional<View> parent = view.parent();
        const bool has_text_of_parent =
            parent && parent->node().begin == node.begin && parent->node().end == node.end;
        for (auto next = by_end.lower_bound(node.begin);
             next != by_end.end() && next->first <= node.end;) {
            const std::size_t begin = spans[next->second->first.from].begin;
            if (begin < node.begin ||
                (has_text_of_parent && begin == node.begin && next->first == node.end &&
                 kind_of(next->second) != node.kind)) {
                ++next;
                continue;
            }
            met.insert(found.emplace(index, next->second)->second);
            next = by_end.erase(next);
        }
    };
    tree.view().walk([](View /*view*/) {}, leave);
    for (const Doubt& doubt : origin.doubts) {
        if (met.count(&doubt) == 0) found.emplace(tree.nodes.size() - 1, &doubt);
    }
    return found;
}

inline std::vector<const Doubt*> doubts_at(View view) {
    std::vector<const Doubt*> found;
    const Origin* const origin = origin_of(view.tree());
    if (origin == nullptr || origin->doubts.empty()) return found;
    const auto& by_node = origin->by_node.get([&] { return find_in_tree(view.tree(), *origin); });
    const auto index = static_cast<std::size_t>(&view.node() - view.tree().nodes.data());
    for (auto [next, last] = by_node.equal_range(index); next != last; ++next)
        found.push_back(next->second);
    return found;
}

// Takes the node's own readings, but `reading` in the stretch `changed`.
struct OneChange final : Forest::Picker {
    OneChange(const Doubt& doubt, std::size_t stretch, std::size_t wanted)
        : own(doubt.second), changed(stretch), reading(wanted) {
        most = std::max(reading, *std::max_element(own.begin(), own.end())) + 3;
    }
    std::size_t pick(const Forest&, const Forest::Stretch& stretch, const Part&,
                     bool is_root) override {
        if (!is_root || met == own.size()) return 0;
        const std::size_t number = met++;
        if (number == changed) count = stretch.readings.size();
        return std::min(number == changed ? reading : own[number], stretch.readings.size() - 1);
    }
    const std::vector<std::size_t>& own;
    std::size_t changed;
    std::size_t reading;
    std::size_t met = 0;
    std::size_t count = 0;  // of the readings of that stretch, as far as they were listed
};

struct CallersChoice final : Forest::Picker {
    CallersChoice(const Shared& input, const Chooser& chooser, std::size_t limit)
        : all(input), choose(chooser) {
        most = limit;
        is_everywhere = true;
    }
    std::size_t pick(const Forest& forest, const Forest::Stretch& stretch, const Part& node,
                     bool) override {
        std::vector<Tree> trees;
        for (const Forest::Reading& reading : stretch.readings) {
            Forest::Picker preferred;
            const std::vector<Word> log = forest.shown(stretch, reading, node, preferred);
            trees.push_back(tree_of(all, nodes_of(*all, log, stretch.from, preferred), preferred,
                                    std::nullopt));
        }
        return choose.call(choose.function, trees);
    }
    const Shared& all;
    const Chooser& choose;
};

}  // namespace production
}  // namespace detail

bool View::is_ambiguous() const {
    return !detail::production::doubts_at(*this).empty();
}

std::vector<Tree> View::other_readings(std::size_t most) const {
    namespace production = detail::production;
    std::vector<Tree> others;
    for (const production::Doubt* doubt : production::doubts_at(*this)) {
        for (std::size_t changed = 0; changed < doubt->second.size(); ++changed) {
            std::size_t count = 2;
            for (std::size_t reading = 0; reading < count && others.size() < most; ++reading) {
                if (reading == doubt->second[changed]) continue;
                production::OneChange picker(*doubt, changed, reading);
                others.push_back(derived(production::origin_of(*tree_)->all, doubt->first, picker));
                count = picker.count;
            }
        }
    }
    return others;
}

Tree Tree::rebuilt_by(const detail::Chooser& choose, std::size_t most) const {
    const detail::Origin* const origin = detail::production::origin_of(*this);
    if (origin == nullptr || origin->doubts.empty()) return *this;
    detail::production::CallersChoice picker(origin->all, choose, most);
    return derived(origin->all, origin->root, picker);
}
