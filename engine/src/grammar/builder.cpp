#include "grammar/builder.hpp"

#include "text/wording.hpp"

namespace grd {

Diagnostic& GrammarBuilder::error(std::string name, std::string message, Extent where) {
    diagnostics_.push_back(
        {Severity::error, std::move(name), std::move(message), graph_.locate(where)});
    return diagnostics_.back();
}

Diagnostic& GrammarBuilder::warn(std::string name, std::string message, Extent where) {
    Diagnostic& warning = error(std::move(name), std::move(message), where);
    warning.severity = Severity::warning;
    return warning;
}

void GrammarBuilder::note(Diagnostic& diagnostic, std::string message, Extent where) const {
    diagnostic.notes.push_back({std::move(message), graph_.locate(where)});
}

RuleId GrammarBuilder::declare_rule(const std::string& name, Extent where) {
    if (const auto known = find_rule(name)) return *known;
    alternates_.add({});
    return rules_[name] = graph_.rules.add({.name = name, .where = where});
}

std::optional<RuleId> GrammarBuilder::find_rule(const std::string& name) const {
    const auto found = rules_.find(name);
    return found == rules_.end() ? std::nullopt : std::optional(found->second);
}

void GrammarBuilder::add_alternates(RuleId rule, const NodeList& alternates) {
    for (const NodeId alternate : alternates) alternates_[rule].push_back(alternate);
}

TerminalId GrammarBuilder::literal(const std::string& text, Extent where) {
    const auto [entry, is_new] =
        spellings_.try_emplace({TerminalKind::literal, any_case_ ? fold_case(text) : text});
    if (is_new) {
        entry->second = graph_.terminals.add({.name = in_quotes(text),
                                              .spelling = text,
                                              .pattern = Pattern::literal(text, any_case_),
                                              .where = where});
    }
    return entry->second;
}

TerminalId GrammarBuilder::pattern(TerminalKind kind, const std::string& spelling, Pattern pattern,
                                   Extent where) {
    const auto [entry, is_new] = spellings_.try_emplace({kind, spelling});
    if (is_new) {
        entry->second = graph_.terminals.add({.name = printable(spelling),
                                              .kind = kind,
                                              .spelling = spelling,
                                              .pattern = std::move(pattern),
                                              .where = where});
    }
    return entry->second;
}

void GrammarBuilder::name_terminal(const std::string& name, TerminalId terminal) {
    named_terminals_[name] = terminal;
    graph_.terminals[terminal].name = name;
}

std::optional<TerminalId> GrammarBuilder::find_terminal(const std::string& name) const {
    const auto found = named_terminals_.find(name);
    return found == named_terminals_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string> GrammarBuilder::names() const {
    std::vector<std::string> all;
    all.reserve(rules_.size() + named_terminals_.size());
    for (const auto& [name, rule] : rules_) all.push_back(name);
    for (const auto& [name, terminal] : named_terminals_) all.push_back(name);
    return all;
}

GrammarGraph GrammarBuilder::finish() {
    for (const RuleId rule : graph_.rules.ids()) {
        const NodeList& alternates = alternates_[rule];
        const Extent where = alternates.empty() ? graph_.rules[rule].where
                                                : graph_.nodes[alternates.front()].where.through(
                                                      graph_.nodes[alternates.back()].where);
        graph_.set_body(rule, alternates, where);
    }
    graph_.number_tokens();
    return std::move(graph_);
}

}  // namespace grd
