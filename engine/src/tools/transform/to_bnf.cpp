#include <bit>

#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// Larger counts are made of rules for powers of two, so that they cost only their logarithm.
constexpr std::uint32_t longest_unrolled = 16;

// Replaces one bracket, whose own alternates have none left. Derivations stay one to one.
class Lowering {
public:
    Lowering(Draft& draft, RuleId owner, const Item& bracket)
        : draft_(draft), owner_(owner), bracket_(bracket) {
        for (const Alternate& items : bracket.alternates)
            later_.push_back(concatenated(bracket.separator, items));
    }

    Alternate lowered() {
        const bool is_plain = bracket_.separator.empty() && !bracket_.annotations.action;
        if (bracket_.max == 1 && bracket_.min == 1 && bracket_.alternates.size() == 1)
            return bracket_.alternates[0];
        if (bracket_.min == 0 && bracket_.max == unbounded && is_plain) return {loop()};
        const char* const suffix = bracket_.min == 0 ? "opt" : "group";
        const RuleId rule = draft_.add_rule(owner_, bracket_.max > 1 ? "list" : suffix, false);
        const std::uint32_t needed = std::max(bracket_.min, 1U);
        Alternate rest = exactly(needed - 1);
        rest = concatenated(
            rest, bracket_.max == unbounded ? Alternate{loop()} : up_to(bracket_.max - needed));
        Alternates alternates = followed_by(bracket_.alternates, rest);
        if (bracket_.min == 0) alternates.emplace_back();
        if (bracket_.min == 0 && bracket_.annotations.action) {
            alternates.back().push_back({.kind = Item::Kind::action,
                                         .annotations = {.action = bracket_.annotations.action}});
        }
        draft_.rewrite(rule, std::move(alternates));
        return {Item::call(rule)};
    }

private:
    static Alternates followed_by(Alternates alternates, const Alternate& rest) {
        for (Alternate& items : alternates) items = concatenated(std::move(items), rest);
        return alternates;
    }

    Item add(std::string_view suffix, Alternates alternates) {
        const RuleId rule = draft_.add_rule(owner_, suffix, false);
        draft_.rewrite(rule, std::move(alternates));
        return Item::call(rule);
    }

    // Another round and then `rest`, or nothing.
    [[nodiscard]] Alternates optional_round(const Alternate& rest) const {
        Alternates alternates = followed_by(later_, rest);
        alternates.emplace_back();
        return alternates;
    }

    Item loop() {
        Item call = add("more", {});
        draft_.rewrite(call.callee, optional_round({call}));
        return call;
    }

    // Exactly 2^exponent rounds.
    Item power(unsigned exponent) {
        if (powers_.empty()) powers_.push_back(add("item", later_));
        while (powers_.size() <= exponent) {
            powers_.push_back(add("times_" + std::to_string(1U << powers_.size()),
                                  {{powers_.back(), powers_.back()}}));
        }
        return powers_[exponent];
    }

    Alternate exactly(std::uint32_t count) {
        Alternate items;
        for (unsigned bit = 0; count >> bit != 0; ++bit) {
            if ((count >> bit & 1U) != 0) items.push_back(power(bit));
        }
        return items;
    }

    Alternate up_to(std::uint32_t most) {
        if (most == 0) return {};
        const std::string suffix = "up_to_" + std::to_string(most);
        if (most <= longest_unrolled) return {add(suffix, optional_round(up_to(most - 1)))};
        // At least the highest power of two, or fewer.
        const auto top = static_cast<unsigned>(std::bit_width(most)) - 1;
        const Alternate at_least = concatenated({power(top)}, up_to(most - (1U << top)));
        return {add(suffix, {at_least, fewer_than_power(top)})};
    }

    Alternate fewer_than_power(unsigned exponent) {
        while (optional_powers_.size() < exponent)
            optional_powers_.push_back(add("opt", {{power(size32(optional_powers_))}, {}}));
        return {optional_powers_.data(), optional_powers_.data() + exponent};
    }

    Draft& draft_;
    RuleId owner_;
    const Item& bracket_;
    Alternates later_;  // the rounds after the first
    std::vector<Item> powers_;
    std::vector<Item> optional_powers_;
};

// Returns whether there were any brackets.
bool lower_brackets(Draft& draft, RuleId owner, Alternates& alternates, Losses& losses) {
    bool changed = false;
    for (Alternate& items : alternates) {
        for (Item& item : std::exchange(items, {})) {
            if (item.kind != Item::Kind::bracket) {
                items.push_back(std::move(item));
                continue;
            }
            changed = true;
            const std::size_t rules_before = draft.rules.size();
            const bool has_semantics = item.has_semantics();
            lower_brackets(draft, owner, item.alternates, losses);
            items = concatenated(std::move(items), Lowering(draft, owner, item).lowered());
            if (draft.rules.size() == rules_before) continue;
            if (draft.graph.tree_form != TreeForm::shaped) losses.trees.insert(owner);
            if (has_semantics) losses.actions.insert(owner);
        }
    }
    return changed;
}

}  // namespace

void replace_brackets(Draft& draft, Losses& losses) {
    for (const RuleId rule : draft.graph.rules.ids()) {
        if (draft.graph.rules[rule].is_frozen) continue;
        Alternates alternates = draft.rules[rule].alternates;
        if (lower_brackets(draft, rule, alternates, losses))
            draft.rewrite(rule, std::move(alternates));
    }
}

}  // namespace grd
