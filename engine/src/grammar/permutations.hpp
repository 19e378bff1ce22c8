// The permutations of a graph, and how a small one is written without PERMUTE.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/expression.hpp"
#include "grammar/graph.hpp"
#include "runtime/parse/permutation.hpp"
#include "support/limit.hpp"

namespace grd {

// Of members without a `*`. As brackets, six take 1,956 copies of a member, and seven take 13,699.
inline constexpr std::size_t max_members_written_out = 6;

[[nodiscard]] Permutation permutation_of(const GrammarGraph& graph, NodeId permutation);
[[nodiscard]] Permutation permutation_of(const Expression& permutation);
// The postfix of a member.
[[nodiscard]] std::string_view mark_of(Occurs occurs);

[[nodiscard]] inline bool can_be_written_out(const Permutation& permutation) {
    return count_of_members(permutation.tracked()) <= max_members_written_out;
}
// Throws Failure if one is too large. `needer` is what cannot do without, such as "an LR table".
void require_small_permutations(const GrammarGraph& graph, std::string_view needer);

// The rest of a small permutation after `seen`, with one derivation for each order:
//
//     PERMUTE( a b? c* )     { c } ( a { c } [ b { c } ] | b { c } a { c } )
//
// `parts` makes the pieces, by `member(index)`, `sequence(pieces)`, `choice(pieces)`,
// `option(piece)`, `star(piece)` and `separated(piece)`, which puts any separator first. Recurses
// once for each member.
template <class Parts>
auto write_out(const Permutation& permutation, bool has_separator, Parts& parts, MemberSet seen = 0)
    -> decltype(parts.member(0)) {
    using Pieces = std::vector<decltype(parts.member(0))>;
    // A first member differs from a later one only by the separator, or if there must be one.
    if (!has_separator && (permutation.may_be_empty || permutation.required != 0))
        seen |= any_member;
    Pieces loops;
    Pieces steps;
    for (std::size_t member = 0; member < max_members; ++member) {
        if (!permutation.allows(seen, member)) continue;
        const MemberSet next = permutation.after(seen, bit_of_member(member));
        if (next == seen) {
            loops.push_back(parts.member(member));
        } else {
            steps.push_back(parts.sequence(
                {parts.member(member), write_out(permutation, has_separator, parts, next)}));
        }
    }
    Pieces whole;
    if (!loops.empty())
        whole.push_back(parts.star(parts.separated(parts.choice(std::move(loops)))));
    if (!steps.empty()) {
        auto step = parts.choice(std::move(steps));
        if (seen != 0) step = parts.separated(std::move(step));
        whole.push_back(permutation.may_stop(seen) ? parts.option(std::move(step))
                                                   : std::move(step));
    }
    return parts.sequence(std::move(whole));
}

// That for a bracket of an expression: a sequence, with brackets as an author would write them.
[[nodiscard]] Expression written_out(const Expression& permutation, const Limit& items,
                                     std::size_t& items_written);

}  // namespace grd
