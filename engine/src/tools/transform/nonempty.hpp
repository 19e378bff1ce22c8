// The preparation for removing left recursion: rewriting so that nothing nullable comes first.
#pragma once

#include <map>

#include "tools/transform/grammar_edit.hpp"

namespace grd {

class NonEmpty {
public:
    explicit NonEmpty(Draft& draft) : draft_(draft) {}

    // Alternates for all that the items match but the empty string. Each begins with a terminal or
    // with a call of a rule that is not nullable.
    [[nodiscard]] Alternates alternates_of(std::span<const Item> items);
    // A rule for all that a nullable rule matches but the empty string, unless that is nothing.
    [[nodiscard]] std::optional<RuleId> rule_for(RuleId rule);
    // Writes the bodies of the rules that have been asked for so far.
    void fill_rules();

private:
    void refuse_if_guarded(const Item& item) const;
    Alternates alternates_of(const Item& item);
    Alternates alternates_of_bracket(const Item& bracket);
    void bring_out_spelling(Alternates& alternates);

    Draft& draft_;
    std::map<RuleId, RuleId> rules_;
    std::vector<std::pair<RuleId, Alternates>>
        unfilled_;  // each with the alternates it is made from
    std::map<RuleId, RuleId> brought_out_;
};

// Keeps only the arguments of calls, without which the grammar would not load.
void strip_semantics(Alternates& alternates);

}  // namespace grd
