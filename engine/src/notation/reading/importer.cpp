#include "notation/reading/importer.hpp"

#include <fmt/format.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {

CodePointSet in_both_cases(char32_t first, char32_t last) {
    const auto lower = [](char32_t code) {
        return static_cast<char32_t>(u_tolower(static_cast<UChar32>(code)));
    };
    const auto upper = [](char32_t code) {
        return static_cast<char32_t>(u_toupper(static_cast<UChar32>(code)));
    };
    CodePointSet set(first, last);
    const bool is_mixed = (lower(first) == first) != (lower(last) == last);
    if (is_mixed || lower(last) < lower(first) ||
        lower(last) - lower(first) != upper(last) - upper(first))
        return set;
    set.add({lower(first), lower(last)});
    set.add({upper(first), upper(last)});
    return set;
}

bool has_other_case(char32_t code) {
    return in_both_cases(code, code) != CodePointSet(code, code);
}

void give_field(Expression& item, const std::string& name) {
    if (!name.empty()) annotate(item, [&](Annotations& own) { own.field = name; });
}

void Importer::declare_fragment(const Production& production) {
    if (fragments_.try_emplace(production.name, size32(graph_.fragments)).second)
        graph_.fragments.push_back(
            {production.name, {.kind = Pattern::Kind::choice}, production.where});
}

void Importer::define_fragment(const Production& production) {
    Pattern pattern = pattern_of(production.body);
    std::vector<Pattern>& options = graph_.fragments[fragments_.at(production.name)].pattern.parts;
    std::ranges::move(pattern.parts, std::back_inserter(options));
}

NodeList Importer::define_rule(const Production& production) {
    const RuleId rule = builder_.declare_rule(production.name, production.where);
    is_excused_ = excused_rules_.contains(production.name);
    NodeList alternates = alternates_of(production.body);
    builder_.add_alternates(rule, alternates);
    graph_.rules[rule].definitions.push_back(production.definition);
    return alternates;
}

Pattern Importer::pattern_of(const Expression& expression) {
    using enum Expression::Kind;
    Pattern pattern{.kind = expression.kind == choice ? Pattern::Kind::choice
                                                      : Pattern::Kind::sequence};
    for (const Expression& part : expression.parts) pattern.parts.push_back(pattern_of(part));
    switch (expression.kind) {
        case repeat:
            pattern =
                Pattern::repeated(std::move(pattern.parts[0]), expression.min, expression.max);
            pattern.lazy = expression.is_lazy;
            break;
        case difference:
            return Pattern::without(std::move(pattern.parts[0]), std::move(pattern.parts[1]));
        case characters: return Pattern::one_of(expression.characters);
        case end: return Pattern::one_of({end_of_text, end_of_text});
        case literal:
            for (const char32_t code : to_code_points(expression.text))
                pattern.parts.push_back(Pattern::one_of(
                    expression.any_case ? in_both_cases(code, code) : CodePointSet(code, code)));
            break;
        case name:
        case prose:
            if (const auto found = fragments_.find(expression.text); found != fragments_.end())
                return {.kind = Pattern::Kind::reference, .fragment = found->second};
            report_undefined(expression);
            break;
        default: break;
    }
    return pattern;
}

NodeId Importer::node_for(TerminalId terminal, Extent where) {
    return graph_.add_node({.kind = NodeKind::terminal, .where = where, .terminal = terminal});
}

TerminalId Importer::terminal_for(const Expression& expression) {
    if (expression.kind == Expression::Kind::literal &&
        (!expression.any_case ||
         std::ranges::none_of(to_code_points(expression.text), has_other_case)))
        return builder_.literal(expression.text, expression.where);
    const std::string text(graph_.text(expression.where));
    const auto known = builder_.find_spelled(TerminalKind::regex, text);
    return known ? *known
                 : builder_.pattern(TerminalKind::regex, text, pattern_of(expression),
                                    expression.where);
}

void Importer::skip_spaces() {
    CodePointSet spaces('\t', '\r');
    spaces.add({' ', ' '});
    const TerminalId space =
        builder_.pattern(TerminalKind::default_space, "/\\s/", Pattern::one_of(spaces), {});
    graph_.terminals[space].skipped = true;
}

