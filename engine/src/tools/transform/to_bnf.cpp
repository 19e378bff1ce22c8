// Replaces each bracket by rules, in such a way that derivations correspond one to one. A loop
// becomes right recursion, so `{ a }` is `x_more ::= a x_more | # .` A count of n costs O(log n)
// rules.
#include <bit>
#include <string>
#include <utility>

#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// Larger counts are made of rules for powers of two.
constexpr std::uint32_t longest_unrolled = 16;

// Replaces one bracket, whose own alternates have none left.
class BracketLowering {
public:
    BracketLowering(GrammarEdit& edit, RuleId owner, const Expression& bracket)
        : edit_(edit), owner_(owner), bracket_(bracket) {
        for (const Expression& alternate : bracket.alternates())
            later_.push_back(concatenated(bracket.separator(), alternate.parts));
    }

    // The items that take its place.
    Expressions lowered() {
        const std::optional<Action>& fallback = annotations_of(bracket_).action;
        const bool is_plain = bracket_.separator().empty() && !fallback;
        if (bracket_.max == 1 && bracket_.min == 1 && bracket_.alternates().size() == 1)
            return bracket_.alternates()[0].parts;
        if (bracket_.min == 0 && bracket_.max == unbounded && is_plain) return {loop()};
        const char* const suffix = bracket_.min == 0 ? "opt" : "group";
        const RuleId rule = edit_.add_rule(owner_, bracket_.max > 1 ? "list" : suffix, false);
        const std::uint32_t needed = std::max(bracket_.min, 1U);
        const Expressions required = exactly(needed - 1);
        const Expression rest =
            concatenated(required, bracket_.max == unbounded ? Expressions{loop()}
                                                             : up_to(bracket_.max - needed));
        Expressions alternates = followed_by(bracket_.alternates(), rest.parts);
        if (bracket_.min == 0) alternates.emplace_back();
        if (bracket_.min == 0 && fallback) {
            Expression action{.kind = Expression::Kind::action};
            annotate(action, [&](Annotations& annotations) { annotations.action = fallback; });
            alternates.back().parts.push_back(std::move(action));
        }
        edit_.rewrite(rule, std::move(alternates));
        return {Expression::call(rule)};
    }

private:
    static Expressions followed_by(Expressions alternates, const Expressions& rest) {
        for (Expression& alternate : alternates) alternate = concatenated(alternate.parts, rest);
        return alternates;
    }

    // Returns the call of the new rule.
    Expression add(std::string_view suffix, Expressions alternates) {
        const RuleId rule = edit_.add_rule(owner_, suffix, false);
        edit_.rewrite(rule, std::move(alternates));
        return Expression::call(rule);
    }

    // The alternates for another round and then `rest`, or nothing.
    [[nodiscard]] Expressions optional_round(const Expressions& rest) const {
        Expressions alternates = followed_by(later_, rest);
        alternates.emplace_back();
        return alternates;
    }

    Expression loop() {
        Expression call = add("more", {});
        edit_.rewrite(call.callee, optional_round({call}));
        return call;
    }

    // Exactly 2^exponent rounds.
    Expression power(unsigned exponent) {
        if (powers_.empty()) powers_.push_back(add("item", later_));
        while (powers_.size() <= exponent) {
            powers_.push_back(add("times_" + std::to_string(1U << powers_.size()),
                                  {Expression::sequence({powers_.back(), powers_.back()})}));
        }
        return powers_[exponent];
    }

    // These three give the items for so many rounds.
    Expressions exactly(std::uint32_t count) {
        Expressions items;
        for (unsigned bit = 0; count >> bit != 0; ++bit) {
            if ((count >> bit & 1U) != 0) items.push_back(power(bit));
        }
        return items;
    }

    Expressions up_to(std::uint32_t most) {
        if (most == 0) return {};
        const std::string suffix = "up_to_" + std::to_string(most);
        if (most <= longest_unrolled) return {add(suffix, optional_round(up_to(most - 1)))};
        // At least the highest power of two, or fewer.
        const auto top = static_cast<unsigned>(std::bit_width(most)) - 1;
        const Expressions rest = up_to(most - (1U << top));
        const Expression at_least = concatenated(Expressions{power(top)}, rest);
        return {add(suffix, {at_least, Expression::sequence(fewer_than_power(top))})};
    }

    Expressions fewer_than_power(unsigned exponent) {
        while (optional_powers_.size() < exponent) {
            const Expression rounds = Expression::sequence({power(size32(optional_powers_))});
            optional_powers_.push_back(add("opt", {rounds, Expression::sequence()}));
        }
        return {optional_powers_.data(), optional_powers_.data() + exponent};
    }

    GrammarEdit& edit_;
    RuleId owner_;
    const Expression& bracket_;
    Expressions later_;  // the rounds after the first
    Expressions powers_;
    Expressions optional_powers_;
};

// Returns whether there were any brackets.
bool lower_brackets(GrammarEdit& edit, RuleId owner, Expressions& alternates, Losses& losses) {
    bool changed = false;
    for (Expression& alternate : alternates) {
        for (Expression& item : std::exchange(alternate.parts, {})) {
            if (!item.is_bracket()) {
                alternate.parts.push_back(std::move(item));
                continue;
            }
            changed = true;
            const std::size_t rules_before = edit.rules.size();
            const bool has_semantics = item.has_semantics();
            move_fields_to_items(item);
            lower_brackets(edit, owner, item.alternates(), losses);
            for (Expression& part : BracketLowering(edit, owner, item).lowered())
                alternate.parts.push_back(std::move(part));
            if (edit.rules.size() == rules_before) continue;
            if (edit.graph.tree_form != TreeForm::shaped) losses.trees.insert(owner);
            if (has_semantics) losses.actions.insert(owner);
        }
    }
    return changed;
}

}  // namespace

void replace_brackets(GrammarEdit& edit, Losses& losses) {
    for (const RuleId rule : edit.graph.rules.ids()) {
        if (edit.graph.rules[rule].is_frozen) continue;
        Expressions alternates = edit.rules[rule].alternates();
        if (lower_brackets(edit, rule, alternates, losses))
            edit.rewrite(rule, std::move(alternates));
    }
}

}  // namespace grd
