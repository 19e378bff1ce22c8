// Prepares for the removal of left recursion, by rewriting so that nothing nullable comes first.
//
// With `A ::= B A 'x' .  B ::= 'b' | # .` the recursion of A hides behind B. Without its empty
// match, the alternate is `B_nonempty A 'x' | A 'x'`, where the recursion is direct.
#pragma once

#include <map>

#include "tools/transform/grammar_edit.hpp"

namespace grd {

class NonEmpty {
public:
    explicit NonEmpty(GrammarEdit& edit) : edit_(edit) {}

    // Alternates for all that the expression matches but the empty string. Each begins with a
    // terminal or with a call of a rule that is not nullable.
    [[nodiscard]] Expressions alternates_of(const Expression& expression);
    // A rule for all that a nullable rule matches but the empty string, unless that is nothing.
    [[nodiscard]] std::optional<RuleId> rule_for(RuleId rule);
    // Writes the bodies of the rules that have been asked for so far.
    void fill_rules();

private:
    void refuse_if_guarded(const Expression& item) const;
    Expressions alternates_of_sequence(std::span<const Expression> items);
    Expressions alternates_of_bracket(const Expression& bracket);
    void bring_out_spelling(Expression& body);

    GrammarEdit& edit_;
    std::map<RuleId, RuleId> rules_;
    std::vector<std::pair<RuleId, Expression>> unfilled_;  // each with the body it is made from
    std::map<RuleId, RuleId> brought_out_;
};

// Keeps only the arguments of calls, without which the grammar would not load.
[[nodiscard]] Expression without_semantics(Expression expression);

}  // namespace grd
