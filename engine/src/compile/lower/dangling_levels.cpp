#include "compile/lower/dangling_levels.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "compile/lower/operators.hpp"
#include "grammar/alternates.hpp"

namespace grd {
namespace {

class DanglingLevels {
public:
    DanglingLevels(const GrammarGraph& graph, const GrammarSets& sets)
        : graph_(graph), sets_(sets) {}

    std::map<NodeId, DanglingChoice> find(Effects& effects) {
        for (const Rule& rule : graph_.rules) {
            for (const NodeId alternate : graph_.alternates(rule.body)) add_contests(alternate);
        }
        const TokenSet elsewhere = contests_.empty() ? TokenSet() : other_followers();
        std::map<NodeId, DanglingChoice> settled;
        for (DanglingChoice& contest : contests_) {
            const Node& shorter = graph_.nodes[contest.shorter];
            // Only a PREC, which says so outright, may cost sentences.
            if (!annotations_of(shorter).precedence) contest.tokens -= elsewhere;
            const auto own = plain_level_of(graph_, contest.shorter);
            TokenSet winners(graph_);
            for (const Terminal& next : graph_.terminals) {
                if (!own || !next.precedence || next.tokens.empty() ||
                    !contest.tokens.contains(next.tokens[0]) ||
                    binds_first(*own, *next.precedence, Associativity::left) ||
                    !binds_first(*next.precedence, *own, Associativity::right))
                    continue;
                for (const TokenId token : next.tokens) winners.insert(token);
                effects.levels.insert({own->level, next.precedence->level});
                effects.alternates.insert(shorter.origin);
            }
            if (winners.empty()) continue;
            const auto [entry, is_new] = settled.try_emplace(
                contest.shorter, DanglingChoice{contest.shorter, contest.tail, winners});
            if (entry->second.tail == contest.tail) entry->second.tokens |= winners;
        }
        return settled;
    }

private:
    void add(NodeId shorter, std::optional<NodeId> tail, NodeId rest) {
        const TokenSet tokens = sets_.first(rest) & sets_.follow(shorter);
        if (tokens.empty()) return;
        contests_.push_back({shorter, tail, tokens});
        rests_.insert(rest);
    }

    void add_contests(NodeId alternate) {
        if (!plain_level_of(graph_, alternate)) return;
        const NodeList items = solid_items(graph_, alternate);
        for (const NodeId longer : graph_.nodes[graph_.nodes[alternate].parent].children) {
            if (const auto rest = items.empty() ? longer : dangling_rest(graph_, longer, alternate))
                add(alternate, std::nullopt, *rest);
        }
        if (items.size() < 2 || !sets_.nullable(items.back()) ||
            sets_.is_empty_by_guard(items.back()))
            return;
        const Node& tail = graph_.nodes[items.back()];
        // A rule whose empty alternate has a PREC speaks for itself.
        const bool has_own_level =
            tail.kind == NodeKind::call &&
            std::ranges::any_of(graph_.alternates(graph_.rules[tail.callee].body), [&](NodeId id) {
                return annotations_of(graph_.nodes[id]).precedence.has_value();
            });
        if (!has_own_level && tail.terminal == no_id<TerminalId> &&
            graph_.nodes[items[items.size() - 2]].kind == NodeKind::call)
            add(alternate, items.back(), items.back());
    }

    // The tokens that can come just after a call in some other place than such a long form.
    [[nodiscard]] TokenSet other_followers() const {
        TokenSet tokens(graph_);
        for (const Node& node : graph_.nodes) {
            if (node.kind != NodeKind::sequence) continue;
            bool is_after_call = false;
            for (const NodeId item : node.children) {
                if (is_after_call && !rests_.contains(item)) tokens |= sets_.first(item);
                const Node& own = graph_.nodes[item];
                if (own.max > 1) tokens |= sets_.first(own.separator().value_or(item));
                if (own.kind != NodeKind::action) is_after_call = own.terminal == no_id<TerminalId>;
            }
        }
        return tokens;
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    std::vector<DanglingChoice> contests_;
    std::set<NodeId> rests_;
};

}  // namespace

std::map<NodeId, DanglingChoice> find_dangling_choices(const GrammarGraph& graph,
                                                       const GrammarSets& sets, Effects& effects) {
    return DanglingLevels(graph, sets).find(effects);
}

}  // namespace grd
