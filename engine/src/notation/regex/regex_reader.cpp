#include "notation/regex/regex_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <set>

#include "runtime/scan/lexicon.hpp"
#include "text/limits.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

// The set of the ranges that consecutive pairs of characters bound.
CodePointSet ascii_ranges(std::string_view bounds) {
    CodePointSet set;
    for (std::size_t i = 0; i < bounds.size(); i += 2) {
        set.add({static_cast<char32_t>(bounds[i]), static_cast<char32_t>(bounds[i + 1])});
    }
    return set;
}

std::optional<char32_t> only_member(const CodePointSet& set) {
    if (set.ranges().size() != 1 || set.ranges()[0].first != set.ranges()[0].last) return {};
    return set.ranges()[0].first;
}

constexpr CodePointSet::Range high_surrogates{0xD800, 0xDBFF};
constexpr CodePointSet::Range low_surrogates{0xDC00, 0xDFFF};
constexpr CodePointSet::Range surrogates{0xD800, 0xDFFF};

bool lies_within(const CodePointSet& set, CodePointSet::Range bounds) {
    return !set.ranges().empty() && set.ranges().front().first >= bounds.first &&
           set.ranges().back().last <= bounds.last;
}

// The characters that UTF-16 writes as one of `highs` and then one of `lows`.
CodePointSet surrogate_pairs(const CodePointSet& highs, const CodePointSet& lows) {
    CodePointSet all;
    for (const auto [first, last] : highs.ranges()) {
        for (char32_t high = first; high <= last; ++high) {
            const char32_t base =
                0x10000 + ((high - high_surrogates.first) << 10U) - low_surrogates.first;
            CodePointSet some;
            for (const auto low : lows.ranges()) some.add({base + low.first, base + low.last});
            all.add(some);
        }
    }
    return all;
}

constexpr const char* only_numbered_references =
    R"(a back-reference is one of \1 to \9, and stands outside any class)";

// These two recurse over a pattern's brackets, which are limited.
void keep_only_groups(Pattern& pattern, const std::set<std::uint32_t>& named) {
    if (!named.contains(pattern.group)) pattern.group = 0;
    for (Pattern& part : pattern.parts) keep_only_groups(part, named);
}

void make_regular(Pattern& pattern) {
    pattern.group = pattern.same_as = 0;
    for (Pattern& part : pattern.parts) make_regular(part);
}

class RegexReader {
public:
    RegexReader(std::string_view written, const FragmentNumbers& fragments)
        : fragments_(fragments),
          text_(written.substr(0, written.rfind('/'))),
          any_case_(written.find('i', text_.size()) != std::string_view::npos),
          dot_matches_all_(written.find('s', text_.size()) != std::string_view::npos) {}

    std::variant<Pattern, RegexError> read() {
        Pattern pattern = choice(0);
        if (!at_end()) fail(offset_, "this ')' closes nothing; write \\) for the character");
        if (error_) return *error_;
        keep_only_groups(pattern, named_groups_);
        return pattern;
    }

private:
    // After an error the text counts as ended, so every loop stops.
    [[nodiscard]] bool at_end() const { return error_ || offset_ == text_.size(); }
    [[nodiscard]] bool at(std::string_view next) const {
        return !at_end() && text_.substr(offset_).starts_with(next);
    }
    bool accept(std::string_view next) {
        if (!at(next)) return false;
        offset_ += next.size();
        return true;
    }
    void fail(std::size_t begin, std::string message) {
        if (!error_) error_ = {Span::between(begin, std::max(offset_, begin)), std::move(message)};
    }

    Pattern choice(std::size_t depth) {
        if (depth > max_nesting) exceed_fixed_limit("the nesting of a regex", max_nesting);
        Pattern options{.kind = Pattern::Kind::choice};
        do {
            Pattern& sequence = options.parts.emplace_back();
            while (!at_end() && !at("|") && !at(")")) {
                sequence.parts.push_back(with_repeat(whole_character(depth)));
            }
        } while (accept("|"));
        return options;
    }

    Pattern with_repeat(Pattern body) {
        Pattern repeat{.kind = Pattern::Kind::repeat, .min = 0, .max = unbounded};
        if (accept("+")) {
            repeat.min = 1;
        } else if (accept("?")) {
            repeat.max = 1;
        } else if (!accept("*") && !read_counts(repeat)) {
            return body;
        }
        repeat.lazy = accept("?");
        repeat.parts.push_back(std::move(body));
        return repeat;
    }

