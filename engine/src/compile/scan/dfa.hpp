// Patterns to a minimal DFA: Rabin and Scott's subset construction over the NFA, and then
// Hopcroft's minimisation. The number of subsets can be exponential in the patterns, so a limit
// bounds it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "compile/scan/alphabet.hpp"
#include "text/limits.hpp"

namespace grd {

struct Dfa {
    using State = std::uint32_t;
    static constexpr State dead = 0;

    std::size_t classes = 0;
    std::vector<State> starts;
    std::vector<State> moves;  // a row of `classes` for each state
    // For each state, the first of the patterns that the text so far matches.
    std::vector<std::optional<std::uint32_t>> accepts;

    [[nodiscard]] State size() const { return size32(accepts); }
    [[nodiscard]] State next(State state, CharacterClass character) const {
        return moves[(state * classes) + character];
    }
    // Without those to the dead state.
    [[nodiscard]] std::map<State, std::vector<CharacterClass>> moves_by_target(State state) const;
    // The pattern that matches the character alone, if all that can follow in the same match is
    // more of what it matches alone. A run of such characters can be skipped without the DFA.
    [[nodiscard]] std::optional<std::uint32_t> self_contained_match(State start,
                                                                    CharacterClass character) const;
};

// For each start of a DFA, the numbers of the patterns that it matches.
using PatternGroups = std::vector<std::vector<std::uint32_t>>;

// With one start for all the patterns. One with a lazy repeat stops at its first complete match
// through that repeat.
[[nodiscard]] Dfa build_dfa(std::span<const Pattern* const> patterns, const Alphabet& alphabet,
                            const Limit& states);

// Not minimised. `matches` gets all the patterns that each state matches, in order.
[[nodiscard]] Dfa build_subsets(std::span<const Pattern* const> patterns,
                                const PatternGroups& groups, const Alphabet& alphabet,
                                const Limit& states,
                                std::vector<std::vector<std::uint32_t>>& matches);

// Merges the states that no text tells apart. Cost: O(moves * log states).
[[nodiscard]] Dfa minimised(const Dfa& dfa);

}  // namespace grd
