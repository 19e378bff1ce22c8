// A grammar being rewritten: a copy of each rule as an expression, with what has become of it. The
// rules that a pass leaves alone are written back as the author's own text, comments and all.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "analysis/sets/recursion.hpp"
#include "grammar/expression.hpp"
#include "text/unique_names.hpp"

namespace grd {

// A sequence of the items of both.
[[nodiscard]] Expression concatenated(std::span<const Expression> first,
                                      std::span<const Expression> second);
// Gives the field of each bracket to its items, so that the bracket can be taken apart.
void move_fields_to_items(Expression& expression);
// An attribute's field is left, since actions need it.
[[nodiscard]] Expression without_fields(Expression expression);
// Of several headers, the longest is the one with the parameters.
[[nodiscard]] Extent fullest_header(const Rule& rule);

struct EditedRule : Production {
    enum class Fate : std::uint8_t { untouched, rewritten, added, removed };

    bool nullable = false;
    Fate fate = Fate::untouched;
    std::string header;  // of an added one: what stands after its name, up to and with the ::=
    RuleId home{};       // the author's rule after which an added one is written
};

struct GrammarEdit {
    // Leaves out the alternates that match no input if `productive_only`.
    GrammarEdit(const GrammarGraph& grammar, const GrammarSets& grammar_sets, bool productive_only);

    // A new rule named after another, such as expr_tail or expr_tail_2.
    RuleId add_rule(RuleId beside, std::string_view suffix, bool nullable);
    void rewrite(RuleId rule, Expressions alternates);
    // A call with a stand-in for each argument, so that the grammar still loads.
    [[nodiscard]] Expression call_without_semantics(RuleId rule) const;

    [[nodiscard]] bool nullable(const Expression& expression) const;
    // The others must stay as they are.
    [[nodiscard]] bool is_written(RuleId rule) const {
        return index_of(rule) >= graph.rules.size() ||
               (!graph.rules[rule].spells && !graph.rules[rule].is_frozen);
    }

    // With the names that its rules and terminals will have in the new text.
    [[nodiscard]] Expression renamed(Expression expression) const;
    [[nodiscard]] std::string text_of(const Expression& expression) const;

    const GrammarGraph& graph;
    const GrammarSets& sets;
    IdVector<RuleId, EditedRule> rules;  // the graph's first, under their own ids
    UniqueNames names;
    bool keeps_levels = true;  // whether the precedence directives and LONGEST are still needed
    bool keeps_templates = true;
    std::map<TerminalId, std::string> token_names;  // given to nameless regexes
};

// What a rewrite could not keep, by the author's rules.
struct Losses {
    std::set<RuleId> trees;
    std::set<RuleId> preference;  // the trees are the same, but another may be the preferred one
    std::set<RuleId> actions;
    std::set<RuleId> names;  // fields and labels
};

}  // namespace grd
