// A regular expression over code points: the lexical form of a terminal, whatever notation gave it.
#pragma once

#include <compare>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/ids.hpp"

namespace grd {

// Stands in a pattern for the end of the input. It is no character, so no complement has it.
inline constexpr char32_t end_of_text = 0x110000;

// Invariant: the ranges are sorted, and neither overlap nor touch.
class CodePointSet {
public:
    struct Range {
        char32_t first;
        char32_t last;
        friend auto operator<=>(Range, Range) = default;
    };

    CodePointSet() = default;
    CodePointSet(char32_t first, char32_t last) : ranges_{{first, last}} {}
    // The set of `\p{name}`, if Unicode has such a property.
    [[nodiscard]] static std::optional<CodePointSet> with_property(std::string_view name);

    void add(const CodePointSet& other);
    [[nodiscard]] bool contains(char32_t code) const;
    [[nodiscard]] bool overlaps(const CodePointSet& other) const;
    [[nodiscard]] CodePointSet complement() const;
    [[nodiscard]] CodePointSet without(const CodePointSet& other) const;
    [[nodiscard]] CodePointSet in_any_case() const;
    [[nodiscard]] const std::vector<Range>& ranges() const { return ranges_; }
    // As a literal if it is one character, else as a regex class.
    [[nodiscard]] std::string describe() const;
    [[nodiscard]] std::string as_class() const;
    // The inside of a class, with each character written by `spell`, from left to right.
    [[nodiscard]] std::string spelled(const std::function<std::string(char32_t)>& spell) const;

    friend auto operator<=>(const CodePointSet&, const CodePointSet&) = default;

private:
    std::vector<Range> ranges_;
};

struct Pattern {
    // A difference matches what its first part does and its second does not.
    enum class Kind { character, sequence, choice, repeat, difference, reference };

    Kind kind = Kind::sequence;
    CodePointSet characters;
    std::vector<Pattern> parts;  // nested at most `max_nesting` brackets deep
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    bool lazy = false;
    std::uint32_t fragment = 0;  // of a reference
    std::uint32_t group = 0;     // its number, if a back-reference names it
    // Of a back-reference: the number of its group. The rest is a copy of that group, so what does
    // not know of back-references sees a pattern that matches more.
    std::uint32_t same_as = 0;
    bool same_in_any_case = false;

    [[nodiscard]] static Pattern one_of(CodePointSet characters);
    [[nodiscard]] static Pattern literal(std::string_view text, bool any_case);
    [[nodiscard]] static Pattern repeated(Pattern body, std::uint32_t min, std::uint32_t max);
    [[nodiscard]] static Pattern without(Pattern whole, Pattern excepted);

    [[nodiscard]] bool matches_empty() const;
    [[nodiscard]] bool has_reference() const;
    [[nodiscard]] bool has_back_reference() const;
    // Whether a DFA can match it.
    [[nodiscard]] bool is_regular() const { return !has_reference() && !has_back_reference(); }
    [[nodiscard]] bool has_end_of_text() const;
    // Its characters, if every match is one character long.
    [[nodiscard]] std::optional<CodePointSet> single_characters() const;
};

// One spelling for all the texts that differ only in case.
[[nodiscard]] std::string fold_case(std::string_view text);

// For patterns that are put together from named parts, where a short text can stand for a vast one.
// Adds to `parts`, and throws LimitError if that or the depth is past its limit.
void check_pattern_size(const Pattern& pattern, std::size_t depth, std::size_t& parts);

}  // namespace grd