    // A brace that begins no count is an ordinary character, as in most dialects.
    bool read_counts(Pattern& repeat) {
        const std::size_t begin = offset_;
        if (!accept("{")) return false;
        const auto low = number(10, text_.size());
        const auto high = accept(",") ? number(10, text_.size()) : low;
        if ((!low && !high) || !accept("}")) {
            offset_ = begin;
            return false;
        }
        repeat.min = low.value_or(0);
        repeat.max = high.value_or(unbounded);
        if (repeat.max < repeat.min) fail(begin, "the upper count is below the lower one");
        return true;
    }

    std::optional<std::uint32_t> number(int base, std::size_t most_digits) {
        const std::string_view digits = text_.substr(offset_, most_digits);
        std::uint32_t value = 0;
        const auto [end, problem] = std::from_chars(digits.begin(), digits.end(), value, base);
        if (end == digits.begin()) return std::nullopt;
        const std::size_t begin = offset_;
        offset_ += static_cast<std::size_t>(end - digits.begin());
        if (problem != std::errc{}) fail(begin, "this number is too large");
        return value;
    }

    // An atom, or two that are the halves of surrogate pairs. No text has a half alone. In braces
    // it is let pass, since that is how the sets of other notations are written out.
    Pattern whole_character(std::size_t depth) {
        const std::size_t begin = offset_;
        Pattern first = atom(depth);
        if (!lies_within(first.characters, surrogates)) return first;
        const std::size_t middle = offset_;
        if (lies_within(first.characters, high_surrogates) && (at("[") || at("\\"))) {
            const Pattern second = atom(depth);
            if (lies_within(second.characters, low_surrogates))
                return Pattern::one_of(cased(surrogate_pairs(first.characters, second.characters)));
            offset_ = middle;
        }
        if (text_.substr(begin, middle - begin).find('{') == std::string_view::npos)
            fail(
                begin,
                R"(half of a surrogate pair matches nothing; write the code point, as in \u{1F600})");
        return first;
    }

    Pattern atom(std::size_t depth) {
        const std::size_t begin = offset_;
        if (accept("(")) return group(begin, depth);
        if (accept("\\z")) return Pattern::one_of({end_of_text, end_of_text});
        if (const auto reference = fragment()) return *reference;
        if (auto reference = back_reference(depth)) return std::move(*reference);
        if (accept("[")) return Pattern::one_of(character_class(begin));
        if (accept(".")) {
            return Pattern::one_of(ascii_ranges(dot_matches_all_ ? "" : "\n\n\r\r").complement());
        }
        if (accept("*") || accept("+") || accept("?")) {
            fail(begin, fmt::format("there is nothing to repeat; write \\{} for the character",
                                    text_[begin]));
        } else if (accept("^") || accept("$")) {
            fail(begin,
                 fmt::format("a token has no anchors; write \\{} for the character", text_[begin]));
        }
        return at_end() ? Pattern{} : Pattern::one_of(cased(element()));
    }

    // Braces round any other name are ordinary characters.
    std::optional<Pattern> fragment() {
        const std::size_t close = at("{") ? text_.find('}', offset_) : std::string_view::npos;
        if (close == std::string_view::npos) return std::nullopt;
        const auto found = fragments_.find(text_.substr(offset_ + 1, close - offset_ - 1));
        if (found == fragments_.end()) return std::nullopt;
        offset_ = close + 1;
        return Pattern{.kind = Pattern::Kind::reference, .fragment = found->second};
    }

    std::optional<Pattern> back_reference(std::size_t depth) {
        const std::size_t begin = offset_;
        if (!accept("\\")) return std::nullopt;
        const std::uint32_t group = at("0") ? 0 : number(10, 2).value_or(0);
        if (group == 0) {
            offset_ = begin;
            return std::nullopt;
        }
        const auto closed = closed_groups_.find(group);
        if (closed == closed_groups_.end()) {
            fail(begin,
                 group > last_group
                     ? R"(back-references go up to \9; before a digit, write (?:\1))"
                     : fmt::format("no group number {} ends before this back-reference", group));
            return Pattern{};
        }
        named_groups_.insert(group);
        check_pattern_size(closed->second, depth, parts_copied_);
        Pattern copy = closed->second;
        make_regular(copy);
        copy.same_as = group;
        copy.same_in_any_case = any_case_;
        return copy;
    }

