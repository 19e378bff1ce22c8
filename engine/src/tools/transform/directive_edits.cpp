#include "tools/transform/directive_edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "text/wording.hpp"

namespace grd {
namespace {

// The rules that stand for the one of that name after the rewrite.
void add_heirs(const GrammarEdit& edit, const std::string& name, std::vector<std::string>& heirs) {
    for (const RuleId rule : edit.graph.rules.ids()) {
        if (edit.graph.rules[rule].name == name && !edit.graph.rules[rule].spells &&
            edit.rules[rule].fate != EditedRule::Fate::removed &&
            !(edit.keeps_templates && edit.graph.rules[rule].first_instance))
            heirs.push_back(edit.rules[rule].name);
    }
}

std::optional<std::string> edited_description(const GrammarEdit& edit, const Directive& directive,
                                              const std::set<TerminalId>& mentioned) {
    const GrammarGraph& graph = edit.graph;
    const std::string& subject = directive.arguments[0];
    if (graph.text(directive.first_argument) != subject || !graph.find_rule(subject)) {
        for (const TerminalId id : graph.terminals.ids()) {
            const Terminal& terminal = graph.terminals[id];
            const bool is_meant = terminal.spelling == subject || terminal.name == subject ||
                                  std::ranges::count(terminal.names, subject) > 0;
            if (is_meant &&
                (mentioned.contains(id) || !terminal.names.empty() || terminal.is_supplied))
                return std::nullopt;
        }
        return "";
    }
    std::vector<std::string> heirs;
    add_heirs(edit, subject, heirs);
    if (heirs == std::vector{subject}) return std::nullopt;
    const std::string_view rest =
        graph.text(directive.where)
            .substr(directive.first_argument.span.end - directive.where.span.begin);
    for (std::string& heir : heirs) heir = fmt::format("DESCRIBE({}{}", heir, rest);
    return joined(heirs, "\n");
}

}  // namespace

std::optional<std::string> edited_directive(const GrammarEdit& edit, const Directive& directive,
                                            const std::set<TerminalId>& mentioned) {
    if (directive.name == "DESCRIBE") return edited_description(edit, directive, mentioned);
    if (directive.name == "LONGEST" && !edit.keeps_levels) return "";
    if (directive.name != "INLINE" && directive.name != "COLLAPSE" && directive.name != "LONGEST")
        return std::nullopt;
    std::vector<std::string> heirs;
    for (const std::string& name : directive.arguments) add_heirs(edit, name, heirs);
    if (heirs == directive.arguments) return std::nullopt;
    return heirs.empty() ? "" : fmt::format("{}({})", directive.name, joined(heirs, " "));
}

}  // namespace grd
