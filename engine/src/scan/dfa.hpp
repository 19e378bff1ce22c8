// Patterns to a minimal DFA: Thompson's construction, subsets, then Hopcroft's minimisation.
#pragma once

#include <optional>

#include "scan/alphabet.hpp"
#include "text/limits.hpp"

namespace grd {

struct Dfa {
    using State = std::uint32_t;
    static constexpr State dead = 0;

    std::size_t classes = 0;
    State start = dead;
    std::vector<State> moves;  // a row of `classes` for each state
    // For each state, the first of the patterns that the text so far matches.
    std::vector<std::optional<std::uint32_t>> accepts;

    [[nodiscard]] State size() const { return size32(accepts); }
    [[nodiscard]] State next(State state, CharacterClass character) const {
        return moves[(state * classes) + character];
    }
    // The pattern that matches the character alone, if all that can follow in the same match is
    // more of what it matches alone. A run of such characters can be skipped without the DFA.
    [[nodiscard]] std::optional<std::uint32_t> self_contained_match(CharacterClass character) const;
};

// A pattern with a lazy repeat stops at its first complete match through that repeat.
[[nodiscard]] Dfa build_dfa(std::span<const Pattern* const> patterns, const Alphabet& alphabet,
                            const Limit& states);

// The same before it is minimised. `matches` gets all the patterns that each state matches, in
// order.
[[nodiscard]] Dfa build_subsets(std::span<const Pattern* const> patterns, const Alphabet& alphabet,
                                const Limit& states,
                                std::vector<std::vector<std::uint32_t>>& matches);

// Merges the states that no text tells apart. Cost: O(moves * log states).
[[nodiscard]] Dfa minimised(const Dfa& dfa);

}  // namespace grd
