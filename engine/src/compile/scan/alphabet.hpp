// Divides the code points into classes that no pattern tells apart, so that an automaton needs a
// column for each class and not for each character.
#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "grammar/pattern.hpp"

namespace grd {

using CharacterClass = std::uint32_t;

class Alphabet {
public:
    // The class of the characters that no pattern has. It may be empty.
    static constexpr CharacterClass unused = 0;

    explicit Alphabet(std::span<const Pattern* const> patterns);

    [[nodiscard]] std::size_t size() const { return members_.size(); }
    [[nodiscard]] CharacterClass class_of(char32_t code) const {
        return code < ascii_.size() ? ascii_[code] : search(code);
    }
    // For a set that stands in one of the patterns: the classes that it is the union of, sorted.
    [[nodiscard]] const std::vector<CharacterClass>& classes_of(const CodePointSet& set) const {
        return classes_.at(set);
    }
    // Where the runs of characters of one class begin.
    [[nodiscard]] const std::vector<char32_t>& interval_starts() const { return interval_starts_; }
    [[nodiscard]] const CodePointSet& members(CharacterClass character_class) const {
        return members_[character_class];
    }

private:
    [[nodiscard]] CharacterClass search(char32_t code) const;
    [[nodiscard]] std::vector<std::size_t> intervals_of(const CodePointSet& set) const;

    std::vector<char32_t> interval_starts_;
    std::vector<CharacterClass> interval_classes_;
    std::array<CharacterClass, 128> ascii_{};
    std::map<CodePointSet, std::vector<CharacterClass>> classes_;
    std::vector<CodePointSet> members_;
};

}  // namespace grd
