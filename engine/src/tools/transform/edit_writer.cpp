#include "tools/transform/edit_writer.hpp"

#include <fmt/core.h>

#include <map>

#include "compile/scan/token_survey.hpp"
#include "notation/bnf/levels.hpp"
#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/transform/directive_edits.hpp"

namespace grd {
namespace {

using Fate = EditedRule::Fate;

constexpr std::size_t line_width = 100;

class Editor {
public:
    explicit Editor(GrammarEdit& edit)
        : edit_(edit), graph_(edit.graph), splices_(graph_.files.size()) {}

    std::string write(const Limits& limits) {
        if (!graph_.scannerless) keep_order_of_regexes(limits);
        std::map<RuleId, std::string> additions;
        for (const EditedRule& rule : edit_.rules) {
            if (rule.fate == Fate::added)
                additions[rule.home] += "\n" + rule_as_text(rule.name + rule.header, rule);
        }
        for (const RuleId rule : graph_.rules.ids()) edit_rule(rule, additions[rule]);
        const std::set<TerminalId> mentioned = mentioned_terminals();
        for (const Directive& directive : graph_.directives) {
            if (!edit_.keeps_levels && bnf::LevelReader::associativity_of(directive.name))
                replace(directive.where, "");
            if (auto text = edited_directive(edit_, directive, mentioned))
                replace(directive.where, std::move(*text));
        }
        const std::string start = choose_start();
        std::string text = start + edited(FileId{});
        if (!text.ends_with('\n')) text += '\n';
        return graph_.scannerless ? text : text + lost_terminals(mentioned);
    }

private:
    struct Splice {
        std::uint32_t end = 0;
        std::string inserted;  // before the span
        std::string replacement;
        std::optional<FileId> included;
    };

    Splice& splice_at(Extent extent) {
        return splices_[extent.file]
            .try_emplace(extent.span.begin, Splice{extent.span.begin})
            .first->second;
    }
    void replace(Extent extent, std::string replacement) {
        splice_at(extent).end = extent.span.end;
        splice_at(extent).replacement = std::move(replacement);
    }

    [[nodiscard]] std::string rule_as_text(const std::string& header,
                                           const EditedRule& rule) const {
        const std::vector<std::string> alternates =
            bnf::print_alternates(edit_.renamed(rule.body).parts);
        const std::string line = header + " " + joined(alternates, " ");
        const std::string lines = header + "\n      " + joined(alternates, "\n    ");
        return (line.size() + 2 <= line_width ? line : lines) + " .";
    }

    void edit_rule(RuleId id, const std::string& additions) {
        const EditedRule& rule = edit_.rules[id];
        const std::vector<Definition>& definitions = graph_.rules[id].definitions;
        if (graph_.rules[id].is_hidden() || (rule.fate == Fate::untouched && additions.empty()))
            return;
        const Definition& first = definitions.front();
        if (rule.fate == Fate::untouched) {
            replace(first.whole, std::string(graph_.text(first.whole)) + additions);
            return;
        }
        const Extent header = fullest_header(graph_.rules[id]);
        for (const Definition& definition : definitions) replace(definition.whole, "");
        if (rule.fate == Fate::rewritten)
            replace(first.whole, rule_as_text(std::string(graph_.text(header)), rule) + additions);
    }

    // Returns a directive to put first, if the text would otherwise start at another rule.
    std::string choose_start() {
        const std::string& name = graph_.rules[graph_.start].name;
        bool is_named = false;
        for (const Directive& directive : graph_.directives) {
            if (directive.name != "PARSER") continue;
            is_named |= directive.arguments[0] == name;
            if (directive.arguments[0] != name) replace(directive.where, "");
        }
        for (const RuleId rule : graph_.rules.ids()) {
            if (edit_.rules[rule].fate != Fate::removed)
                return is_named || rule == graph_.start ? "" : "PARSER(" + name + ")\n";
        }
        return "";
    }

    // Of two regexes that overlap the earlier wins, and a nameless one is as early as its first
    // use, which a rewrite may move. So then each gets a definition at the place where it was.
    void keep_order_of_regexes(const Limits& limits) {
        const auto is_nameless = [&](TerminalId id) {
            const Terminal& terminal = graph_.terminals[id];
            return terminal.kind == TerminalKind::regex && terminal.names.empty() &&
                   !terminal.skipped;
        };
        const auto is_touched = [](const EditedRule& rule) { return rule.fate != Fate::untouched; };
        if (std::ranges::none_of(edit_.rules, is_touched)) return;
        const TokenSurvey survey(graph_, limits);
        std::set<TerminalId> contested;
        for (const Overlap& overlap : survey.overlaps()) {
            if (graph_.terminals[overlap.winner].kind != TerminalKind::regex ||
                graph_.terminals[overlap.loser].kind != TerminalKind::regex) {
                continue;
            }
            contested.insert({overlap.winner, overlap.loser});
        }
        for (const TerminalId id : contested) {
            if (!is_nameless(id)) continue;
            const Terminal& terminal = graph_.terminals[id];
            const std::string name = edit_.token_names[id] = edit_.names.like("TOKEN");
            splice_at(definition_around(terminal.where)).inserted +=
                fmt::format("{} = {} .\n", name, terminal.spelling);
        }
    }

