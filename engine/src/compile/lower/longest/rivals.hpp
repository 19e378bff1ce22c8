// Follows a derivation through a rule's text, item by item, together with its rivals: other
// derivations that are sure to have matched the same input. Whatever a rival can go on with, the
// match can.
//
// A rival keeps up by stepping over the same rule or bracket, or else token by token.
#pragma once

#include <optional>
#include <set>
#include <tuple>

#include "compile/lower/longest/continuations.hpp"

namespace grd {

enum class FieldOfRivals : std::uint32_t {};
// One for each way to a point of the text, so far as they differ.
using Ways = std::set<FieldOfRivals>;

class Rivals {
public:
    // With more `known_returns`, fewer rivals are lost. Everything here may throw OutOfSteps.
    Rivals(const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
           const GuardedGrammar& grammar, std::size_t known_returns, Budget& budget);

    // At the start of a match of any of the rules.
    [[nodiscard]] Ways at_start_of(const std::vector<RuleId>& rules);
    [[nodiscard]] Ways past(const Ways& ways, NodeId node) { return past(ways, node, levels_); }
    [[nodiscard]] Ways past_rule(const Ways& ways, RuleId rule) {
        return past_rule(ways, rule, levels_);
    }
    // Where a round of the repeat begins, after any separator.
    [[nodiscard]] Ways before_rounds(const Ways& ways, NodeId repeat) {
        return rounds(ways, repeat, levels_).before;
    }

    // The tokens that on every way either go on or are barred already.
    [[nodiscard]] TokenSet settled(const Ways& ways) const;
    // The tokens that go on, on some way that does not bar them.
    [[nodiscard]] TokenSet going_on(const Ways& ways) const;

private:
    struct Standing {
        Places rivals;
        TokenSet allowed;  // by the guards that the derivation itself has just passed
        TokenSet next;
        std::optional<Places> waiting;
    };
    struct Rounds {
        Ways before;
        Ways after;
    };

    FieldOfRivals field_of(Places rivals, const TokenSet& allowed);
    [[nodiscard]] Places stepped_over(FieldOfRivals field, SymbolId symbol);
    // `inside` is where the walk through the phrase's own text ended, from that field.
    void add_with_step(FieldOfRivals field, PhraseId phrase, const Ways& inside, Ways& ways);
    // `levels` is the number of rules that may still be looked into.
    Ways past(const Ways& ways, NodeId id, std::size_t levels);
    Ways past_item(FieldOfRivals field, NodeId id, std::size_t levels);
    Ways past_alternates(const Ways& ways, NodeId choice, std::size_t levels);
    Ways past_rule(const Ways& ways, RuleId rule, std::size_t levels);
    Rounds rounds(const Ways& ways, NodeId repeat, std::size_t levels);
    const Places& waiting_in(FieldOfRivals field);

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    const Phrases& phrases_;
    const GuardedGrammar& grammar_;
    Components calls_;
    Budget& budget_;
    Continuations places_;
    std::size_t levels_;
    std::map<NodeId, PhraseId> brackets_;
    IdVector<FieldOfRivals, Standing> fields_;
    std::map<std::pair<Places, TokenSet>, FieldOfRivals> field_ids_;
    std::map<std::tuple<FieldOfRivals, NodeId, std::size_t>, Ways> past_items_;
};

}  // namespace grd
