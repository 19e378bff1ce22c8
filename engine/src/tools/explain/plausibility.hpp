// How unlikely it is that the author meant the grammar to have a change.
//
// Many changes get equally far: a missing operator can be put into any rule of a ladder. A *cost*
// tells them apart. A short change is cheap, and so is one that calls what nothing calls, one that
// is like what the grammar has elsewhere, and one in a place that the input seldom passed without
// it.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "tools/explain/changes.hpp"

namespace grd::explaining {

// One new item costs about 100.
using Cost = int;

class Plausibility {
public:
    explicit Plausibility(const PointGraph& points);

    // For a rule or terminal, counted over the rules other than itself.
    [[nodiscard]] std::size_t mentions(const NewItem& item) const;
    [[nodiscard]] std::size_t mentions_in(RuleId rule, const NewItem& item) const;

    [[nodiscard]] Cost cost_of(const NewItem& item) const;
    // Of one item just after another, beyond their own costs.
    [[nodiscard]] Cost cost_of_pair(const NewItem& item, const NewItem& next) const;
    // `visits` is how often the input passed the site before its error.
    [[nodiscard]] Cost cost_of(const Site& site, const NewItems& items, std::size_t visits) const;

private:
    // A terminal or an author's rule, whatever copy of it.
    enum class Symbol : std::uint32_t {};

    [[nodiscard]] Symbol symbol_of(RuleId rule, TerminalId terminal) const;
    [[nodiscard]] Symbol symbol_of(const NewItem& item) const {
        return symbol_of(item.rule, item.terminal);
    }
    [[nodiscard]] Symbol symbol_of(NodeId node) const {
        return symbol_of(graph_.nodes[node].callee, graph_.nodes[node].terminal);
    }
    [[nodiscard]] std::string spelling_of(Symbol symbol) const;
    void note_followers(const PointGraph& points, NodeId item);
    // The item of each alternate that has only one.
    [[nodiscard]] std::vector<Symbol> lone_items(NodeId choice) const;
    [[nodiscard]] bool only_renames(RuleId rule) const;
    [[nodiscard]] bool is_balanced(const NewItems& items) const;
    // Whether a call of the rule comes to the point before any token.
    [[nodiscard]] bool begins_with(RuleId rule, PointId point) const;
    [[nodiscard]] Cost cost_as_alternate(NodeId choice, const NewItems& items) const;
    [[nodiscard]] Cost cost_among_literals(NodeId choice, const NewItem& item) const;
    [[nodiscard]] Cost cost_of_kind(const Site& site, const NewItems& items) const;

    const PointGraph& points_;
    const GrammarGraph& graph_;
    mutable std::map<RuleId, std::vector<bool>> beginnings_;  // by point
    std::map<Symbol, std::size_t> mentions_;
    std::map<std::pair<RuleId, Symbol>, std::size_t> mentions_by_rule_;
    std::size_t most_mentions_ = 1;
    std::set<std::pair<Symbol, Symbol>> neighbours_;
    std::map<Symbol, std::vector<NodeId>> choices_with_;  // where it is an alternate by itself
};

}  // namespace grd::explaining
