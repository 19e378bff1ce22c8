// Follows a derivation through a rule's text, item by item, together with its rivals: other
// derivations that are sure to have matched the same input. Whatever a rival can go on with, the
// match can.
//
// A rival keeps up by stepping over the same rule or bracket, or else token by token.
#pragma once

#include <optional>
#include <set>
#include <tuple>

#include "compile/lower/longest/place_automaton.hpp"

namespace grd {

enum class FieldOfRivals : std::uint32_t {};
// One for each way to a point of the text, so far as they differ.
using RivalWays = std::set<FieldOfRivals>;

class Rivals {
public:
    // With more `known_returns`, fewer rivals are lost. Everything here may throw OutOfSteps.
    Rivals(const GrammarGraph& graph, const GrammarSets& sets, const Phrases& phrases,
           const GuardedGrammar& grammar, std::size_t known_returns, Budget& budget);

    // At the start of a match of any of the rules.
    [[nodiscard]] RivalWays at_start_of(const std::vector<RuleId>& rules);
    [[nodiscard]] RivalWays past(const RivalWays& ways, NodeId node) {
        return past(ways, node, levels_);
    }
    [[nodiscard]] RivalWays past_rule(const RivalWays& ways, RuleId rule) {
        return past_rule(ways, rule, levels_);
    }
    // Where a round of the repeat begins, after any separator.
    [[nodiscard]] RivalWays before_rounds(const RivalWays& ways, NodeId repeat) {
        return rounds(ways, repeat, levels_).before;
    }

    // The tokens that on every way either go on or are barred already.
    [[nodiscard]] TokenSet settled(const RivalWays& ways) const;
    // The tokens that go on, on some way that does not bar them.
    [[nodiscard]] TokenSet going_on(const RivalWays& ways) const;

private:
    struct Standing {
        StackPlaces rivals;
        TokenSet allowed;  // by the guards that the derivation itself has just passed
        TokenSet next;
        std::optional<StackPlaces> waiting;
    };
    struct Rounds {
        RivalWays before;
        RivalWays after;
    };

    FieldOfRivals field_of(StackPlaces rivals, const TokenSet& allowed);
    [[nodiscard]] StackPlaces stepped_over(FieldOfRivals field, SymbolId symbol);
    // `inside` is where the walk through the phrase's own text ended, from that field.
    void add_with_step(FieldOfRivals field, PhraseId phrase, const RivalWays& inside,
                       RivalWays& ways);
    // `levels` is the number of rules that may still be looked into.
    RivalWays past(const RivalWays& ways, NodeId id, std::size_t levels);
    RivalWays past_item(FieldOfRivals field, NodeId id, std::size_t levels);
    RivalWays past_alternates(const RivalWays& ways, NodeId choice, std::size_t levels);
    RivalWays past_rule(const RivalWays& ways, RuleId rule, std::size_t levels);
    Rounds rounds(const RivalWays& ways, NodeId repeat, std::size_t levels);
    const StackPlaces& waiting_in(FieldOfRivals field);

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    const Phrases& phrases_;
    const GuardedGrammar& grammar_;
    Components calls_;
    Budget& budget_;
    PlaceAutomaton places_;
    std::size_t levels_;
    std::map<NodeId, PhraseId> brackets_;
    IdVector<FieldOfRivals, Standing> fields_;
    std::map<std::pair<StackPlaces, TokenSet>, FieldOfRivals> field_ids_;
    std::map<std::tuple<FieldOfRivals, NodeId, std::size_t>, RivalWays> past_items_;
};

}  // namespace grd
