#include "tools/transform/nonempty.hpp"

namespace grd {

void strip_semantics(Alternates& alternates) {
    const auto drop_actions = [](Alternates& inside) {
        for (Alternate& items : inside)
            std::erase_if(items, [](const Item& item) { return item.kind == Item::Kind::action; });
    };
    for_each_item(alternates, [&](Item& item) {
        item.annotations = {.arguments = std::move(item.annotations.arguments),
                            .guard = std::move(item.annotations.guard)};
        drop_actions(item.alternates);
    });
    drop_actions(alternates);
}

// Without a scanner a regex can be nullable. Its hidden rules are then written out as real ones.
void NonEmpty::bring_out_spelling(Alternates& alternates) {
    std::vector<RuleId> pending;
    const auto bring_out = [&](Item& item) {
        if (item.kind != Item::Kind::call) return;
        const auto [entry, is_new] = brought_out_.try_emplace(item.callee);
        if (is_new) {
            entry->second =
                draft_.add_rule(item.callee, "part", draft_.rules[item.callee].nullable);
            pending.push_back(item.callee);
        }
        item.callee = entry->second;
    };
    for_each_item(alternates, bring_out);
    while (!pending.empty()) {
        const RuleId hidden = pending.back();
        pending.pop_back();
        Alternates copy = draft_.rules[hidden].alternates;
        for_each_item(copy, bring_out);
        draft_.rewrite(brought_out_[hidden], std::move(copy));
    }
}

std::optional<RuleId> NonEmpty::rule_for(RuleId rule) {
    // Every rule that this pass adds matches something that is not empty.
    const bool is_original = index_of(rule) < draft_.graph.rules.size();
    if (is_original && draft_.sets.first(draft_.graph.rules[rule].body).empty())
        return std::nullopt;
    const auto [entry, is_new] = rules_.try_emplace(rule);
    if (is_new) {
        entry->second = draft_.add_rule(rule, "nonempty", false);
        Alternates source = draft_.rules[rule].alternates;
        strip_semantics(source);
        if (!draft_.is_written(rule)) bring_out_spelling(source);
        unfilled_.emplace_back(entry->second, std::move(source));
    }
    return entry->second;
}

void NonEmpty::fill_rules() {
    while (!unfilled_.empty()) {
        const auto [rule, source] = std::move(unfilled_.back());
        unfilled_.pop_back();
        draft_.rewrite(rule, alternates_of(Item::bracket(source)));
    }
}

// Recurses for each level of brackets, which are limited.
void NonEmpty::refuse_if_guarded(const Item& item) const {
    const GrammarGraph& graph = draft_.graph;
    const bool calls_guard = index_of(item.callee) < graph.rules.size() &&
                             draft_.sets.is_empty_by_guard(graph.rules[item.callee].body);
    if (calls_guard || item.kind == Item::Kind::guard) {
        throw Failure("restricted-left-recursion",
                      "this left recursion cannot be removed: it passes over something that a "
                      "restriction can keep from being empty");
    }
    for (const Alternate& items : item.alternates) {
        if (item.min == 0 || !draft_.nullable(items)) continue;
        for (const Item& inner : items) refuse_if_guarded(inner);
    }
}

Alternates NonEmpty::alternates_of(std::span<const Item> items) {
    Alternates all;
    for (std::size_t i = 0; i < items.size(); ++i) {
        for (Alternate& head : alternates_of(items[i]))
            all.push_back(concatenated(std::move(head), items.subspan(i + 1)));
        if (!draft_.nullable(items[i])) break;
        refuse_if_guarded(items[i]);
    }
    return all;
}

Alternates NonEmpty::alternates_of(const Item& item) {
    if (item.kind == Item::Kind::bracket) return alternates_of_bracket(item);
    if (item.kind == Item::Kind::guard) return {};
    if (!draft_.nullable(item)) return {{item}};
    const auto rule = rule_for(item.callee);
    return rule ? Alternates{{Item::call(*rule)}} : Alternates{};
}

// Peels off the first round that is not empty.
Alternates NonEmpty::alternates_of_bracket(const Item& bracket) {
    const bool has_empty_round = draft_.nullable(Item::bracket(bracket.alternates));
    Alternate rest;
    if (bracket.max > 1) {
        const bool can_skip = bracket.min == 0 || (has_empty_round && bracket.separator.empty());
        rest.push_back(Item::bracket({}, can_skip ? 0 : bracket.min - 1,
                                     bracket.max == unbounded ? unbounded : bracket.max - 1));
        for (const Alternate& items : bracket.alternates)
            rest[0].alternates.push_back(concatenated(bracket.separator, items));
    }
    Alternates all;
    const auto add = [&](const Alternates& heads, const Alternate& after) {
        for (const Alternate& head : heads) all.push_back(concatenated(head, after));
    };
    for (const Alternate& items : bracket.alternates) add(alternates_of(items), rest);
    if (has_empty_round && !bracket.separator.empty()) add(alternates_of(rest), {});
    return all;
}

}  // namespace grd
