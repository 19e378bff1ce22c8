#include "grammar/pattern.hpp"

#include <unicode/uchar.h>
#include <unicode/uniset.h>

#include <algorithm>
#include <iterator>

#include "text/limits.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

std::vector<CodePointSet::Range> ranges_of(const icu::UnicodeSet& set) {
    std::vector<CodePointSet::Range> ranges;
    ranges.reserve(static_cast<std::size_t>(set.getRangeCount()));
    for (int i = 0; i < set.getRangeCount(); ++i) {
        ranges.push_back({static_cast<char32_t>(set.getRangeStart(i)),
                          static_cast<char32_t>(set.getRangeEnd(i))});
    }
    return ranges;
}

std::string in_class(char32_t code) {
    const bool special = std::u32string_view(U"\\[]^-/").find(code) != std::u32string_view::npos;
    return (special ? "\\" : "") + printable(code);
}

}  // namespace

std::optional<CodePointSet> CodePointSet::with_property(std::string_view name) {
    UErrorCode status = U_ZERO_ERROR;
    const icu::UnicodeSet found(icu::UnicodeString::fromUTF8("\\p{" + std::string(name) + "}"),
                                status);
    if (U_FAILURE(status) != 0) return std::nullopt;
    CodePointSet set;
    set.ranges_ = ranges_of(found);
    return set;
}

void CodePointSet::add(const CodePointSet& other) {
    std::vector<Range> all;
    std::ranges::merge(ranges_, other.ranges_, std::back_inserter(all));
    ranges_.clear();
    for (const Range range : all) {
        if (!ranges_.empty() && range.first <= ranges_.back().last + 1) {
            ranges_.back().last = std::max(ranges_.back().last, range.last);
        } else {
            ranges_.push_back(range);
        }
    }
}

bool CodePointSet::contains(char32_t code) const {
    return std::ranges::any_of(
        ranges_, [&](Range range) { return range.first <= code && code <= range.last; });
}

bool CodePointSet::overlaps(const CodePointSet& other) const {
    return without(other) != *this;
}

CodePointSet CodePointSet::without(const CodePointSet& other) const {
    CodePointSet outside = complement();
    outside.add(other);
    return outside.complement();
}

CodePointSet CodePointSet::complement() const {
    CodePointSet others;
    char32_t next = 0;
    for (const Range range : ranges_) {
        if (range.first > next) others.ranges_.push_back({next, range.first - 1});
        next = range.last + 1;
    }
    if (next <= max_code_point) others.ranges_.push_back({next, max_code_point});
    return others;
}

CodePointSet CodePointSet::in_any_case() const {
    icu::UnicodeSet closure;
    for (const Range range : ranges_) {
        closure.add(static_cast<UChar32>(range.first), static_cast<UChar32>(range.last));
    }
    closure.closeOver(USET_CASE_INSENSITIVE);
    CodePointSet set;
    set.ranges_ = ranges_of(closure);
    return set;
}

std::string CodePointSet::describe() const {
    if (ranges_.size() == 1 && ranges_[0].first == ranges_[0].last) {
        return in_quotes(to_utf8(ranges_[0].first));
    }
    return as_class();
}

std::string CodePointSet::as_class() const {
    if (ranges_.empty()) return "[^\\s\\S]";
    const bool negated = ranges_.back().last == max_code_point;
    const CodePointSet shown = negated ? complement() : *this;
    if (negated && shown.ranges_.empty()) return "[\\s\\S]";
    return (negated ? "[^" : "[") + shown.spelled(in_class) + "]";
}

std::string CodePointSet::spelled(const std::function<std::string(char32_t)>& spell) const {
    std::string text;
    for (const Range range : ranges_) {
        text += spell(range.first);
        if (range.last > range.first + 1) text += '-';
        if (range.last > range.first) text += spell(range.last);
    }
    return text;
}

Pattern Pattern::one_of(CodePointSet characters) {
    return {.kind = Kind::character, .characters = std::move(characters)};
}

Pattern Pattern::literal(std::string_view text, bool any_case) {
    Pattern pattern;
    for (const char32_t code : to_code_points(text)) {
        const CodePointSet exact(code, code);
        pattern.parts.push_back(one_of(any_case ? exact.in_any_case() : exact));
    }
    return pattern;
}

bool Pattern::matches_empty() const {
    switch (kind) {
        case Kind::character:
        case Kind::reference: return false;
        case Kind::difference: return parts[0].matches_empty() && !parts[1].matches_empty();
        case Kind::sequence: return std::ranges::all_of(parts, &Pattern::matches_empty);
        case Kind::choice: return std::ranges::any_of(parts, &Pattern::matches_empty);
        case Kind::repeat: return min == 0 || parts[0].matches_empty();
    }
    return false;
}

Pattern Pattern::repeated(Pattern body, std::uint32_t min, std::uint32_t max) {
    Pattern repeat{.kind = Kind::repeat, .min = min, .max = max};
    repeat.parts.push_back(std::move(body));
    return repeat;
}

Pattern Pattern::without(Pattern whole, Pattern excepted) {
    const auto all = whole.single_characters();
    const auto some = excepted.single_characters();
    if (all && some) return one_of(all->without(*some));
    return {.kind = Kind::difference, .parts = {std::move(whole), std::move(excepted)}};
}

bool Pattern::has_reference() const {
    return kind == Kind::reference || std::ranges::any_of(parts, &Pattern::has_reference);
}

bool Pattern::has_back_reference() const {
    return same_as != 0 || std::ranges::any_of(parts, &Pattern::has_back_reference);
}

bool Pattern::has_end_of_text() const {
    return characters.contains(end_of_text) ||
           std::ranges::any_of(parts, &Pattern::has_end_of_text);
}

std::optional<CodePointSet> Pattern::single_characters() const {
    if (group != 0 || same_as != 0) return std::nullopt;
    const bool is_wrapper = parts.size() == 1 && min == 1 && max == 1;
    if (kind != Kind::character && kind != Kind::choice && !is_wrapper) return std::nullopt;
    CodePointSet all = characters;
    for (const Pattern& part : parts) {
        const auto some = part.single_characters();
        if (!some) return std::nullopt;
        all.add(*some);
    }
    return all;
}

void check_pattern_size(const Pattern& pattern, std::size_t depth, std::size_t& parts) {
    // A bracket is up to three levels: a repeat of a choice of sequences.
    if (depth > 3 * max_nesting) exceed_fixed_limit("the nesting of a token's parts", max_nesting);
    if (++parts > max_pattern_parts)
        exceed_fixed_limit("the size of the tokens with their named parts written out",
                           max_pattern_parts);
    for (const Pattern& part : pattern.parts) check_pattern_size(part, depth + 1, parts);
}

std::string fold_case(std::string_view text) {
    std::string folded;
    for (const char32_t code : to_code_points(text)) {
        folded += to_utf8(
            static_cast<char32_t>(u_foldCase(static_cast<UChar32>(code), U_FOLD_CASE_DEFAULT)));
    }
    return folded;
}

}  // namespace grd
