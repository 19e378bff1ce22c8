#include "compile/lower/longest/open_ends.hpp"

#include <algorithm>
#include <utility>

#include "analysis/sets/recursion.hpp"
#include "compile/lower/rebuilder.hpp"

namespace grd {
namespace {

class OpenEndGuarder {
public:
    explicit OpenEndGuarder(const GrammarGraph& graph)
        : graph_(graph), sets_(graph), built_(graph) {}

    std::optional<GrammarGraph> guard() {
        const Recursion recursion(graph_, sets_);
        for (const RuleId rule : graph_.rules.ids()) {
            if (graph_.rules[rule].longest && recursion.left_recursive(rule)) {
                built_.set_body(rule, guarded_alternates(graph_.rules[rule].body));
            } else {
                built_.copy_rule(rule);
            }
        }
        if (std::ranges::none_of(built_.to.rules, &Rule::has_guarded_ends)) return std::nullopt;
        built_.to.drop_loose_nodes();
        return std::move(built_.to);
    }

private:
    // What the alternates that begin with all of this one take next.
    [[nodiscard]] TokenSet taken_by_longer(NodeId alternate) const {
        TokenSet tokens(graph_);
        const NodeList own = solid_items(graph_, alternate);
        const auto is_alike = [&](NodeId a, NodeId b) { return are_alike(graph_, a, b, false); };
        for (const NodeId other : graph_.nodes[graph_.nodes[alternate].parent].children) {
            const NodeList& items = graph_.nodes[other].children;
            const NodeList longer = solid_items(graph_, other);
            const bool has_guard = std::ranges::any_of(
                items, [&](NodeId item) { return graph_.nodes[item].guard() != nullptr; });
            if (longer.size() > own.size() && sets_.productive(other) && !has_guard &&
                std::equal(own.begin(), own.end(), longer.begin(), is_alike))
                tokens |= sets_.first(longer[own.size()]);
        }
        return tokens;
    }

    // Against those of the tokens that can follow the node; nothing if none can.
    std::optional<NodeId> guard_at(NodeId node, const TokenSet& tokens) {
        const TokenSet barred = tokens & sets_.follow(node);
        if (barred.empty()) return std::nullopt;
        Rule& rule = built_.to.rules[graph_.nodes[node].owner];
        rule.is_lowered = rule.has_guarded_ends = true;
        return built_.to.add_guard(guard_against(graph_, barred.members()),
                                   graph_.nodes[node].where);
    }

    // These two recurse for each level of brackets, which are limited.
    NodeList guarded_alternates(NodeId choice) {
        NodeList alternates;
        for (const NodeId alternate : graph_.nodes[choice].children) {
            const NodeList solid = solid_items(graph_, alternate);
            NodeList items;
            for (const NodeId item : graph_.nodes[alternate].children)
                items.push_back(!solid.empty() && item == solid.back() ? guarded_end(item)
                                                                       : built_.copy(item));
            if (const auto guard = guard_at(alternate, taken_by_longer(alternate)))
                items.push_back(*guard);
            alternates.push_back(built_.copy_with(alternate, std::move(items)));
        }
        return alternates;
    }

    NodeId guarded_end(NodeId item) {
        const Node& node = graph_.nodes[item];
        if (node.kind == NodeKind::choice) return built_.copy_with(item, guarded_alternates(item));
        if (node.kind != NodeKind::repeat || node.min != 0 || node.max != 1 ||
            node.is_permutation || node.separator())
            return built_.copy(item);
        const NodeId body = node.children[0];
        const NodeId option =
            built_.copy_with(item, {built_.copy_with(body, guarded_alternates(body))});
        const auto guard = guard_at(item, sets_.first(body));
        return guard ? built_.or_guarded_stop(option, *guard) : option;
    }

    const GrammarGraph& graph_;
    GrammarSets sets_;
    Rebuilder built_;
};

}  // namespace

std::optional<GrammarGraph> guard_open_ends(const GrammarGraph& graph) {
    return OpenEndGuarder(graph).guard();
}

}  // namespace grd
