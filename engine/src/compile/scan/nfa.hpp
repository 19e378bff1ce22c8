// Patterns to an NFA with empty moves, by Thompson's construction ("Regular Expression Search
// Algorithm"). Its size is linear in the patterns, with each count written out.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "compile/scan/alphabet.hpp"
#include "runtime/scan/lexicon.hpp"
#include "text/limits.hpp"

namespace grd {

class Nfa {
public:
    using Id = std::uint32_t;

    struct State {
        NestedState::Kind kind = NestedState::Kind::end;
        std::vector<Id> next;  // as in NestedState
        const std::vector<CharacterClass>* characters = nullptr;
        std::uint32_t pattern = 0;
        std::uint32_t group = 0;  // as in NestedState
    };

    // For a DFA, a back-reference is taken as any match of its group.
    enum class Groups : std::uint8_t { ignored, recorded };

    Nfa(const Alphabet& alphabet, const Limit& states, Groups groups = Groups::ignored)
        : alphabet_(alphabet), limit_(states), groups_(groups) {}

    // Patterns are numbered in the order of these calls. A reference to a fragment is a call of
    // the pattern of that number, so a grammar's fragments must be added first.
    void add(const Pattern& pattern);

    [[nodiscard]] const std::vector<Id>& starts() const { return starts_; }
    [[nodiscard]] const State& operator[](Id state) const { return states_[state]; }
    [[nodiscard]] Id size() const { return size32(states_); }

private:
    Id add_state(State state);
    Id compile(const Pattern& pattern, Id next);
    Id compile_by_kind(const Pattern& pattern, Id next);
    Id compile_repeat(const Pattern& repeat, Id exit);
    Id compile_difference(const Pattern& difference, Id exit);

    const Alphabet& alphabet_;
    const Limit& limit_;
    Groups groups_;
    std::vector<State> states_;
    std::vector<Id> starts_;
    std::deque<std::vector<CharacterClass>> own_classes_;
};

}  // namespace grd
