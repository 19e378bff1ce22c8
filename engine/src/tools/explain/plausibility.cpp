#include "tools/explain/plausibility.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <string>

#include "grammar/alternates.hpp"

namespace grd::explaining {
namespace {

// Set by the benchmark of suspects, on another seed than the one that the manual reports.
namespace costs {
// Of an item.
constexpr Cost terminal = 100;
constexpr Cost rule = 90;
constexpr Cost rarity = 12;  // for each halving of a rule's mentions
constexpr Cost unused = -150;
constexpr Cost only_restricts = 400;
constexpr Cost new_sign = 60;
constexpr Cost new_word = 100;
constexpr Cost seen_pair = -30;
constexpr Cost used_in_rule = -25;
constexpr Cost unbalanced = 200;
// Of a kind of change.
constexpr Cost optional = 130;
constexpr Cost further_optional = 40;
constexpr Cost repeat = 120;
constexpr Cost replace = 170;
constexpr Cost replace_literal = 90;
constexpr Cost add_before = 70;
constexpr Cost add_after = 50;
constexpr Cost add_to_lone_item = 40;
constexpr Cost extension = 130;
constexpr Cost left_recursive = -70;
// Of an alternate.
constexpr Cost alternate = 60;
constexpr Cost second_alternate = 40;
constexpr Cost in_loop = 30;
constexpr Cost like_siblings = -60;
constexpr Cost many_siblings = -8;  // for each doubling
constexpr Cost group_of_one = -80;
constexpr Cost seen_together = -40;
constexpr Cost like_spelling = -25;
constexpr Cost unlike_spelling = 60;
constexpr Cost makes_cycle = 180;
constexpr Cost makes_left_recursion = 30;
// Of a place.
constexpr Cost only_renames = -90;
constexpr Cost visits = 10;  // for each doubling
}  // namespace costs

Cost for_each_doubling(Cost cost, std::size_t count) {
    return static_cast<Cost>(std::lround(cost * std::log2(static_cast<double>(count))));
}

bool begins_like_a_word(const std::string& text) {
    return !text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0;
}

}  // namespace

Plausibility::Plausibility(const PointGraph& points) : points_(points), graph_(points.graph) {
    for (const NodeId id : graph_.nodes.ids()) {
        const Node& node = graph_.nodes[id];
        if (points.ends[id].in == no_id<PointId> || graph_.rules[node.owner].spells) continue;
        if (node.kind == NodeKind::choice) {
            for (const Symbol symbol : lone_items(id)) choices_with_[symbol].push_back(id);
        }
        if (node.kind != NodeKind::terminal && node.kind != NodeKind::call) continue;
        note_followers(points, id);
        const Symbol symbol = symbol_of(id);
        if (symbol == symbol_of(node.owner, no_id<TerminalId>)) continue;
        ++mentions_by_rule_[{graph_.original(node.owner), symbol}];
        most_mentions_ = std::max(most_mentions_, ++mentions_[symbol]);
    }
    ++mentions_[symbol_of(graph_.start, no_id<TerminalId>)];
}

Plausibility::Symbol Plausibility::symbol_of(RuleId rule, TerminalId terminal) const {
    if (rule != no_id<RuleId> && !graph_.rules[rule].spells)
        return static_cast<Symbol>(graph_.terminals.size() + index_of(graph_.original(rule)));
    if (rule != no_id<RuleId>) terminal = graph_.rules[rule].spells.value_or(terminal);
    return static_cast<Symbol>(terminal);
}

std::string Plausibility::spelling_of(Symbol symbol) const {
    if (index_of(symbol) >= graph_.terminals.size()) return "";
    const Terminal& terminal = graph_.terminals[static_cast<TerminalId>(symbol)];
    return terminal.kind == TerminalKind::literal ? terminal.spelling : "";
}

void Plausibility::note_followers(const PointGraph& points, NodeId item) {
    constexpr std::size_t most_looked_at = 24;
    std::vector<PointId> next{points.ends[item].out};
    for (std::size_t i = 0; i < std::min(next.size(), most_looked_at); ++i) {
        const Point& point = points.points[next[i]];
        if (point.kind == Point::Kind::terminal || point.kind == Point::Kind::call) {
            neighbours_.emplace(symbol_of(item), symbol_of(point.node));
        } else if (point.arc_count <= most_looked_at) {
            for (const PointId later : points.successors(next[i])) next.push_back(later);
        }
    }
    neighbours_.erase({symbol_of(item), no_id<Symbol>});
}

std::vector<Plausibility::Symbol> Plausibility::lone_items(NodeId choice) const {
    constexpr std::size_t most_looked_at = 64;
    std::vector<Symbol> found;
    for (const NodeId alternate : graph_.nodes[choice].children) {
        const NodeList items = solid_items(graph_, alternate);
        if (items.size() == 1 && !graph_.nodes[items[0]].is_bracket())
            found.push_back(symbol_of(items[0]));
        if (found.size() == most_looked_at) break;
    }
    return found;
}

bool Plausibility::only_renames(RuleId rule) const {
    const NodeId body = graph_.rules[rule].body;
    return graph_.nodes[body].children.size() == 1 && lone_items(body).size() == 1;
}

std::size_t Plausibility::mentions(const NewItem& item) const {
    const auto found = mentions_.find(symbol_of(item));
    return found == mentions_.end() ? 0 : found->second;
}

std::size_t Plausibility::mentions_in(RuleId rule, const NewItem& item) const {
    const auto found = mentions_by_rule_.find({rule, symbol_of(item)});
    return found == mentions_by_rule_.end() ? 0 : found->second;
}

Cost Plausibility::cost_of(const NewItem& item) const {
    if (!item.pieces.empty())
        return begins_like_a_word(item.pieces[0]) ? costs::new_word : costs::new_sign;
    const std::size_t count = mentions(item);
    // A rule that only a restriction names was never meant to be called.
    if (count == 0 && item.rule != no_id<RuleId> && graph_.rules[item.rule].is_frozen)
        return costs::only_restricts;
    if (count == 0) return costs::unused;
    if (item.rule == no_id<RuleId>) return costs::terminal;
    return costs::rule + for_each_doubling(costs::rarity, most_mentions_ + 1) -
           for_each_doubling(costs::rarity, count);
}

Cost Plausibility::cost_of_pair(const NewItem& item, const NewItem& next) const {
    return neighbours_.contains({symbol_of(item), symbol_of(next)}) ? costs::seen_pair : 0;
}

Cost Plausibility::cost_among_literals(NodeId choice, const NewItem& item) const {
    const std::string text = item.pieces.empty() ? spelling_of(symbol_of(item)) : item.text();
    const std::vector<Symbol> siblings = lone_items(choice);
    const auto any_spelling = [&](const auto& holds_for) {
        return std::ranges::any_of(siblings, [&](Symbol sibling) {
            const std::string other = spelling_of(sibling);
            return !other.empty() && holds_for(other);
        });
    };
    Cost cost = 0;
    const bool is_word = begins_like_a_word(text);
    if (!any_spelling(
            [&](const std::string& other) { return begins_like_a_word(other) == is_word; }))
        cost += costs::unlike_spelling;
    if (!is_word && any_spelling([&](const std::string& other) {
            return other.find_first_of(text) != std::string::npos;
        }))
        cost += costs::like_spelling;
    const auto others = choices_with_.find(symbol_of(item));
    const auto has_sibling = [&](NodeId other) {
        const std::vector<Symbol> there = lone_items(other);
        return other != choice && std::ranges::find_first_of(there, siblings) != there.end();
    };
    if (others != choices_with_.end() && std::ranges::any_of(others->second, has_sibling))
        cost += costs::seen_together;
    return cost;
}

Cost Plausibility::cost_as_alternate(NodeId choice, const NewItems& items) const {
    const Node& node = graph_.nodes[choice];
    const bool is_rule = items[0].rule != no_id<RuleId> && !graph_.rules[items[0].rule].spells;
    const auto is_alike = [&](NodeId alternate) {
        const NodeList own = solid_items(graph_, alternate);
        if (own.empty() || (own.size() == 1) != (items.size() == 1)) return false;
        const Symbol first = symbol_of(own[0]);
        return first != no_id<Symbol> && (index_of(first) >= graph_.terminals.size()) == is_rule;
    };
    const auto alike = static_cast<std::size_t>(std::ranges::count_if(node.children, is_alike));
    Cost cost = costs::alternate;
    if (alike > 0) cost += costs::like_siblings + for_each_doubling(costs::many_siblings, alike);
    if (alike > 0 && items.size() == 1 && !is_rule) cost += cost_among_literals(choice, items[0]);
    const bool is_body = node.parent == no_id<NodeId>;
    const bool is_group = !is_body && graph_.nodes[node.parent].kind == NodeKind::sequence;
    if (node.children.size() == 1 && is_group) cost += costs::group_of_one;
    if (node.children.size() == 1 && is_body && (!is_rule || mentions(items[0]) > 0))
        cost += costs::second_alternate;
    if (!is_body && graph_.nodes[node.parent].max > 1) cost += costs::in_loop;

    return cost;
}

Cost Plausibility::cost_of_kind(const Site& site, const NewItems& items) const {
    const Node& node = graph_.nodes[site.node];
    const Cost further = site.node == site.last ? 0 : costs::further_optional;
    const auto as_lone_item = [&](NodeId sequence) {
        const bool is_lone = solid_items(graph_, sequence).size() == 1 &&
                             graph_.nodes[graph_.nodes[sequence].parent].children.size() > 1;
        return is_lone ? costs::add_to_lone_item : 0;
    };
    const auto as_pair = [&](Symbol one, Symbol next) {
        return neighbours_.contains({one, next}) ? costs::seen_pair : 0;
    };
    switch (site.kind) {
        case Site::Kind::optional: return costs::optional + further;
        case Site::Kind::repeat: return costs::repeat + further;
        case Site::Kind::replace:
            return items.size() == 1 && items[0].pieces.size() > 1 &&
                           node.kind == NodeKind::terminal
                       ? costs::replace_literal
                       : costs::replace;
        case Site::Kind::add_before:
            return costs::add_before + as_lone_item(site.node) +
                   as_pair(symbol_of(items.back()), symbol_of(site.last));
        case Site::Kind::add_after:
            return costs::add_after + as_lone_item(node.parent) +
                   as_pair(symbol_of(site.node), symbol_of(items.front()));
        case Site::Kind::alternate: return cost_as_alternate(site.node, items);
        case Site::Kind::extension: break;
    }
    const bool is_left_recursive = std::ranges::any_of(node.children, [&](NodeId alternate) {
        const NodeList own = solid_items(graph_, alternate);
        return !own.empty() && symbol_of(own[0]) == symbol_of(site.rule, no_id<TerminalId>);
    });
    return costs::extension + (is_left_recursive ? costs::left_recursive : 0);
}

bool Plausibility::is_balanced(const NewItems& items) const {
    std::string open;
    for (const NewItem& item : items) {
        const std::string text = item.pieces.empty() ? spelling_of(symbol_of(item)) : item.text();
        if (text == "(" || text == "[" || text == "{") {
            open += text;
        } else if (text == ")" || text == "]" || text == "}") {
            if (open.empty()) return false;
            open.pop_back();
        }
    }
    return open.empty();
}

bool Plausibility::begins_with(RuleId rule, PointId point) const {
    const auto [entry, is_new] = beginnings_.try_emplace(rule, points_.points.size());
    std::vector<bool>& seen = entry->second;
    for (std::vector<PointId> pending{points_.parts[part_of(rule)].start};
         is_new && !pending.empty();) {
        const PointId id = pending.back();
        const Point& own = points_.points[id];
        pending.pop_back();
        if (seen[index_of(id)]) continue;
        seen[index_of(id)] = true;
        if (own.kind == Point::Kind::call) pending.push_back(points_.parts[own.part].start);
        if (!points_.can_be_passed(own)) continue;
        for (const PointId next : points_.successors(id)) pending.push_back(next);
    }
    return seen[index_of(point)];
}

Cost Plausibility::cost_of(const Site& site, const NewItems& items, std::size_t visits) const {
    Cost cost = cost_of_kind(site, items) + for_each_doubling(costs::visits, visits + 1);
    if (only_renames(site.rule)) cost += costs::only_renames;
    if (!is_balanced(items)) cost += costs::unbalanced;
    if (!items.empty() && items[0].rule != no_id<RuleId> &&
        begins_with(items[0].rule, site.paths[0].in))
        cost += items.size() == 1 ? costs::makes_cycle : costs::makes_left_recursion;
    for (std::size_t i = 0; i < items.size(); ++i) {
        cost += cost_of(items[i]) + (i == 0 ? 0 : cost_of_pair(items[i - 1], items[i]));
        if (items.size() > 1 && items[i].rule != no_id<RuleId> &&
            mentions_in(site.rule, items[i]) > 0)
            cost += costs::used_in_rule;
    }
    return cost;
}

}  // namespace grd::explaining
