#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "notation/writing/export.hpp"
#include "notation/writing/printer.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

std::string with_hyphens(std::string name, bool /*is_token*/) {
    std::ranges::replace(name, '_', '-');
    return name;
}

// With no scanner, each token of a rule is followed by whatever the scanner would skip.
class AbnfWriter final : public Printer {
public:
    AbnfWriter(ExportedGrammar grammar, Translation& translation)
        : Printer({.bar = " / ", .empty = "\"\""}, translation.limits.rewritten_items),
          translation_(translation),
          exported_(std::move(grammar)) {}

    std::string write() {
        Expression skipped{.kind = Expression::Kind::choice};
        for (const ExportedGrammar::Token& token : exported_.tokens) {
            token_names_.insert(token.name);
            if (token.emits.empty()) skipped.parts.push_back(Expression::named(token.name));
        }
        if (!exported_.scannerless)
            translation_.lacks("scanner",
                               "a token need not be the longest match and no word is reserved, so "
                               "the grammar may accept more");
        std::string text;
        if (!skipped.parts.empty()) {
            gap_ = translation_.names.take("gap", false);
            text += fmt::format("{} = {} {}\n", translation_.names.take("input", false), gap_,
                                exported_.rules[0].name);
        }
        for (Production& rule : exported_.rules) {
            std::vector<std::string> alternates;
            for (Expression& alternate : rule.alternates()) {
                if (!gap_.empty()) alternate.change_each([&](Expression& part) { add_gap(part); });
                alternates.push_back((alternates.empty() ? "" : "/ ") + print(alternate));
            }
            text += laid_out(rule.name + " =", alternates, "");
        }
        if (!exported_.scannerless) text += "\n";
        if (!gap_.empty())
            text += definition(gap_, Expression::repeated(std::move(skipped), 0, unbounded));
        for (const ExportedGrammar::Token& token : exported_.tokens) {
            if (!token.is_inline) text += definition(token.name, token.body);
        }
        for (const Production& fragment : exported_.fragments)
            text += definition(fragment.name, fragment.body);
        for (const std::string& name : exported_.supplied)
            text += definition(name, Expression::one_of({}));
        return text;
    }

private:
    std::string definition(const std::string& name, const Expression& body) {
        return name + " = " + print(body) + "\n";
    }

    void add_gap(Expression& expression) const {
        if (expression.kind == Expression::Kind::literal || token_names_.contains(expression.text))
            expression =
                Expression::of(Expression::Kind::sequence, expression, Expression::named(gap_));
    }

    Printed literal(const std::string& text) override {
        return string(text, has_small_letter(text) || fold_case(text) != text ? "%s" : "");
    }
    Printed in_any_case(const std::string& text) override { return string(text, ""); }

    // What cannot stand between quotes is written by number.
    Printed string(const std::string& text, const std::string& prefix) {
        std::vector<Printed> parts;
        for (const char32_t code : to_code_points(text)) {
            if (code < ' ' || code > '~' || code == '"') {
                parts.push_back(characters({code, code}));
                continue;
            }
            if (parts.empty() || !parts.back().text.ends_with('"'))
                parts.push_back({prefix + "\"\""});
            parts.back().text.insert(parts.back().text.size() - 1, to_utf8(code));
        }
        return in_turn(std::move(parts));
    }

    Printed characters(const CodePointSet& set) override {
        if (set.ranges().empty()) return characters({impossible_character, impossible_character});
        std::vector<Printed> parts;
        for (const auto [first, last] : set.ranges()) {
            parts.push_back({fmt::format("%x{:02X}", std::uint32_t{first})});
            if (last > first) parts.back().text += fmt::format("-{:02X}", std::uint32_t{last});
        }
        return one_of(parts);
    }

    Printed repeat(const Expression& repeat) override {
        if (repeat.max == 1) return {"[ " + print(repeat.parts[0]) + " ]"};
        std::string count = repeat.min == 0 ? "" : std::to_string(repeat.min);
        if (repeat.max != repeat.min)
            count += "*" + (repeat.max == unbounded ? "" : std::to_string(repeat.max));
        return {count + print(repeat.parts[0], Binding::atom), Binding::repeat};
    }

    Translation& translation_;
    ExportedGrammar exported_;
    std::set<std::string> token_names_;
    std::string gap_;  // the rule for skipped text, if there is any
};

}  // namespace

const Target abnf_target{.write =
                             [](ExportedGrammar grammar, Translation& translation) {
                                 return AbnfWriter(std::move(grammar), translation).write();
                             },
                         .title = "ABNF",
                         .respell = with_hyphens,
                         .ignores_case_of_names = true,
                         .has_characters_in_rules = true};

}  // namespace grd
