// A regular expression over code points: the lexical form of a terminal, whatever notation gave it.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/ids.hpp"

namespace grd {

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
    [[nodiscard]] CodePointSet complement() const;
    [[nodiscard]] CodePointSet in_any_case() const;
    [[nodiscard]] const std::vector<Range>& ranges() const { return ranges_; }
    // As a literal if it is one character, else as a regex class.
    [[nodiscard]] std::string describe() const;

    friend auto operator<=>(const CodePointSet&, const CodePointSet&) = default;

private:
    std::vector<Range> ranges_;
};

struct Pattern {
    enum class Kind { character, sequence, choice, repeat };

    Kind kind = Kind::sequence;
    CodePointSet characters;
    std::vector<Pattern> parts;  // nested at most `max_nesting` brackets deep
    std::uint32_t min = 1;
    std::uint32_t max = 1;
    bool lazy = false;

    [[nodiscard]] static Pattern one_of(CodePointSet characters);
    [[nodiscard]] static Pattern literal(std::string_view text, bool any_case);
    [[nodiscard]] bool matches_empty() const;
};

// One spelling for all the texts that differ only in case.
[[nodiscard]] std::string fold_case(std::string_view text);

}  // namespace grd
