#include "notation/writing/printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "notation/reading/importer.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

class RegexPrinter final : public Printer {
public:
    RegexPrinter() : Printer({"|", "", "(?:)", "\\z"}) {}

private:
    Printed literal(const std::string& text) override {
        std::vector<Printed> parts;
        for (const char32_t code : to_code_points(text)) {
            const bool is_special =
                std::u32string_view(U"\\/.*+?|()[]{}^$").find(code) != std::u32string_view::npos;
            parts.push_back({(is_special ? "\\" : "") + printable(code)});
        }
        return in_turn(std::move(parts));
    }

    Printed characters(const CodePointSet& set) override { return {set.as_class()}; }
    Printed name(const std::string& text) override { return {"{" + text + "}"}; }
    std::string group(const std::string& text) override { return "(" + text + ")"; }

    Printed repeat(const Expression& repeat) override {
        if (repeat.min <= 1 && (repeat.max == 1 || repeat.max == unbounded))
            return Printer::repeat(repeat);
        return {fmt::format("{}{{{},{}}}{}", print(repeat.parts[0], Binding::atom), repeat.min,
                            repeat.max == unbounded ? "" : std::to_string(repeat.max),
                            repeat.is_lazy ? "?" : ""),
                Binding::repeat};
    }
};

}  // namespace

std::string Printer::print(const Expression& expression, Binding least) {
    return bound(any(expression), least);
}

std::string Printer::bound(const Printed& printed, Binding least) {
    return printed.binding < least ? group(printed.text) : printed.text;
}

Printed Printer::any(const Expression& expression) {
    using Kind = Expression::Kind;
    switch (expression.kind) {
        case Kind::literal:
            return expression.any_case ? in_any_case(expression.text) : literal(expression.text);
        case Kind::characters: return characters(expression.characters);
        case Kind::end: return {std::string(punctuation_.end)};
        case Kind::difference: return difference(expression.parts[0], expression.parts[1]);
        case Kind::repeat: return repeat(expression);
        case Kind::sequence:
        case Kind::choice: break;
        default: return name(expression.text);
    }
    std::vector<Printed> parts;
    parts.reserve(expression.parts.size());
    for (const Expression& part : expression.parts) parts.push_back(any(part));
    return expression.kind == Kind::choice ? one_of(parts) : in_turn(std::move(parts));
}

Printed Printer::in_turn(std::vector<Printed> items) {
    std::erase_if(items, [&](const Printed& part) { return part.text == punctuation_.empty; });
    if (items.empty()) return {std::string(punctuation_.empty), Binding::sequence};
    if (items.size() == 1) return items[0];
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const Printed& item : items) texts.push_back(bound(item, Binding::sequence));
    return {joined(texts, punctuation_.gap), Binding::sequence};
}

Printed Printer::one_of(const std::vector<Printed>& parts) {
    if (parts.size() < 2) return parts.empty() ? characters({}) : parts[0];
    std::vector<std::string> texts;
    texts.reserve(parts.size());
    for (const Printed& part : parts) texts.push_back(part.text);
    return {joined(texts, punctuation_.bar), Binding::choice};
}

Printed Printer::in_any_case(const std::string& text) {
    std::vector<Printed> parts;
    for (const char32_t code : to_code_points(text)) {
        const bool is_letter = code >= 'a' && code <= 'z';
        parts.push_back(is_letter ? characters(in_both_cases(code, code)) : literal(to_utf8(code)));
    }
    return in_turn(std::move(parts));
}

Printed Printer::difference(const Expression& whole, const Expression& excepted) {
    return {group(print(whole, Binding::repeat) + " - " + print(excepted, Binding::repeat))};
}

Printed Printer::repeat(const Expression& repeat) {
    Printed body = any(repeat.parts[0]);
    if (repeat.min <= 1 && (repeat.max == 1 || repeat.max == unbounded))
        return loop(body, repeat.min, repeat.max, repeat.is_lazy);

    body = {bound(body, Binding::atom)};
    const std::size_t copies = repeat.max == unbounded ? repeat.min : repeat.max;
    constexpr std::size_t bytes_per_item = 8;
    bytes_copied_ += copies * std::max(body.text.size(), bytes_per_item);
    copies_.check(bytes_copied_ / bytes_per_item);

    std::vector<Printed> parts(repeat.min, body);
    if (repeat.max == unbounded) {
        parts.back() = loop(body, 1, unbounded, repeat.is_lazy);
        return in_turn(std::move(parts));
    }
    // Nested options add no ambiguity, but readers bound the nesting.
    constexpr std::size_t deepest = 32;
    for (std::size_t left = repeat.max - repeat.min; left > 0;) {
        Printed rest = in_turn({});
        for (std::size_t depth = 0; depth < deepest && left > 0; ++depth, --left)
            rest = loop(in_turn({body, rest}), 0, 1, repeat.is_lazy);
        parts.push_back(std::move(rest));
    }
    return in_turn(std::move(parts));
}

Printed Printer::loop(const Printed& body, std::uint32_t min, std::uint32_t max, bool is_lazy) {
    const char* many = min == 0 ? "*" : "+";
    return {bound(body, Binding::atom) + (max == 1 ? "?" : many) + (is_lazy ? "?" : ""),
            Binding::repeat};
}

std::string laid_out(const std::string& head, const std::vector<std::string>& alternates,
                     std::string_view tail) {
    constexpr std::size_t widest_line = 100;
    constexpr std::size_t deepest_indent = 32;
    const std::string line = head + " " + joined(alternates, " ") + std::string(tail);
    if (display_width(line) <= widest_line) return line + "\n";
    const std::string indent(std::clamp<std::size_t>(head.size() - 1, 2, deepest_indent), ' ');
    return head + " " + joined(alternates, "\n" + indent) + std::string(tail) + "\n";
}

std::string ranges_as_text(const CodePointSet& set,
                           const std::function<std::string(char32_t)>& spell) {
    return set.ranges().empty() ? spell(impossible_character) : set.spelled(spell);
}

std::string as_regex(const Expression& expression) {
    return RegexPrinter().print(expression);
}

}  // namespace grd
