// The grammar as production mode runs it. A *phrase* is a rule or a bracket, and matches from `min`
// to `max` *rounds*. The first round is one of its openings, and each later one is an extension:
//
//     a rule or a group     one round
//     ( x | y )lo@hi's'     openings x and y; extensions 's' x and 's' y
//     A ::= A x | y         opening y; extension x, without bound
//     PERMUTE( x y? )       as a repeat of x and y, with the rounds that it allows so far
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/parse/permutation.hpp"
#include "runtime/parse/token_sets.hpp"
#include "support/packing.hpp"

namespace grd {

// The phrase of a rule has the rule's number, and those of brackets come after.
enum class PhraseId : std::uint32_t {};

struct PhraseTable : TokenSets {
    struct Step {
        NodeId node{};
        PhraseId callee{};  // none for a terminal
        SetId first{};      // none if it is nullable
    };
    struct Round {
        NodeId alternate{};
        SetId select{};  // FIRST, and what follows the round if it is nullable
        std::uint32_t first_step = 0;
        std::uint32_t steps_end = 0;
        std::uint32_t number = 0;  // by which a generated parser knows the alternate; never 0
    };
    struct Phrase {
        NodeId node{};
        RuleId rule{};  // none for a bracket
        RuleId owner{};
        std::uint32_t min = 1;
        std::uint32_t max = 1;
        SetId follow{};
        // Its openings lie just before its extensions.
        std::uint32_t first_opening = 0;
        std::uint32_t first_extension = 0;
        std::uint32_t rounds_end = 0;
        bool has_empty_extension = false;
        bool is_guided = false;  // a generated parser will ask which of its rounds won
        PermutationId permutation = no_id<PermutationId>;
    };

    IdVector<PhraseId, Phrase> phrases;
    std::vector<Round> rounds;
    std::vector<Step> steps;
    IdVector<PermutationId, Permutation> permutations;
    PhraseId start{};
};

// For packing.hpp. Nodes and rules are only for an observer and a meter, so they are left out.
template <class Archive>
void transfer(Archive& archive, PhraseTable& table) {
    transfer_sets(archive, table);
    archive(table.start);
    transfer_each(archive, table.phrases, [&](PhraseTable::Phrase& p) {
        archive(p.min, p.max, p.follow, p.first_opening, p.first_extension, p.rounds_end,
                p.has_empty_extension, p.is_guided, p.permutation);
    });
    transfer_each(archive, table.permutations,
                  [&](Permutation& p) { transfer_permutation(archive, p); });
    transfer_each(archive, table.rounds, [&](PhraseTable::Round& r) {
        archive(r.select, r.first_step, r.steps_end, r.number);
    });
    transfer_each(archive, table.steps, [&](PhraseTable::Step& s) { archive(s.callee, s.first); });
}

}  // namespace grd
