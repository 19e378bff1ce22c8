#include "tools/transform/grammar_edit.hpp"

#include <algorithm>

namespace grd {
namespace {

class Copier {
public:
    Copier(const GrammarGraph& graph, const GrammarSets& sets, bool productive_only)
        : graph_(graph), sets_(sets), productive_only_(productive_only) {}

    DraftRule rule(RuleId id) {
        const Rule& rule = graph_.rules[id];
        dropped_ = false;
        Alternates body = alternates(rule.body);
        const bool is_changed = dropped_ && !rule.spells && !rule.is_frozen;
        return {rule.name,
                std::move(body),
                sets_.nullable(rule.body),
                is_changed ? DraftRule::Fate::rewritten : DraftRule::Fate::untouched,
                "",
                id};
    }

private:
    Alternates alternates(NodeId bracket) {
        Alternates copied;
        for (const NodeId alternate : graph_.alternates(bracket)) {
            if (productive_only_ && !sets_.productive(alternate)) {
                dropped_ = true;
                continue;
            }
            Alternate items;
            for (const NodeId child : graph_.nodes[alternate].children) {
                items.push_back(item(child));
                if (items.back().kind == Item::Kind::bracket && items.back().alternates.empty())
                    items.pop_back();
            }
            if (const auto& own = graph_.nodes[alternate].annotations)
                items.push_back({.kind = Item::Kind::action, .annotations = *own});
            copied.push_back(std::move(items));
        }
        return copied;
    }

    Item item(NodeId id) {
        const Node& node = graph_.nodes[id];
        Item copied{.terminal = node.terminal, .callee = node.callee};
        if (node.is_bracket()) copied = Item::bracket(alternates(id), node.min, node.max);
        if (node.guard() != nullptr) copied = {.kind = Item::Kind::guard};
        if (node.kind == NodeKind::action) copied.kind = Item::Kind::action;
        if (node.kind == NodeKind::call && node.terminal == no_id<TerminalId>)
            copied.kind = Item::Kind::call;
        if (const auto separator = node.separator()) copied.separator.push_back(item(*separator));
        if (node.annotations) copied.annotations = *node.annotations;
        return copied;
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    bool productive_only_;
    bool dropped_ = false;
};

}  // namespace

bool Item::has_semantics() const {
    return annotations.action || !annotations.attribute.empty() || !annotations.arguments.empty() ||
           std::ranges::any_of(alternates, [](const Alternate& items) {
               return std::ranges::any_of(items, &Item::has_semantics);
           });
}

Alternate concatenated(Alternate first, std::span<const Item> second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Extent fullest_header(const Rule& rule) {
    return std::ranges::max(
               rule.definitions, {},
               [](const Definition& d) { return d.header.span.end - d.header.span.begin; })
        .header;
}

std::uint32_t chain_of(const Alternate& items) {
    return items.empty() ? 0 : items.back().annotations.chain;
}

void for_each_item(Alternates& alternates, const std::function<void(Item&)>& visit) {
    for (Alternate& items : alternates) {
        for (Item& item : items) {
            for_each_item(item.alternates, visit);
            std::ranges::for_each(item.separator, visit);
            visit(item);
        }
    }
}

Draft::Draft(const GrammarGraph& grammar, const GrammarSets& grammar_sets, bool productive_only)
    : graph(grammar), sets(grammar_sets) {
    Copier copier(graph, sets, productive_only);
    for (const RuleId id : graph.rules.ids()) {
        rules.add(copier.rule(id));
        names.reserve(graph.rules[id].name);
    }
    for (const Terminal& terminal : graph.terminals) {
        for (const std::string& name : terminal.names) names.reserve(name);
    }
}

RuleId Draft::add_rule(RuleId beside, std::string_view suffix, bool nullable) {
    const RuleId home = is_written(rules[beside].home) ? rules[beside].home : graph.start;
    const std::string stem = is_written(rules[beside].home) ? rules[home].name : "token";
    // Where trees are shaped, it makes no node.
    return rules.add({names.like(stem + "_" + std::string(suffix)),
                      {},
                      nullable,
                      DraftRule::Fate::added,
                      graph.tree_form == TreeForm::derivation ? " ::=" : "^ ::=",
                      home});
}

void Draft::rewrite(RuleId rule, Alternates alternates) {
    rules[rule].alternates = std::move(alternates);
    if (rules[rule].fate == DraftRule::Fate::untouched)
        rules[rule].fate = DraftRule::Fate::rewritten;
}

bool Draft::nullable(const Item& item) const {
    if (item.callee != no_id<RuleId>) return rules[item.callee].nullable;
    if (item.kind != Item::Kind::bracket)
        return item.kind == Item::Kind::action || item.kind == Item::Kind::guard;
    return item.min == 0 || ((item.min == 1 || item.separator.empty()) &&
                             std::ranges::any_of(item.alternates, [&](const Alternate& items) {
                                 return nullable(items);
                             }));
}

bool Draft::nullable(std::span<const Item> items) const {
    return std::ranges::all_of(items, [&](const Item& item) { return nullable(item); });
}

}  // namespace grd
