#include <map>

#include "tools/transform/edit_writer.hpp"
#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// Deeper than this, the rest becomes a rule: brackets would be unreadable, and their nesting is
// limited.
constexpr std::size_t deepest_new_bracket = 6;

class Factorer {
public:
    Factorer(Draft& draft, Losses& losses, RuleId rule)
        : draft_(draft), losses_(losses), rule_(rule) {}

    void factor_rule() {
        Alternates alternates = draft_.rules[rule_].alternates;
        for_each_item(alternates, [&](Item& item) {
            item.alternates = factored(std::move(item.alternates), 0);
        });
        // A preference is between whole alternates.
        if (std::ranges::none_of(alternates, chain_of))
            alternates = factored(std::move(alternates), 0);
        if (changed_) draft_.rewrite(rule_, std::move(alternates));
    }

private:
    [[nodiscard]] std::string spelling(const Alternate& items, std::size_t index) const {
        return index < items.size() ? write_item(draft_, items[index]) : "";
    }

    Alternates factored(Alternates alternates, std::size_t depth) {
        std::vector<Alternates> groups;
        std::map<std::string, std::size_t> group_of;
        for (Alternate& items : alternates) {
            const std::size_t group =
                group_of.try_emplace(spelling(items, 0), groups.size()).first->second;
            if (group == groups.size()) groups.emplace_back();
            // It moves ahead of the alternates in between, which may change which tree is
            // preferred.
            if (group + 1 != groups.size()) losses_.preference.insert(draft_.rules[rule_].home);
            groups[group].push_back(std::move(items));
        }
        Alternates result;
        for (Alternates& group : groups) {
            result.push_back(group.size() == 1 ? std::move(group[0])
                                               : merged(std::move(group), depth));
        }
        return result;
    }

    Alternate merged(Alternates group, std::size_t depth) {
        changed_ = true;
        std::size_t shared = 0;
        const auto has_same_item = [&](const Alternate& items) {
            return spelling(items, shared) == spelling(group[0], shared);
        };
        while (shared < group[0].size() && std::ranges::all_of(group, has_same_item)) ++shared;
        Alternate prefix(group[0].data(), group[0].data() + shared);
        if (!std::ranges::all_of(prefix, [](const Item& item) {
                return item.callee == no_id<RuleId> && item.kind != Item::Kind::bracket;
            })) {
            losses_.preference.insert(draft_.rules[rule_].home);
        }
        for (Alternate& items : group)
            items.erase(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(shared));
        const bool is_optional =
            std::erase_if(group, [](const Alternate& items) { return items.empty(); }) > 0;
        if (group.empty()) return prefix;

        if (depth == deepest_new_bracket) {
            // The new rule is factored in its turn.
            const RuleId rest =
                draft_.add_rule(rule_, "rest", draft_.nullable(Item::bracket(group)));
            losses_.trees.insert(draft_.rules[rule_].home);
            if (Item::bracket(group).has_semantics())
                losses_.actions.insert(draft_.rules[rule_].home);
            draft_.rewrite(rest, std::exchange(group, {{Item::call(rest)}}));
        }
        Item rest = Item::bracket(factored(std::move(group), depth + 1));
        if (is_optional && !draft_.nullable(rest)) rest.min = 0;
        if (rest.min == 1 && rest.alternates.size() == 1 && !is_optional)
            return concatenated(prefix, rest.alternates[0]);
        if (is_optional && rest.min == 1) rest.alternates.emplace_back();
        prefix.push_back(std::move(rest));
        return prefix;
    }

    Draft& draft_;
    Losses& losses_;
    RuleId rule_;
    bool changed_ = false;
};

}  // namespace

void left_factor(Draft& draft, Losses& losses) {
    for (std::size_t next = 0; next < draft.rules.size(); ++next) {
        const auto rule = static_cast<RuleId>(next);
        if (draft.is_written(rule)) Factorer(draft, losses, rule).factor_rule();
    }
}

}  // namespace grd
