#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "notation/writing/export.hpp"
#include "notation/writing/printer.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

// A string has no escapes.
bool fits_between_quotes(std::string_view text) {
    return std::ranges::none_of(to_code_points(text), is_unprintable) && printable(text) == text &&
           (text.find('\'') == std::string_view::npos || text.find('"') == std::string_view::npos);
}

class W3cWriter final : public Printer {
public:
    W3cWriter(ExportedGrammar grammar, Translation& translation)
        : Printer({}, translation.limits.rewritten_items),
          translation_(translation),
          exported_(std::move(grammar)) {}

    std::string write() {
        const auto is_char = [](const auto& defined) { return defined.name == "Char"; };
        defines_char_ = std::ranges::any_of(exported_.rules, is_char) ||
                        std::ranges::any_of(exported_.tokens, is_char) ||
                        std::ranges::any_of(exported_.fragments, is_char);
        std::string text;
        for (const Production& rule : exported_.rules) {
            std::vector<std::string> alternates;
            alternates.reserve(rule.alternates().size());
            for (const Expression& alternate : rule.alternates())
                alternates.push_back((alternates.empty() ? "" : "| ") + print(alternate));
            text += laid_out(head(rule.name), alternates, "");
        }
        return exported_.scannerless ? text : text + tokens();
    }

private:
    std::string head(const std::string& name) {
        return fmt::format("[{}] {} ::=", ++productions_, name);
    }
    std::string definition(const std::string& name, const Expression& body) {
        return head(name) + " " + print(body) + "\n";
    }

    // A terminal is a token only if a rule names it, so a rule is made for those that just reserve
    // their text.
    std::string tokens() {
        Expression unused{.kind = Expression::Kind::choice};
        Expression passed{.kind = Expression::Kind::choice};
        for (const ExportedGrammar::Token& token : exported_.tokens) {
            if (token.emits.empty()) {
                passed.parts.push_back(token.body);

            } else if (!token.is_used) {
                unused.parts.push_back(Expression::named(token.name));
            }
        }
        std::string text =
            unused.parts.empty()
                ? ""
                : definition(translation_.names.take("unused_tokens", false), unused);
        text += "\n@terminals\n\n";
        for (const ExportedGrammar::Token& token : exported_.tokens) {
            if (!token.is_inline && !token.emits.empty())
                text += definition(token.name, without_skipped(token));
        }
        for (const Production& fragment : exported_.fragments)
            text += definition(fragment.name, fragment.body);
        for (const std::string& name : exported_.supplied)
            text += definition(name, Expression::one_of({}));
        return text + "\n@pass ::= " + print(passed) + "\n";
    }

    // What is passed over comes last among matches of one length.
    [[nodiscard]] Expression without_skipped(const ExportedGrammar::Token& token) const {
        Expression skipped{.kind = Expression::Kind::choice};
        for (const std::size_t other : token.yields_to_skipped)
            skipped.parts.push_back(exported_.tokens[other].body);
        return skipped.parts.empty()
                   ? token.body
                   : Expression::of(Expression::Kind::difference, token.body, std::move(skipped));
    }

    Printed literal(const std::string& text) override {
        if (fits_between_quotes(text))
            return {text.find('\'') == std::string::npos ? "'" + text + "'" : '"' + text + '"'};
        std::vector<Printed> parts;
        for (const char32_t code : to_code_points(text))
            parts.push_back(fits_between_quotes(to_utf8(code)) ? literal(to_utf8(code))
                                                               : Printed{numbered(code)});
        return in_turn(std::move(parts));
    }

    static std::string numbered(char32_t code) {
        return fmt::format("#x{:X}", std::uint32_t{code});
    }

    // A hexadecimal digit would run on from a number before it.
    Printed characters(const CodePointSet& set) override {
        const bool is_negated =
            !defines_char_ && set.contains(max_code_point) && !set.complement().ranges().empty();
        bool after_number = false;
        const auto spell = [&](char32_t code) {
            const int ascii = code < 0x80 ? static_cast<int>(code) : 0;
            after_number = std::isalnum(ascii) == 0 || (after_number && std::isxdigit(ascii) != 0);
            return after_number ? numbered(code) : to_utf8(code);
        };
        return {(is_negated ? "[^" : "[") +
                ranges_as_text(is_negated ? set.complement() : set, spell) + "]"};
    }

    Printed loop(const Printed& body, std::uint32_t min, std::uint32_t max,
                 bool /*is_lazy*/) override {
        return Printer::loop(body, min, max, false);
    }

    Translation& translation_;
    ExportedGrammar exported_;
    std::size_t productions_ = 0;
    bool defines_char_ = false;  // then `[^...]` could mean less than every other character
};

}  // namespace

const Target w3c_target{.write =
                            [](ExportedGrammar grammar, Translation& translation) {
                                return W3cWriter(std::move(grammar), translation).write();
                            },
                        .title = "W3C EBNF",
                        .can_quote = fits_between_quotes,
                        .has_characters_in_rules = true,
                        .has_differences = true};

}  // namespace grd