    [[nodiscard]] Extent definition_around(Extent inner) const {
        for (const Rule& rule : graph_.rules) {
            for (const auto [whole, header] : rule.definitions) {
                if (whole.file == inner.file && whole.span.begin <= inner.span.begin &&
                    inner.span.end <= whole.span.end)
                    return whole;
            }
        }
        return inner;
    }

    [[nodiscard]] std::set<TerminalId> mentioned_terminals() const {
        std::set<TerminalId> mentioned;
        for (const Node& node : graph_.nodes) {
            if (edit_.rules[node.owner].fate == Fate::untouched) mentioned.insert(node.terminal);
        }
        for (const auto& [keyword, where] : graph_.soft_keywords) mentioned.insert(keyword);
        if (graph_.layout) mentioned.insert(graph_.layout->newline);
        for (const EditedRule& rule : edit_.rules) {
            if (rule.fate != Fate::removed)
                rule.body.for_each(
                    [&](const Expression& item) { mentioned.insert(item.terminal); });
        }
        return mentioned;
    }

    // A terminal that no rule mentions any more may still decide how text scans: a keyword stays
    // reserved, and a comment skipped. It cannot if no other terminal begins like it.
    std::string lost_terminals(const std::set<TerminalId>& mentioned) {
        std::vector<TerminalId> lost;
        CodePointSet beginnings;
        for (const TerminalId id : graph_.terminals.ids()) {
            const Terminal& terminal = graph_.terminals[id];
            const bool stands_alone = !terminal.names.empty() || terminal.spelling.empty() ||
                                      edit_.token_names.contains(id) ||
                                      (terminal.skipped && !terminal.delimiters);
            const bool is_kept = mentioned.contains(id) || stands_alone;
            if (is_kept || terminal.skipped)
                beginnings.add(first_characters(terminal.pattern, graph_.fragments));
            if (!is_kept) lost.push_back(id);
        }
        std::string text;
        for (bool grew = true; grew;) {
            grew = std::erase_if(lost, [&](TerminalId id) {
                       const CodePointSet first =
                           first_characters(graph_.terminals[id].pattern, graph_.fragments);
                       if (!first.overlaps(beginnings)) return false;
                       beginnings.add(first);
                       text += declaration_of(id);
                       return true;
                   }) > 0;
        }
        return text.empty()
                   ? ""
                   : "\n// No rule uses these, but they decide how the input is scanned.\n" + text;
    }

    std::string declaration_of(TerminalId id) {
        const Terminal& terminal = graph_.terminals[id];
        const std::string written =
            edit_.text_of({.kind = Expression::Kind::terminal, .terminal = id});
        if (terminal.delimiters || terminal.kind == TerminalKind::builtin) {
            return fmt::format("{} ::= {} .\n",
                               edit_.names.like(terminal.skipped ? "comment" : "reserved"),
                               written);
        }
        return fmt::format("{} = {} .\n", edit_.names.like("RESERVED"), written);
    }

    // Recurses once for each level of includes, which is limited.
    std::string edited(FileId file) {
        for (const Inclusion& inclusion : graph_.inclusions) {
            if (inclusion.directive.file != file) continue;
            replace(inclusion.directive, "");
            splice_at(inclusion.directive).included = inclusion.file;
        }
        const std::string_view original = graph_.files[file]->text();
        std::string text;
        std::size_t copied = 0;
        for (const auto& [begin, splice] : splices_[file]) {
            if (begin < copied) continue;
            text += original.substr(copied, begin - copied);
            const std::string put =
                splice.inserted +
                (splice.included ? edited(*splice.included) + "\n" : splice.replacement);
            text += put;
            copied = splice.end;
            // What had its lines to itself leaves no empty one.
            const std::size_t next = original.find_first_not_of(" \t\r", copied);
            const bool at_line_start = text.empty() || text.ends_with('\n');
            if (copied > begin && at_line_start && next != std::string_view::npos &&
                original[next] == '\n')
                copied = next + 1;
        }
        return text += original.substr(copied);
    }

    GrammarEdit& edit_;
    const GrammarGraph& graph_;
    IdVector<FileId, std::map<std::uint32_t, Splice>> splices_;  // by where they begin
};

}  // namespace

std::string write_edited(GrammarEdit& edit, const Limits& limits) {
    return Editor(edit).write(limits);
}

}  // namespace grd
