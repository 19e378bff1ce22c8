#include "compile/lower/dangling.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "analysis/sets/sets.hpp"
#include "compile/lower/operators.hpp"
#include "compile/lower/rebuilder.hpp"

namespace grd {
namespace {

class DanglingLowerer {
public:
    explicit DanglingLowerer(const GrammarGraph& graph)
        : graph_(graph), sets_(graph), built_(graph) {
        for (const Family& family : find_families(graph))
            has_operators_.insert(family.rules.begin(), family.rules.end());
    }

    GrammarGraph lower() {
        for (const RuleId rule : graph_.rules.ids()) {
            const NodeList& written = graph_.alternates(graph_.rules[rule].body);
            NodeList alternates;
            for (std::size_t i = 0; i < written.size(); ++i) {
                const bool is_pair = i + 1 < written.size() && can_merge(written, i);
                alternates.push_back(is_pair ? merged(written[i], written[i + 1])
                                             : guarded(written, i));
                if (is_pair) ++i;
            }
            built_.set_body(rule, std::move(alternates));
        }
        return std::move(built_.to);
    }

private:
    // The tokens with which the alternates that are preferred to this one would go on from its end.
    [[nodiscard]] TokenSet rivals_of(const NodeList& alternates, std::size_t index) const {
        TokenSet tokens(graph_);
        const std::uint32_t chain = annotations_of(graph_.nodes[alternates[index]]).chain;
        for (std::size_t i = 0; chain != 0 && i < index; ++i) {
            const auto rest = dangling_rest(graph_, alternates[i], alternates[index]);
            if (rest && annotations_of(graph_.nodes[alternates[i]]).chain == chain)
                tokens |= sets_.first(*rest);
        }
        return tokens;
    }

    NodeId guard_for(const TokenSet& tokens, NodeId alternate) {
        built_.to.rules[graph_.nodes[alternate].owner].is_lowered = true;
        return built_.to.add_guard(guard_against(graph_, tokens.members()),
                                   graph_.nodes[alternate].where);
    }

    NodeList copies_of(NodeId alternate, std::size_t first, std::size_t last) {
        const NodeList& items = graph_.nodes[alternate].children;
        NodeList copies;
        for (std::size_t i = first; i < std::min(last, items.size()); ++i)
            copies.push_back(built_.copy(items[i]));
        return copies;
    }

    NodeId guarded(const NodeList& alternates, std::size_t index) {
        NodeList items = copies_of(alternates[index], 0, unbounded);
        if (const TokenSet rivals = rivals_of(alternates, index); !rivals.empty())
            items.push_back(guard_for(rivals, alternates[index]));
        return built_.copy_with(alternates[index], std::move(items));
    }

    [[nodiscard]] std::size_t shared_length(NodeId shorter) const {
        const NodeList& items = graph_.nodes[shorter].children;
        return static_cast<std::size_t>(
                   std::ranges::find(items, solid_items(graph_, shorter).back()) - items.begin()) +
               1;
    }

    // An operator keeps its own alternate, so that its operands can be told.
    [[nodiscard]] bool can_merge(const NodeList& alternates, std::size_t index) const {
        const NodeId longer = alternates[index];
        const NodeId shorter = alternates[index + 1];
        const std::uint32_t chain = annotations_of(graph_.nodes[longer]).chain;
        const auto is_in_chain = [&](NodeId id) {
            return annotations_of(graph_.nodes[id]).chain == chain;
        };
        if (chain == 0 || std::ranges::count_if(alternates, is_in_chain) != 2 ||
            rivals_of(alternates, index + 1).empty() || sets_.nullable(shorter) ||
            has_operators_.contains(graph_.nodes[longer].owner))
            return false;
        for (std::size_t i = 0; i < shared_length(shorter); ++i) {
            if (i == graph_.nodes[longer].children.size() ||
                !are_alike(graph_, graph_.nodes[longer].children[i],
                           graph_.nodes[shorter].children[i], true))
                return false;
        }
        return true;
    }

    // `x y |> x` as `x ( y | !y )`, in which one token decides.
    NodeId merged(NodeId longer, NodeId shorter) {
        GrammarGraph& to = built_.to;
        const std::size_t shared = shared_length(shorter);
        NodeList items = copies_of(shorter, 0, shared);
        NodeList stopping = copies_of(shorter, shared, unbounded);
        stopping.insert(stopping.begin(), guard_for(rivals_of({longer, shorter}, 1), shorter));
        const NodeList ways{built_.copy_with(longer, copies_of(longer, shared, unbounded)),
                            built_.copy_with(shorter, std::move(stopping))};
        for (const NodeId way : ways) to.nodes[way].annotations = nullptr;
        const Extent where = graph_.nodes[longer].where.through(graph_.nodes[shorter].where);
        items.push_back(to.add_node(NodeKind::choice, ways, where));
        return to.add_node(NodeKind::sequence, std::move(items), where);
    }

    const GrammarGraph& graph_;
    GrammarSets sets_;
    Rebuilder built_;
    std::set<RuleId> has_operators_;
};

}  // namespace

std::optional<GrammarGraph> lower_dangling_alternates(const GrammarGraph& graph) {
    if (std::ranges::none_of(graph.nodes,
                             [](const Node& node) { return annotations_of(node).chain != 0; }))
        return std::nullopt;
    return DanglingLowerer(graph).lower();
}

}  // namespace grd
