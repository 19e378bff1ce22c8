// The rules and brackets of the reduced grammar as phrases, with the FIRST and FOLLOW of each
// round. The ELL(1) check and the proofs work on these. runtime/parse/phrase_table.hpp says what a
// phrase and a round are.
#pragma once

#include "analysis/sets/sets.hpp"
#include "runtime/parse/phrase_table.hpp"

namespace grd {

// A terminal, or a call of a rule or bracket.
struct Step {
    NodeId node{};
    PhraseId callee = no_id<PhraseId>;

    [[nodiscard]] bool is_terminal() const { return callee == no_id<PhraseId>; }
};

struct Round {
    NodeId alternate{};
    std::vector<Step> steps;
    bool nullable = false;
    TokenSet first;
    TokenSet select;  // FIRST, and what follows the round if it is nullable
};

struct Phrase {
    NodeId node{};  // the bracket, or the rule's body
    std::optional<RuleId> rule;
    std::vector<Round> openings;
    std::vector<Round> extensions;
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    TokenSet follow;
    bool reachable = false;
    bool has_one_end = false;  // as in Rule
    // Then it has an opening and an extension for each member, in their order.
    std::optional<Permutation> permutation;

    // What the next round is chosen from after `done` rounds, if there may be one.
    [[nodiscard]] const std::vector<Round>& rounds_after(std::uint32_t done) const {
        return done == 0 ? openings : extensions;
    }
    template <class Visit>
    void for_each_round(const Visit& visit) const {
        for (const Round& round : openings) visit(round);
        for (const Round& round : extensions) visit(round);
    }
};

using Phrases = IdVector<PhraseId, Phrase>;

[[nodiscard]] inline PhraseId phrase_of(RuleId rule) {
    return static_cast<PhraseId>(rule);
}

[[nodiscard]] Phrases find_phrases(const GrammarGraph& graph, const GrammarSets& sets);

}  // namespace grd
