#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "notation/bnf/printer.hpp"
#include "notation/writing/printer.hpp"
#include "notation/writing/writers.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

constexpr Target bnf_target{
    .title = "the .bnf notation",
    .reserved =
        " SCANNERLESS CASE_INSENSITIVE FRAGMENT INDENTATION INCLUDE PREC WHITESPACE SKIP MODE PUSH "
        "POP SWITCH MORE AS LEFT RIGHT NONASSOC PRECEDENCE main ",
    .has_characters_in_rules = true,
    .has_commands = true,
    .has_guards = true,
    .has_end = true,
    .has_lazy_repeats = true};

class BnfWriter final : public Printer {
public:
    explicit BnfWriter(Translation& translation)
        : Printer(translation.limits, {.empty = "#", .end = "$"}),
          limits_(translation.limits),
          sketch_(sketch_of(translation)) {}

    std::string write() {
        std::string text = sketch_.scannerless ? "SCANNERLESS\n\n" : "";
        text += levels();
        for (const Sketch::Rule& rule : sketch_.rules) text += definition(rule);
        return sketch_.scannerless ? text : text + "\n" + tokens();
    }

private:
    Printed literal(const std::string& text) override { return {in_quotes(text)}; }
    Printed characters(const CodePointSet& set) override { return {"/" + set.as_class() + "/"}; }
    Printed in_any_case(const std::string& text) override {
        return {slashed(as_regex(Expression::literal(text, {}, true), limits_))};
    }

    Printed difference(const Expression& /*whole*/, const Expression& barred) override {
        return {"!" + print(barred, Binding::atom), Binding::sequence};
    }

    Printed repeat(const Expression& repeat) override {
        return {bnf::write_bracket(print(repeat.parts[0]), repeat.min, repeat.max, "")};
    }

    static std::string slashed(const std::string& regex) { return "/" + regex + "/"; }

    std::string levels() {
        constexpr std::array directives{"LEFT", "RIGHT", "NONASSOC", "PRECEDENCE"};
        std::string text;
        for (const auto& [number, level] : sketch_.levels) {
            std::vector<std::string> members;
            members.reserve(level.tokens.size() + 1);
            for (const Expression& token : level.tokens) members.push_back(print(token));
            if (!level.name.empty()) members.push_back(level.name);
            text += fmt::format("{}({})\n",
                                directives.at(static_cast<std::size_t>(level.associativity)),
                                joined(members, " "));
        }
        return text.empty() ? text : text + "\n";
    }

    std::string definition(const Sketch::Rule& rule) {
        std::vector<std::string> alternates;
        std::string separator;
        for (const Sketch::Alternate& alternate : rule.alternates) {
            alternates.push_back(separator + print(alternate.items, Binding::sequence));
            if (alternate.precedence)
                alternates.back() +=
                    " PREC(" + sketch_.levels.at(alternate.precedence->level).name + ")";
            separator = alternate.is_preferred ? "|> " : "| ";
        }
        return laid_out(rule.name + " ::=", alternates, " .");
    }

    // Terminals that are spelled alike would be one token, so a repeated regex is padded.
    std::string own_regex(const Expression& body) {
        const std::string regex = as_regex(body, limits_);
        const std::size_t earlier = spellings_[regex]++;
        return slashed(earlier == 0 ? regex : fmt::format("{}(?:){{{}}}", regex, earlier));
    }

    std::string tokens() {
        const bool has_modes = std::ranges::any_of(sketch_.tokens, &Sketch::Token::has_command);
        bool is_space_settled = false;
        std::string text;
        std::set<std::string> keywords;
        for (const Sketch::Fragment& fragment : sketch_.fragments)
            text +=
                fmt::format("FRAGMENT({} /{}/)\n", fragment.name, as_regex(fragment.body, limits_));
        for (const Sketch::Token& token : sketch_.tokens) {
            if (token.is_default_space) {
                is_space_settled = true;
            } else if (token.emits.empty() && !has_modes) {
                text += fmt::format("{}({})\n",
                                    std::exchange(is_space_settled, true) ? "SKIP" : "WHITESPACE",
                                    own_regex(token.body));
            } else if (!token.is_inline || has_modes) {
                const bool is_literal = token.is_keyword && keywords.insert(token.body.text).second;
                text += fmt::format("{} = {} .\n", token.name,
                                    is_literal ? print(token.body) : own_regex(token.body));
            }
        }
        const Expression nothing = Expression::one_of({});
        // Rules write "nothing" with the plain regex, which must not become one of these.
        ++spellings_[as_regex(nothing, limits_)];
        for (const std::string& name : sketch_.supplied)
            text += fmt::format("{} = {} .\n", name, own_regex(nothing));
        if (!is_space_settled) text += fmt::format("WHITESPACE({})\n", own_regex(nothing));
        for (std::uint32_t mode = 0; has_modes && mode < sketch_.modes.size(); ++mode)
            text += mode_directive(mode);
        return text;
    }

    [[nodiscard]] std::string mode_name(std::uint32_t mode) const {
        return mode == 0 ? "main" : sketch_.modes[mode];
    }

    [[nodiscard]] std::string mode_directive(std::uint32_t mode) const {
        std::vector<std::string> entries;
        for (const Sketch::Token& token : sketch_.tokens) {
            if (token.mode != mode || (mode == 0 && !token.has_command() && !token.emits.empty()))
                continue;
            std::string& entry = entries.emplace_back(token.name);
            if (token.emits.empty()) entry += token.is_prefix ? " MORE" : " SKIP";
            if (!token.emits.empty() && token.emits != token.name)
                entry += " AS(" + token.emits + ")";
            for (const ModeChange change : token.changes) {
                const char* command = change.kind == ModeChange::Kind::push ? "PUSH" : "SWITCH";
                entry += change.kind == ModeChange::Kind::pop
                             ? " POP"
                             : fmt::format(" {}({})", command, mode_name(change.mode));
            }
        }
        return laid_out("MODE(" + mode_name(mode), entries, ")");
    }

    const Limits& limits_;
    Sketch sketch_;
    std::map<std::string, std::size_t> spellings_;
};

}  // namespace

std::string write_as_bnf(const GrammarGraph& graph, const Limits& limits, Diagnostics& notes) {
    Translation translation{graph, bnf_target, limits, notes};
    return BnfWriter(translation).write();
}

}  // namespace grd
