// Left factoring: `a b | a c | a` becomes `a [ b | c ]`. Items are the same if they print the same,
// so two that differ only in an attribute or an action are not merged. Fields and labels do not
// keep alternates apart: those that differ are dropped.
#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "tools/transform/rewrites.hpp"

namespace grd {
namespace {

// Deeper than this, the rest becomes a rule: brackets would be unreadable, and their nesting is
// limited.
constexpr std::size_t deepest_new_bracket = 6;

class LeftFactorer {
public:
    LeftFactorer(GrammarEdit& edit, Losses& losses, RuleId rule)
        : edit_(edit), losses_(losses), rule_(rule), home_(edit.rules[rule].home) {}

    void factor_rule() {
        Expression body = edit_.rules[rule_].body;
        const auto is_ranked = [](const Expression& alternate) {
            return annotations_of(alternate).chain != 0;
        };
        body.change_each([&](Expression& part) {
            // A preference is between whole alternates.
            if (part.kind == Expression::Kind::choice &&
                std::ranges::none_of(part.parts, is_ranked))
                part.parts = factored(std::move(part.parts), 0);
        });
        if (changed_) edit_.rewrite(rule_, std::move(body.parts));
    }

private:
    [[nodiscard]] std::string spelling(const Expression& alternate, std::size_t index) const {
        return index < alternate.parts.size()
                   ? edit_.text_of(without_fields(alternate.parts[index]))
                   : "";
    }

    Expressions factored(Expressions alternates, std::size_t depth) {
        std::vector<Expressions> groups;
        std::map<std::string, std::size_t> group_of;
        for (Expression& alternate : alternates) {
            const std::size_t group =
                group_of.try_emplace(spelling(alternate, 0), groups.size()).first->second;
            if (group == groups.size()) groups.emplace_back();
            // It moves ahead of the alternates in between, which may change which tree is
            // preferred.
            if (group + 1 != groups.size()) losses_.preference.insert(home_);
            groups[group].push_back(std::move(alternate));
        }
        Expressions result;
        for (Expressions& group : groups) {
            if (group.size() == 1) {
                result.push_back(std::move(group[0]));
                continue;
            }
            const std::string label = shared_label(group);
            result.push_back(merged(std::move(group), depth));
            if (!label.empty())
                annotate(result.back(), [&](Annotations& own) { own.label = label; });
        }
        return result;
    }

    std::string shared_label(const Expressions& group) {
        const std::string& label = annotations_of(group[0]).label;
        const auto has_it = [&](const Expression& one) {
            return annotations_of(one).label == label;
        };
        if (std::ranges::all_of(group, has_it)) return label;
        losses_.names.insert(home_);
        return "";
    }

    Expression shared_item(const Expressions& group, std::size_t index) {
        const Expression& item = group[0].parts[index];
        const std::string text = edit_.text_of(item);
        const auto has_it = [&](const Expression& one) {
            return edit_.text_of(one.parts[index]) == text;
        };
        if (std::ranges::all_of(group, has_it)) return item;
        losses_.names.insert(home_);
        return without_fields(item);
    }

    Expression merged(Expressions group, std::size_t depth) {
        changed_ = true;
        std::size_t shared = 0;
        const auto has_same_item = [&](const Expression& alternate) {
            return spelling(alternate, shared) == spelling(group[0], shared);
        };
        while (shared < group[0].parts.size() && std::ranges::all_of(group, has_same_item))
            ++shared;
        Expressions prefix;
        prefix.reserve(shared + 1);
        for (std::size_t i = 0; i < shared; ++i) prefix.push_back(shared_item(group, i));
        if (std::ranges::any_of(prefix, [](const Expression& item) {
                return item.callee != no_id<RuleId> || item.is_bracket();
            })) {
            losses_.preference.insert(home_);
        }
        for (Expression& alternate : group)
            alternate = concatenated(std::span(alternate.parts).subspan(shared), {});
        const bool is_optional =
            std::erase_if(group, [](const Expression& rest) { return rest.is_empty(); }) > 0;
        if (group.empty()) return Expression::sequence(std::move(prefix));

        if (depth == deepest_new_bracket) group = {Expression::sequence({moved_to_rule(group)})};
        Expression rest = Expression::bracket(factored(std::move(group), depth + 1));
        if (is_optional && !edit_.nullable(rest)) rest.min = 0;
        if (rest.alternates().size() == 1 && !is_optional)
            return concatenated(prefix, rest.alternates()[0].parts);
        if (is_optional && rest.min == 1) rest.alternates().emplace_back();
        prefix.push_back(std::move(rest));
        return Expression::sequence(std::move(prefix));
    }

    // Returns its call. The new rule is factored in its turn.
    Expression moved_to_rule(const Expressions& alternates) {
        const Expression bracket = Expression::bracket(alternates);
        const RuleId rest = edit_.add_rule(rule_, "rest", edit_.nullable(bracket));
        losses_.trees.insert(home_);
        if (bracket.has_semantics()) losses_.actions.insert(home_);
        edit_.rewrite(rest, alternates);
        return Expression::call(rest);
    }

    GrammarEdit& edit_;
    Losses& losses_;
    RuleId rule_;
    RuleId home_;
    bool changed_ = false;
};

}  // namespace

void left_factor(GrammarEdit& edit, Losses& losses) {
    for (std::size_t next = 0; next < edit.rules.size(); ++next) {
        const auto rule = static_cast<RuleId>(next);
        if (edit.is_written(rule)) LeftFactorer(edit, losses, rule).factor_rule();
    }
}

}  // namespace grd
