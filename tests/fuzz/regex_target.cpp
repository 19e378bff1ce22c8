// Compiles a regex, and holds the scanner against a matcher that follows the pattern's definition.
#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <variant>

#include "fuzz/targets.hpp"
#include "notation/regex/regex_reader.hpp"
#include "support/helpers.hpp"
#include "text/utf8.hpp"

namespace grd::test {
namespace {

using Places = std::set<std::size_t>;

Places places_after(const Pattern& pattern, std::u32string_view text, Places from);

// More rounds than the text has characters reach nothing new.
Places places_after_repeat(const Pattern& pattern, std::u32string_view text, Places from) {
    const auto enough = static_cast<std::uint32_t>(text.size() + 1);
    for (std::uint32_t round = 0; round < std::min(pattern.min, enough); ++round)
        from = places_after(pattern.parts[0], text, from);
    Places reached = from;
    for (std::uint32_t round = pattern.min; round < pattern.max && !from.empty(); ++round) {
        from = places_after(pattern.parts[0], text, from);
        std::erase_if(from, [&](std::size_t place) { return !reached.insert(place).second; });
    }
    return reached;
}

Places places_after(const Pattern& pattern, std::u32string_view text, Places from) {
    if (pattern.kind == Pattern::Kind::repeat) return places_after_repeat(pattern, text, from);
    if (pattern.kind == Pattern::Kind::sequence) {
        for (const Pattern& part : pattern.parts) from = places_after(part, text, from);
        return from;
    }
    Places reached;
    for (const Pattern& part : pattern.parts) reached.merge(places_after(part, text, from));
    for (const std::size_t place : from) {
        if (place < text.size() && pattern.characters.contains(text[place]))
            reached.insert(place + 1);
    }
    return reached;
}

bool is_lazy(const Pattern& pattern) {
    return pattern.lazy || std::ranges::any_of(pattern.parts, is_lazy);
}

}  // namespace

void fuzz_regex(std::string_view bytes) {
    constexpr std::size_t longest_text = 24;
    bytes = bytes.substr(0, valid_utf8_prefix(bytes));
    const std::size_t line_end = std::min(bytes.find('\n'), bytes.size());
    std::string regex = "/" + std::string(bytes.substr(0, line_end));
    if (!regex.ends_with("/i") && !regex.ends_with("/s")) regex += '/';
    if (regex.size() < 4 || regex.starts_with("/*")) return;
    const std::string text =
        clipped(bytes.substr(std::min(line_end + 1, bytes.size())), longest_text);

    const auto read = read_regex(regex);
    const auto* pattern = std::get_if<Pattern>(&read);
    if (pattern == nullptr) {
        promise(std::get<RegexError>(read).span.end <= regex.size(), "an error lies in the regex");
        return;
    }
    if (std::ranges::count(regex, '/') != 2) return;
    const std::string rule = "s ::= T . T = " + regex + " .";
    const auto scanning = load("WHITESPACE(/\\u{10FFFF}/) " + rule, low_limits());
    const Tokens tokens = scanning->scanner().scan(*source_of(text), Keep::kinds_and_spans);
    const std::u32string codes = to_code_points(text);
    if (is_lazy(*pattern) || pattern->has_end_of_text() ||
        codes.find_first_of(U"\r\U0010FFFF") != std::u32string::npos)
        return;

    const Places ends = places_after(*pattern, codes, {0});
    const std::size_t scanned =
        tokens.count() == 0 ? 0 : count_code_points(text.substr(0, tokens.spans[0].end));
    promise(scanned == (ends.empty() ? 0 : *ends.rbegin()), "the token is the longest match");
    const auto spelling = load("SCANNERLESS " + rule, low_limits());
    promise(spelling->accepts(spelling->scanner().scan(*source_of(text), Keep::kinds)) ==
                ends.contains(codes.size()),
            "without a scanner, the regex matches the same texts");
}

}  // namespace grd::test
