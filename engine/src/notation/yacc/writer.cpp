#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "notation/writing/export.hpp"
#include "notation/writing/printer.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

std::string as_c_string(const std::string& text, char quote) {
    std::string spelled(1, quote);
    for (const char byte : text) {
        const auto code = static_cast<unsigned char>(byte);
        if (byte == quote || byte == '\\') spelled += '\\';
        if (byte == '\n') {
            spelled += "\\n";
        } else {
            spelled +=
                code < ' ' || code == 0x7F ? fmt::format("\\{:03o}", code) : std::string(1, byte);
        }
    }
    return spelled + quote;
}

// Yacc has no brackets, so each becomes a rule.
class YaccWriter final : public Printer {
public:
    YaccWriter(ExportedGrammar grammar, Translation& translation)
        : Printer({.empty = "%empty", .end = "YYEOF"}, translation.limits.rewritten_items),
          translation_(translation),
          exported_(std::move(grammar)) {}

    std::string write() {
        std::string text = declarations() + "\n%%\n\n";
        for (const Production& rule : exported_.rules) {
            owner_ = rule.name;
            std::vector<std::string> alternates;
            for (const Expression& alternate : rule.alternates()) {
                const std::string& level = annotations_of(alternate).borrowed;
                alternates.push_back(
                    (alternates.empty() ? "" : "| ") +
                    (level.empty() ? print(alternate)
                                   : print(alternate, Binding::sequence) + " %prec " + level));
            }
            text += laid_out(rule.name + " :", alternates, " ;");
            text += std::exchange(helpers_, {});
        }
        return text;
    }

private:
    std::string declarations() {
        std::string text;
        std::set<std::string> aliases;
        for (const ExportedGrammar::Token& token : exported_.tokens) {
            if (token.is_default_space || (token.is_inline && token.body.text.size() == 1))
                continue;
            if (token.is_keyword && !token.emits.empty() &&
                aliases.insert(token.body.text).second) {
                text +=
                    fmt::format("%token {} {}\n", token.name, as_c_string(token.body.text, '"'));
                continue;
            }
            translation_.lacks("patterns for tokens or for what is skipped",
                               "they are given in comments, for a scanner to match");
            text += fmt::format("{} /{}/\n",
                                token.emits.empty() ? "// skip" : "%token " + token.name + "  //",
                                as_regex(token.body));
        }
        if (std::ranges::none_of(exported_.tokens, &ExportedGrammar::Token::is_default_space))
            translation_.lacks("way to say what is skipped", "read back, it skips all white space");
        for (const std::string& name : exported_.supplied) text += "%token " + name + "\n";
        constexpr std::array directives{"%left", "%right", "%nonassoc", "%precedence"};
        for (const auto& [number, level] : exported_.levels) {
            text += directives.at(static_cast<std::size_t>(level.associativity));
            for (const Expression& token : level.tokens) text += " " + print(token);
            text += level.name.empty() ? "\n" : " " + level.name + "\n";
        }
        return text + "%start " + exported_.rules[0].name + "\n";
    }

    Printed any(const Expression& expression) override {
        Printed printed = Printer::any(expression);
        if (const std::string& field = annotations_of(expression).field; !field.empty())
            printed.text += "[" + field + "]";
        return printed;
    }

    Printed literal(const std::string& text) override {
        return {as_c_string(text, text.size() == 1 ? '\'' : '"')};
    }

    // Only for the empty set.
    Printed characters(const CodePointSet& /*set*/) override { return {helper("{0}", "")}; }

    std::string group(const std::string& text) override { return helper("{1}", text); }

    Printed loop(const Printed& body, std::uint32_t min, std::uint32_t max,
                 bool /*is_lazy*/) override {
        if (max == 1) return {helper("{1} | %empty", body.text)};
        if (body.text == "%empty") return body;
        return {helper(min == 0 ? "%empty | {0} {1}" : "{1} | {0} {1}",
                       bound(body, Binding::sequence))};
    }

    // In `form`, {0} is the new rule and {1} the body. Equal brackets share a rule, which spares
    // an LR parser from choosing between them.
    std::string helper(const std::string& form, const std::string& body) {
        const auto [entry, is_new] = helper_names_.try_emplace({form, body});
        if (is_new) {
            entry->second = translation_.names.take(owner_, false);
            helpers_ += fmt::format("{} : {} ;\n", entry->second,
                                    fmt::format(fmt::runtime(form), entry->second, body));
        }
        return entry->second;
    }

    Translation& translation_;
    ExportedGrammar exported_;
    std::string owner_;
    std::string helpers_;  // not yet written
    std::map<std::pair<std::string, std::string>, std::string> helper_names_;
};

}  // namespace

const Target yacc_target{.write =
                             [](ExportedGrammar grammar, Translation& translation) {
                                 return YaccWriter(std::move(grammar), translation).write();
                             },
                         .title = "Yacc",
                         .reserved = " error YYEOF YYerror YYUNDEF ",
                         .has_end = true,
                         .has_lazy_repeats = true,
                         .has_fields = true};

}  // namespace grd
