#include "tools/transform/grammar_edit.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"

namespace grd {

Expression concatenated(std::span<const Expression> first, std::span<const Expression> second) {
    Expression both = Expression::sequence({first.begin(), first.end()});
    both.parts.insert(both.parts.end(), second.begin(), second.end());
    return both;
}

// Inner brackets come first, and so have the first say.
void move_fields_to_items(Expression& expression) {
    expression.change_each([](Expression& bracket) {
        const std::string field = annotations_of(bracket).field;
        if (!bracket.is_bracket() || field.empty()) return;
        annotate(bracket, [](Annotations& own) { own.field.clear(); });
        std::set<const Expression*> separators;
        bracket.for_each([&](const Expression& inner) {
            if (inner.is_bracket() && !inner.separator().empty())
                separators.insert(inner.separator().data());
        });
        bracket.change_each([&](Expression& item) {
            const bool is_child =
                item.kind == Expression::Kind::terminal || item.kind == Expression::Kind::call;
            if (is_child && annotations_of(item).field.empty() && !separators.contains(&item))
                annotate(item, [&](Annotations& own) { own.field = field; });
        });
    });
}

Expression without_fields(Expression expression) {
    expression.change_each([](Expression& part) {
        if (!annotations_of(part).field.empty())
            annotate(part, [](Annotations& own) { own.field = own.attribute; });
    });
    return expression;
}

Extent fullest_header(const Rule& rule) {
    return std::ranges::max(
               rule.definitions, {},
               [](const Definition& d) { return d.header.span.end - d.header.span.begin; })
        .header;
}

GrammarEdit::GrammarEdit(const GrammarGraph& grammar, const GrammarSets& grammar_sets,
                         bool productive_only)
    : graph(grammar), sets(grammar_sets) {
    for (const RuleId id : graph.rules.ids()) {
        const Rule& rule = graph.rules[id];
        bool has_lost = false;
        Expression body = expression_of(graph, rule.body, [&](NodeId alternate) {
            const bool is_kept = !productive_only || sets.productive(alternate);
            has_lost |= !is_kept;
            return is_kept;
        });
        rules.add({{rule.name}, sets.nullable(rule.body), EditedRule::Fate::untouched, "", id});
        rules[id].alternates() = std::move(body.alternates());
        if (has_lost && is_written(id)) rules[id].fate = EditedRule::Fate::rewritten;
        names.reserve(rule.name);
    }
    // After a bracket, the name of a rule would not be read as a field.
    for (const Node& node : graph.nodes) {
        if (node.is_bracket() && !annotations_of(node).field.empty())
            names.reserve(annotations_of(node).field);
    }
    for (const Terminal& terminal : graph.terminals) {
        for (const std::string& name : terminal.names) names.reserve(name);
    }
}

RuleId GrammarEdit::add_rule(RuleId beside, std::string_view suffix, bool nullable) {
    const RuleId home = is_written(rules[beside].home) ? rules[beside].home : graph.start;
    const std::string stem = is_written(rules[beside].home) ? rules[home].name : "token";
    // Where trees are shaped, it makes no node.
    return rules.add({{names.like(stem + "_" + std::string(suffix))},
                      nullable,
                      EditedRule::Fate::added,
                      graph.tree_form == TreeForm::derivation ? " ::=" : "^ ::=",
                      home});
}

void GrammarEdit::rewrite(RuleId rule, Expressions alternates) {
    rules[rule].alternates() = std::move(alternates);
    if (rules[rule].fate == EditedRule::Fate::untouched)
        rules[rule].fate = EditedRule::Fate::rewritten;
}

Expression GrammarEdit::call_without_semantics(RuleId rule) const {
    Expression call = Expression::call(rule);
    annotate(call, [&](Annotations& annotations) {
        annotations.arguments.assign(graph.rules[rule].parameters.size(), "0");
    });
    return call;
}

bool GrammarEdit::nullable(const Expression& expression) const {
    using enum Expression::Kind;
    const auto is_nullable = [&](const Expression& part) { return nullable(part); };
    if (expression.callee != no_id<RuleId>) return rules[expression.callee].nullable;
    switch (expression.kind) {
        case sequence: return std::ranges::all_of(expression.parts, is_nullable);
        case choice: return std::ranges::any_of(expression.parts, is_nullable);
        case repeat:
            return expression.min == 0 ||
                   ((expression.min == 1 || expression.separator().empty()) &&
                    nullable(expression.parts[0]));
        default: return expression.kind != terminal;
    }
}

Expression GrammarEdit::renamed(Expression expression) const {
    expression.change_each([&](Expression& part) {
        if (part.kind == Expression::Kind::call) part.text = rules[part.callee].name;
        if (part.kind == Expression::Kind::terminal) {
            const auto given = token_names.find(part.terminal);
            part.text = given == token_names.end()
                            ? bnf::write_terminal(graph.terminals[part.terminal])
                            : given->second;
        }
        // The notation takes only a literal as a separator, even if it has a name.
        if (part.is_bracket() && !part.separator().empty())
            part.parts[1].text = in_quotes(graph.terminals[part.parts[1].terminal].spelling);
    });
    return expression;
}

std::string GrammarEdit::text_of(const Expression& expression) const {
    return bnf::print(renamed(expression));
}

}  // namespace grd