    Pattern group(std::size_t begin, std::size_t depth) {
        if (accept("?P=")) fail(begin, only_numbered_references);
        const std::uint32_t own = accept("?:") ? 0 : ++groups_;
        if (own != 0 && accept("?")) {
            fail(begin, "look-around, named groups and inline flags are not supported");
        }
        Pattern inside = choice(depth + 1);
        if (!accept(")")) fail(begin, "this '(' is not closed");
        inside.group = own;
        if (own != 0 && own <= last_group) closed_groups_[own] = inside;
        return inside;
    }

    CodePointSet character_class(std::size_t begin) {
        const bool negated = accept("^");
        CodePointSet set;
        // A ']' that comes first is a member.
        for (bool first = true; !at_end() && (first || !at("]")); first = false) {
            refuse_class_operator(first);
            set.add(class_member());
        }
        if (!accept("]")) fail(begin, "this '[' is not closed");
        return negated ? cased(set).complement() : cased(set);
    }

    // Just past the ']' of what would be a class inside a class at `open`, or 0 if there is none.
    [[nodiscard]] std::size_t end_of_inner_class(std::size_t open) const {
        if (!text_.substr(open).starts_with('[') || text_.substr(open).starts_with("[:")) return 0;
        std::size_t close = open + 1;
        while (close < text_.size() && text_[close] != ']') close += text_[close] == '\\' ? 2U : 1U;
        const std::string_view inside = text_.substr(open + 1, close - open - 1);
        return close >= text_.size() || inside.empty() ? 0 : close + 1;
    }

    [[nodiscard]] bool is_at_subtraction(std::size_t offset) const {
        const std::string_view rest = text_.substr(offset);
        if (rest.starts_with("--\\")) return rest.substr(3, 1).find_first_of("pPdDwWsS") == 0;
        if (rest.starts_with("--")) return end_of_inner_class(offset + 2) != 0;
        const std::size_t end = rest.starts_with('-') ? end_of_inner_class(offset + 1) : 0;
        return end != 0 && text_.substr(end).starts_with(']');
    }

    // How long the operator is that other dialects would see here, in [a-z&&[^b]], [a-z--[b]],
    // [a-z-[b]], [[a-z]--[b]] or [a[x-z]]. The same characters as plain members are no operator:
    // [&&], [+--], [-[\]] and [#-[\]-~].
    [[nodiscard]] std::size_t class_operator_length(bool is_first) const {
        if (const std::size_t end = end_of_inner_class(offset_); end != 0) {
            const std::string_view rest = text_.substr(end);
            const bool has_range =
                text_.substr(offset_ + 2, end - offset_ - 3).find('-') != std::string_view::npos;
            const bool is_operand = rest.starts_with("&&") || is_at_subtraction(end);
            return is_operand || (has_range && rest.starts_with(']')) ? 1 : 0;
        }
        if (is_first) return 0;
        if (at("&&")) return at("&&]") ? 0 : 2;
        return is_at_subtraction(offset_) ? 2 : 0;
    }

    void refuse_class_operator(bool is_first) {
        const std::size_t begin = offset_;
        offset_ += class_operator_length(is_first);
        if (offset_ == begin) return;
        fail(begin,
             "classes cannot be nested, intersected or subtracted; write out the ranges, or define "
             "a token such as T = /[a-z]/ - /[aeiou]/; for the character itself, put \\ before it");
    }

    // In a class, \uD83D\uDE00 is one character, but not in [\uD800-\uDBFF\uDC00-\uDFFF].
    CodePointSet class_element() {
        CodePointSet first = element();
        if (!lies_within(first, high_surrogates) || !at("\\u")) return first;
        const std::size_t middle = offset_;
        const CodePointSet second = element();
        if (lies_within(second, low_surrogates) && !at_range_to_low_surrogate())
            return surrogate_pairs(first, second);
        offset_ = middle;
        return first;
    }

