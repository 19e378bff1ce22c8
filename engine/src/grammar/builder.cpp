#include "grammar/builder.hpp"

#include <algorithm>
#include <tuple>

#include "grammar/fragments.hpp"
#include "text/limits.hpp"
#include "text/wording.hpp"

namespace grd {

Diagnostic& GrammarBuilder::error(std::string name, std::string message, Extent where) {
    if (++errors_ > max_grammar_errors) throw TooManyErrors();
    Diagnostic& fault = warn(std::move(name), std::move(message), where);
    fault.severity = Severity::error;
    return fault;
}

Diagnostic& GrammarBuilder::warn(std::string name, std::string message, Extent where) {
    diagnostics_.push_back(
        {Severity::warning, std::move(name), std::move(message), graph_.locate(where)});
    return diagnostics_.back();
}

void GrammarBuilder::note(Diagnostic& diagnostic, std::string message, Extent where) const {
    diagnostic.notes.push_back({std::move(message), graph_.locate(where)});
}

void GrammarBuilder::report_defined_twice(std::string message, Extent where, Extent first) {
    note(error("defined-twice", std::move(message), where), "it was first defined here", first);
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

std::optional<TerminalId> GrammarBuilder::find_spelled(TerminalKind kind,
                                                       const std::string& spelling) const {
    const auto found = spellings_.find(
        {kind, any_case_ && kind == TerminalKind::literal ? fold_case(spelling) : spelling});
    return found == spellings_.end() ? std::nullopt : std::optional(found->second);
}

NodeId GrammarBuilder::not_followed_by(NodeId operand, std::string text, Extent where) {
    const NodeId guard = graph_.add_guard({.text = std::move(text)}, where);
    restrictions_.guards.push_back({guard, operand});
    return guard;
}

NodeId GrammarBuilder::followed_by(NodeId operand, std::string text, Extent where) {
    const NodeId guard = graph_.add_guard({.text = std::move(text), .is_positive = true}, where);
    restrictions_.guards.push_back({guard, operand});
    return guard;
}

// With a scanner both sides are one token, and `a - b` is `( !b a )`.
NodeId GrammarBuilder::but_not(NodeId whole, NodeId excepted, const std::string& whole_text,
                               const std::string& excepted_text) {
    const Extent where = graph_.nodes[whole].where.through(graph_.nodes[excepted].where);
    const Node& annotated = graph_.nodes[graph_.nodes[excepted].annotations ? excepted : whole];
    const auto annotations = annotated.is_bracket() ? nullptr : annotated.annotations;
    if (!graph_.scannerless) {
        if (!graph_.nodes[whole].is_bracket()) graph_.nodes[whole].annotations = annotations;
        restrictions_.single_tokens.push_back(whole);
        const NodeId guard =
            not_followed_by(excepted, "!" + excepted_text, graph_.nodes[excepted].where);
        return graph_.add_node(NodeKind::choice,
                               {graph_.add_node(NodeKind::sequence, {guard, whole}, where)}, where);
    }
    const std::string text = whole_text + " - " + excepted_text;
    const TerminalId terminal = graph_.terminals.add(
        {.name = printable(text), .kind = TerminalKind::regex, .spelling = text, .where = where});
    restrictions_.differences.push_back({terminal, whole, excepted});
    return graph_.add_node({.kind = NodeKind::terminal,
                            .where = where,
                            .terminal = terminal,
                            .annotations = annotations});
}

std::optional<GrammarGraph> GrammarBuilder::finish() {
    if (graph_.rules.empty() && !has_errors(diagnostics_)) {
        error("no-rules", "the grammar has no rule; write one such as  name ::= 'a' 'b' .", {});
    }
    if (!has_errors(diagnostics_)) complete_graph();
    std::ranges::stable_sort(diagnostics_, {}, [](const Diagnostic& diagnostic) {
        const Location& at = diagnostic.location;
        return std::tie(at.file, at.line, at.column);
    });
    if (has_errors(diagnostics_)) return std::nullopt;
    return std::move(graph_);
}

void GrammarBuilder::complete_graph() {
    for (const RuleId rule : graph_.rules.ids()) {
        const NodeList& alternates = alternates_[rule];
        const Extent where = alternates.empty() ? graph_.rules[rule].where
                                                : graph_.nodes[alternates.front()].where.through(
                                                      graph_.nodes[alternates.back()].where);
        graph_.set_body(rule, alternates, where);
    }
    inline_fragments(*this);
    check_back_references(*this);
    resolve_restrictions(restrictions_, *this);
    if (graph_.modes.empty()) graph_.modes.push_back({"main", graph_.usual_scan_rules()});
    graph_.number_tokens();
}

}  // namespace grd
