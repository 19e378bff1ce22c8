// ANTLR's literals and sets.
#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "notation/antlr/syntax.hpp"
#include "notation/reading/importer.hpp"

namespace grd::antlr {
namespace {

// One character, which may be written as an escape.
char32_t read_character(TextCursor& text) {
    constexpr std::u32string_view letters = U"bfnrt";
    const std::size_t begin = text.offset();
    if (!text.accept("\\")) return text.take();
    if (!text.accept("u")) {
        const char32_t letter = text.take();
        return letters.find(letter) == std::u32string_view::npos
                   ? letter
                   : U"\b\f\n\r\t"[letters.find(letter)];
    }
    const bool is_braced = text.accept("{");
    const auto code = text.number(16, is_braced ? 8 : 4);
    if (!code || *code > max_code_point ||
        (is_braced ? !text.accept("}") : text.offset() - begin != 6))
        text.fail("this escape names no Unicode character", text.since(begin), "bad-escape");
    return *code;
}

// Java's pairs of surrogates are one character.
std::u32string read_literal(TextCursor& text) {
    const std::size_t begin = text.offset();
    const std::u32string_view closers = closing_quotes(text.take());
    std::u32string codes;
    while (closers.find(text.peek()) == std::u32string_view::npos) {
        if (text.at_line_end())
            text.fail("this literal has no closing quote on its line", text.since(begin),
                      "unclosed");
        const char32_t code = read_character(text);
        if (!codes.empty() && codes.back() >> 10U == 0x36 && code >> 10U == 0x37) {
            codes.back() = 0x10000 + ((codes.back() & 0x3FFU) << 10U) + (code & 0x3FFU);
        } else {
            codes += code;
        }
    }
    text.take();
    return codes;
}

// ANTLR has some names that ICU has not.
std::optional<CodePointSet> antlr_property(const std::string& name) {
    const std::string folded = fold_case(name);
    // To ANTLR it is the whole category C, and not just Cc.
    if (auto set = CodePointSet::with_property(folded == "control" ? "C" : name)) return set;
    if (folded.starts_with("in")) return CodePointSet::with_property("Block=" + name.substr(2));
    if (folded == "ep") return CodePointSet::with_property("Extended_Pictographic");
    const auto emoji = CodePointSet::with_property("Emoji");
    auto pictures = CodePointSet::with_property("Emoji_Presentation");
    if (!emoji || !pictures) return std::nullopt;
    if (folded == "emojipresentation=emojidefault") return pictures;
    if (folded == "emojipresentation=textdefault") return emoji->without(*pictures);
    if (folded == "emojipresentation=text") return emoji->complement();
    // The regional indicators, and the bases of the keycaps.
    CodePointSet special(0x1F1E6, 0x1F1FF);
    for (const char32_t code : std::u32string_view(U"#*0123456789\u00A9\u00AE\u2122\u3030\u303D"))
        special.add({code, code});
    if (folded == "emojirk") return special;
    return folded == "emojinrk" ? std::optional(emoji->without(special)) : std::nullopt;
}

CodePointSet range_of(TextCursor& text, std::size_t begin, char32_t first, char32_t last,
                      bool ignores_case) {
    if (last < first) text.fail("a range goes from one character up to another", text.since(begin));
    return ignores_case ? in_both_cases(first, last) : CodePointSet(first, last);
}

Expression read_set(TextCursor& text, bool ignores_case) {
    const std::size_t begin = text.offset();
    CodePointSet set;
    for (text.take(); !text.accept("]");) {
        const std::size_t member = text.offset();
        if (text.at_line_end())
            text.fail("this set has no closing ] on its line", text.since(begin), "unclosed");
        if (const bool is_negated = text.accept("\\P{"); is_negated || text.accept("\\p{")) {
            const auto property = antlr_property(
                text.take_while([](char32_t code) { return code != '}' && code != '\n'; }));
            if (!text.accept("}") || !property)
                text.fail("Unicode has no such property", text.since(member), "bad-escape");
            set.add(is_negated ? property->complement() : *property);
            continue;
        }
        const char32_t first = read_character(text);
        const char32_t last = !text.at("-]") && text.accept("-") ? read_character(text) : first;
        set.add(range_of(text, member, first, last, ignores_case));
    }
    return Expression::one_of(std::move(set), text.since(begin));
}

}  // namespace

Expression read_characters(TextCursor& text, bool ignores_case) {
    if (text.at("[")) return read_set(text, ignores_case);
    const std::size_t begin = text.offset();
    const std::u32string codes = read_literal(text);
    const Extent where = text.since(begin);
    text.skip_c_layout();
    if (text.accept("..")) {
        text.skip_c_layout();
        if (!text.at_quote()) text.fail_expecting("the last character of the range");
        const std::u32string last = read_literal(text);
        if (codes.size() != 1 || last.size() != 1)
            text.fail("a range goes from one character up to another", text.since(begin));
        return Expression::one_of(range_of(text, begin, codes[0], last[0], ignores_case),
                                  text.since(begin));
    }
    text.move_to(where.span.end);
    // Half a pair is in no text.
    if (!std::ranges::all_of(codes, is_scalar_value)) return Expression::one_of({}, where);
    std::string string;
    for (const char32_t code : codes) string += to_utf8(code);
    return Expression::literal(std::move(string), where, ignores_case);
}

}  // namespace grd::antlr