    bool at_range_to_low_surrogate() {
        const std::size_t begin = offset_;
        const bool found =
            !at("-]") && accept("-") && lies_within(element(), {low_surrogates.first, 0xFFFF});
        offset_ = begin;
        return found;
    }

    CodePointSet class_member() {
        const std::size_t begin = offset_;
        if (const auto close = text_.find(']', offset_);
            at("[:") && close != std::string_view::npos && close > offset_ + 3 &&
            text_[close - 1] == ':') {
            offset_ = close + 1;
            fail(begin, "POSIX classes are not supported; write a range or \\p{...}");
            return {};
        }
        CodePointSet member = class_element();
        if (at("-")) refuse_class_operator(false);
        const auto first = only_member(member);
        if (!first || at("-]") || !accept("-") || at_end()) return member;
        const auto last = only_member(class_element());
        if (last && *first <= *last) return {*first, *last};
        fail(begin, "a range goes from one character up to another");
        return {};
    }

    // One character or one escape.
    CodePointSet element() {
        const std::size_t begin = offset_;
        const bool escaped = accept("\\");
        if (at_end()) return {};
        const char32_t code = next_code_point(text_, offset_);
        if (!escaped || code > 0x7F || std::isalnum(static_cast<int>(code)) == 0) {
            return {code, code};
        }
        return escape(static_cast<char>(code), begin);
    }

    CodePointSet escape(char letter, std::size_t begin) {
        constexpr std::string_view controls = "afnrtve0";
        constexpr std::u32string_view control_codes{U"\a\f\n\r\t\v\x1B\0", controls.size()};
        if (const auto found = controls.find(letter); found != std::string_view::npos) {
            return {control_codes[found], control_codes[found]};
        }
        switch (letter) {
            case 'd': return ascii_ranges("09");
            case 'w': return ascii_ranges("09AZ__az");
            case 's': return ascii_ranges("\t\r  ");
            case 'p': return property(begin);
            case 'D':
            case 'W':
            case 'S':
            case 'P': return escape(static_cast<char>(std::tolower(letter)), begin).complement();
            case 'x': return hexadecimal(2, begin);
            case 'u': return hexadecimal(4, begin);
            default: break;
        }
        fail(begin, std::isdigit(letter) != 0 || letter == 'k' || letter == 'g'
                        ? only_numbered_references
                        : fmt::format("the escape \\{} is not supported", letter));
        return {};
    }

    CodePointSet hexadecimal(std::size_t width, std::size_t begin) {
        const bool braced = accept("{");
        const std::size_t digits = offset_;
        const auto code = number(16, braced ? text_.size() : width);
        if (code && (braced ? accept("}") : offset_ - digits == width) && *code <= max_code_point) {
            return {*code, *code};
        }
        fail(begin,
             fmt::format("expected {} hexadecimal digits, or a code point in braces", width));
        return {};
    }

    CodePointSet property(std::size_t begin) {
        std::string_view name;
        if (const auto close = text_.find('}', offset_);
            close != std::string_view::npos && accept("{")) {
            name = text_.substr(offset_, close - offset_);
            offset_ = close + 1;
        } else if (!at_end()) {
            name = character_at(text_, offset_);
            offset_ += name.size();
        }
        if (auto set = CodePointSet::with_property(name)) return *set;
        fail(begin, R"(Unicode has no such property; examples are \p{L}, \p{Nd} and \p{Greek})");
        return {};
    }

    [[nodiscard]] CodePointSet cased(const CodePointSet& set) const {
        return any_case_ ? set.in_any_case() : set;
    }

    static constexpr std::uint32_t last_group = NestedState::most_groups;

    const FragmentNumbers& fragments_;
    std::string_view text_;
    bool any_case_;
    bool dot_matches_all_;
    std::size_t offset_ = 1;
    std::optional<RegexError> error_;
    std::uint32_t groups_ = 0;
    std::map<std::uint32_t, Pattern> closed_groups_;
    std::set<std::uint32_t> named_groups_;  // by a back-reference
    std::size_t parts_copied_ = 0;
};

}  // namespace

std::variant<Pattern, RegexError> read_regex(std::string_view written,
                                             const FragmentNumbers& fragments) {
    return RegexReader(written, fragments).read();
}

}  // namespace grd
