#include "compile/lower/dangling.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "analysis/sets/sets.hpp"
#include "compile/lower/dangling_levels.hpp"
#include "compile/lower/splitter.hpp"

namespace grd {
namespace {

constexpr EdgeValue not_empty{1};

EdgeQuestion emptiness_question() {
    EdgeQuestion question{Side::left, [](const GrammarGraph& graph, NodeId id) {
                              return graph.nodes[id].terminal == no_id<TerminalId>
                                         ? std::nullopt
                                         : std::optional(not_empty);
                          }};
    question.of_permutation = not_empty;
    return question;
}

class DanglingLowerer {
public:
    DanglingLowerer(const GrammarGraph& graph, const GrammarSets& sets,
                    std::map<NodeId, DanglingChoice> by_level, const Limits& limits)
        : graph_(graph),
          sets_(sets),
          by_level_(std::move(by_level)),
          splitter_(graph, emptiness_question(), limits.rewritten_items),
          built_(splitter_.built()) {}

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
        return splitter_.finish();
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

    // `[ y ]` as `( y | !t )`.
    NodeId guarded_tail(NodeId tail, const TokenSet& tokens, NodeId alternate) {
        const Extent where = graph_.nodes[tail].where;
        const NodeId longer =
            built_.to.add_node(NodeKind::sequence, splitter_.part_of(tail, {not_empty}), where);
        NodeList stopping = splitter_.part_of(tail, {EdgeValue::none});
        stopping.insert(stopping.begin(), guard_for(tokens, alternate));
        return built_.to.add_node(
            NodeKind::choice,
            {longer, built_.to.add_node(NodeKind::sequence, std::move(stopping), where)}, where);
    }

    NodeId guarded(const NodeList& alternates, std::size_t index) {
        const NodeId alternate = alternates[index];
        const auto found = by_level_.find(alternate);
        const auto* contest = found == by_level_.end() ? nullptr : &found->second;
        NodeList items;
        for (const NodeId item : graph_.nodes[alternate].children) {
            items.push_back(contest != nullptr && item == contest->tail
                                ? guarded_tail(item, contest->tokens, alternate)
                                : built_.copy(item));
        }
        TokenSet rivals = rivals_of(alternates, index);
        if (contest != nullptr && !contest->tail) rivals |= contest->tokens;
        if (!rivals.empty()) items.push_back(guard_for(rivals, alternate));
        return built_.copy_with(alternate, std::move(items));
    }

    [[nodiscard]] std::size_t shared_length(NodeId shorter) const {
        const NodeList& items = graph_.nodes[shorter].children;
        return static_cast<std::size_t>(
                   std::ranges::find(items, solid_items(graph_, shorter).back()) - items.begin()) +
               1;
    }

    // A PREC belongs to a whole alternate, so one that has it is not merged.
    [[nodiscard]] bool can_merge(const NodeList& alternates, std::size_t index) const {
        const NodeId longer = alternates[index];
        const NodeId shorter = alternates[index + 1];
        const std::uint32_t chain = annotations_of(graph_.nodes[longer]).chain;
        const auto is_in_chain = [&](NodeId id) {
            return annotations_of(graph_.nodes[id]).chain == chain;
        };
        if (chain == 0 || std::ranges::count_if(alternates, is_in_chain) != 2 ||
            rivals_of(alternates, index + 1).empty() || sets_.nullable(shorter) ||
            annotations_of(graph_.nodes[longer]).precedence ||
            annotations_of(graph_.nodes[shorter]).precedence)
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
    const GrammarSets& sets_;
    std::map<NodeId, DanglingChoice> by_level_;
    AlternateSplitter splitter_;
    Rebuilder& built_;
};

}  // namespace

std::optional<GrammarGraph> lower_dangling_alternates(const GrammarGraph& graph,
                                                      const Limits& limits, Effects& effects) {
    const GrammarSets sets(graph);
    auto by_level = find_dangling_choices(graph, sets, effects);
    if (by_level.empty() && std::ranges::none_of(graph.nodes, [](const Node& node) {
            return annotations_of(node).chain != 0;
        }))
        return std::nullopt;
    return DanglingLowerer(graph, sets, std::move(by_level), limits).lower();
}

}  // namespace grd
