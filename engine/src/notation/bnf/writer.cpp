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
#include "notation/writing/export.hpp"
#include "notation/writing/printer.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

class BnfWriter {
public:
    explicit BnfWriter(ExportedGrammar grammar) : exported_(std::move(grammar)) {}

    std::string write() {
        std::string text = exported_.scannerless ? "SCANNERLESS\n\n" : "";
        text += levels();
        for (const Production& rule : exported_.rules)
            text += laid_out(rule.name + " ::=", bnf::print_alternates(rule.alternates()), " .");
        return exported_.scannerless ? text : text + "\n" + tokens();
    }

private:
    static std::string slashed(const std::string& regex) { return "/" + regex + "/"; }

    std::string levels() {
        constexpr std::array directives{"LEFT", "RIGHT", "NONASSOC", "PRECEDENCE"};
        std::string text;
        for (const auto& [number, level] : exported_.levels) {
            std::vector<std::string> members;
            members.reserve(level.tokens.size() + 1);
            for (const Expression& token : level.tokens) members.push_back(bnf::print(token));
            if (!level.name.empty()) members.push_back(level.name);
            text += fmt::format("{}({})\n",
                                directives.at(static_cast<std::size_t>(level.associativity)),
                                joined(members, " "));
        }
        return text.empty() ? text : text + "\n";
    }

    // Terminals that are spelled alike would be one token, so a repeated regex is padded.
    std::string own_regex(const Expression& body) {
        const std::string regex = as_regex(body);
        const std::size_t earlier = spellings_[regex]++;
        return slashed(earlier == 0 ? regex : fmt::format("{}(?:){{{}}}", regex, earlier));
    }

    std::string tokens() {
        const bool has_modes =
            std::ranges::any_of(exported_.tokens, &ExportedGrammar::Token::has_command);
        bool is_space_settled = false;
        std::string text;
        std::set<std::string> keywords;
        for (const Production& fragment : exported_.fragments)
            text += fmt::format("FRAGMENT({} /{}/)\n", fragment.name, as_regex(fragment.body));
        for (const ExportedGrammar::Token& token : exported_.tokens) {
            if (token.is_default_space) {
                is_space_settled = true;
            } else if (token.emits.empty() && !has_modes) {
                text += fmt::format("{}({})\n",
                                    std::exchange(is_space_settled, true) ? "SKIP" : "WHITESPACE",
                                    own_regex(token.body));
            } else if (!token.is_inline || has_modes) {
                const bool is_literal = token.is_keyword && keywords.insert(token.body.text).second;
                text += fmt::format("{} = {} .\n", token.name,
                                    is_literal ? bnf::print(token.body) : own_regex(token.body));
            }
        }
        std::vector<std::string> soft;
        for (const ExportedGrammar::Token& token : exported_.tokens) {
            if (token.is_soft)
                soft.push_back(token.is_inline && !has_modes ? bnf::print(token.body) : token.name);
        }
        if (!soft.empty()) text += laid_out("SOFT(" + soft[0], {soft.begin() + 1, soft.end()}, ")");
        const Expression nothing = Expression::one_of({});
        // Rules write "nothing" with the plain regex, which must not become one of these.
        ++spellings_[as_regex(nothing)];
        for (const std::string& name : exported_.supplied)
            text += fmt::format("{} = {} .\n", name, own_regex(nothing));
        if (!is_space_settled) text += fmt::format("WHITESPACE({})\n", own_regex(nothing));
        for (std::uint32_t mode = 0; has_modes && mode < exported_.modes.size(); ++mode)
            text += mode_directive(mode);
        return text;
    }

    [[nodiscard]] std::string mode_name(std::uint32_t mode) const {
        return mode == 0 ? "main" : exported_.modes[mode];
    }

    [[nodiscard]] std::string mode_directive(std::uint32_t mode) const {
        std::vector<std::string> entries;
        for (const ExportedGrammar::Token& token : exported_.tokens) {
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

    ExportedGrammar exported_;
    std::map<std::string, std::size_t> spellings_;
};

}  // namespace

const Target bnf_target{
    .write =
        [](ExportedGrammar grammar, Translation& translation) {
            return (translation.graph.has_directive("BYTES") ? "BYTES\n" : "") +
                   BnfWriter(std::move(grammar)).write();
        },
    .title = "the .bnf notation",
    .reserved =
        " SCANNERLESS CASE_INSENSITIVE FRAGMENT INDENTATION INCLUDE PREC WHITESPACE SKIP MODE PUSH "
        "POP SWITCH MORE AS LEFT RIGHT NONASSOC PRECEDENCE BYTES INLINE COLLAPSE DESCRIBE SOFT "
        "LONGEST main ",
    .has_characters_in_rules = true,
    .has_commands = true,
    .has_guards = true,
    .has_end = true,
    .has_lazy_repeats = true,
    .has_fields = true,
    .has_labels = true};

}  // namespace grd