NodeList Importer::alternates_of(const Expression& expression) {
    NodeList alternates;
    for (const Expression& alternate : expression.kind == Expression::Kind::choice
                                           ? std::span(expression.parts)
                                           : std::span(&expression, 1)) {
        NodeList items;
        add_items(alternate, items);
        alternates.push_back(
            graph_.add_node(NodeKind::sequence, std::move(items), alternate.where));
        if (const std::string& label = annotations_of(alternate).label; !label.empty())
            graph_.annotate(alternates.back(), [&](Annotations& own) { own.label = label; });
    }
    return alternates;
}

void Importer::add_items(const Expression& expression, NodeList& items) {
    if (expression.kind != Expression::Kind::sequence) {
        items.push_back(item_for(expression));
        if (const std::string& field = annotations_of(expression).field; !field.empty())
            graph_.annotate(items.back(), [&](Annotations& own) { own.field = field; });
        return;
    }
    for (const Expression& part : expression.parts) add_items(part, items);
}

NodeId Importer::item_for(const Expression& expression) {
    using enum Expression::Kind;
    const Extent where = expression.where;
    const std::vector<Expression>& parts = expression.parts;
    if (const auto special = special_ ? special_(expression) : std::nullopt) return *special;
    switch (expression.kind) {
        case repeat: {
            NodeList children{
                graph_.add_node(NodeKind::choice, alternates_of(parts[0]), parts[0].where)};
            for (const Expression& separator : expression.separator())
                children.push_back(item_for(separator));
            return graph_.add_node({.kind = NodeKind::repeat,
                                    .where = where,
                                    .children = std::move(children),
                                    .min = expression.min,
                                    .max = expression.max,
                                    .is_lazy = expression.is_lazy});
        }
        case difference: {
            const NodeId whole = item_for(parts[0]);
            return builder_.but_not(whole, item_for(parts[1]),
                                    std::string(graph_.text(parts[0].where)),
                                    std::string(graph_.text(parts[1].where)));
        }
        case name:
            if (const auto rule = builder_.find_rule(expression.text))
                return graph_.add_node({.kind = NodeKind::call, .where = where, .callee = *rule});
            if (const auto terminal = builder_.find_terminal(expression.text))
                return node_for(*terminal, where);
            return unknown(expression);
        case prose: return unknown(expression);
        case end: return graph_.add_guard({.text = "$", .needs_end = true}, where);
        case literal:
        case characters: return node_for(terminal_for(expression), where);
        default: break;
    }
    return graph_.add_node(NodeKind::choice, alternates_of(expression), where);
}

NodeId Importer::unknown(const Expression& expression) {
    if (!is_excused_) report_undefined(expression);
    return node_for(
        builder_.pattern(TerminalKind::regex, std::string(graph_.text(expression.where)),
                         Pattern::one_of({}), expression.where),
        expression.where);
}

void Importer::report_undefined(const Expression& name) {
    if (!reported_.insert(name.text).second) return;
    if (name.kind == Expression::Kind::prose) {
        builder_.error(
            "unsupported",
            graph_.notation == Notation::w3c
                ? "this is defined in another document; copy its rule here"
                : "this is described in words, which cannot be run; write a rule in its place",
            name.where);
        return;
    }
    std::vector<std::string> known = builder_.names();
    for (const auto& [fragment, number] : fragments_) known.push_back(fragment);
    std::string message = fmt::format("'{}' is not defined", name.text);
    if (const auto near = near_spelling(name.text, known))
        message += fmt::format("; did you mean '{}'?", *near);
    if (builder_.find_rule(name.text))
        message = fmt::format("'{}' is a rule, so it cannot be part of a token", name.text);
    builder_.error("undefined-name", std::move(message), name.where);
}

void Importer::excuse_unreachable(const std::vector<Production>& productions,
                                  const std::string& start) {
    if (productions.empty()) return;
    std::map<std::string, std::set<std::string>> callees;
    for (const Production& production : productions) {
        production.body.add_names_to(callees[production.name]);
        excused_rules_.insert(production.name);
    }
    const auto first = start.empty() ? std::nullopt : graph_.find_rule(start);
    for (std::vector pending{first ? graph_.rules[*first].name : productions.front().name};
         !pending.empty();) {
        const std::string name = std::move(pending.back());
        pending.pop_back();
        if (excused_rules_.erase(name) > 0)
            pending.insert(pending.end(), callees[name].begin(), callees[name].end());
    }
}

}  // namespace grd
