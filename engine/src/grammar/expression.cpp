#include "grammar/expression.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <utility>

namespace grd {

Expression Expression::named(std::string name, Extent where) {
    return {.kind = Kind::name, .where = where, .text = std::move(name)};
}

Expression Expression::literal(std::string text, Extent where, bool any_case) {
    if (text.empty()) return {.where = where};
    return {.kind = Kind::literal, .where = where, .text = std::move(text), .any_case = any_case};
}

Expression Expression::one_of(CodePointSet characters, Extent where) {
    return {.kind = Kind::characters, .where = where, .characters = std::move(characters)};
}

Expression Expression::repeated(Expression body, std::uint32_t min, std::uint32_t max,
                                Extent where) {
    if (max == 0 || body.is_empty()) return {.where = where};
    if (min == 1 && max == 1) return body;
    Expression repeat{.kind = Kind::repeat, .where = where, .min = min, .max = max};
    repeat.parts.push_back(std::move(body));
    return repeat;
}

Expression Expression::of(Kind kind, Expression first, Expression second) {
    Expression both{.kind = kind, .where = first.where.through(second.where)};
    both.parts.push_back(std::move(first));
    both.parts.push_back(std::move(second));
    return both;
}

Expression Expression::bracket(Expressions alternates, std::uint32_t min, std::uint32_t max) {
    Expression made{.kind = Kind::repeat, .min = min, .max = max};
    made.parts.push_back({.kind = Kind::choice, .parts = std::move(alternates)});
    return made;
}

bool Expression::has_semantics() const {
    const Annotations& own = annotations_of(*this);
    return own.action || !own.attribute.empty() || !own.arguments.empty() ||
           std::ranges::any_of(parts, &Expression::has_semantics);
}

void Expression::for_each(const std::function<void(const Expression&)>& visit) const {
    for (const Expression& part : parts) part.for_each(visit);
    visit(*this);
}

void Expression::change_each(const std::function<void(Expression&)>& change) {
    for (Expression& part : parts) part.change_each(change);
    change(*this);
}

void Expression::add_names_to(std::set<std::string>& names) const {
    if (kind == Kind::name) names.insert(text);
    for (const Expression& part : parts) part.add_names_to(names);
}

Expression expression_of(const GrammarGraph& graph, NodeId id,
                         const std::function<bool(NodeId)>& keeps) {
    using Kind = Expression::Kind;
    const Node& node = graph.nodes[id];
    Expression copy{.terminal = node.terminal, .callee = node.callee};
    if (const Guard* guard = node.guard()) {
        copy = {.kind = Kind::guard, .text = guard->text};
    } else if (node.is_bracket()) {
        copy = Expression::bracket({}, node.min, node.max);
        for (const NodeId alternate : graph.alternates(id)) {
            if (!keeps || keeps(alternate))
                copy.alternates().push_back(expression_of(graph, alternate, keeps));
        }
        if (const auto separator = node.separator())
            copy.parts.push_back(expression_of(graph, *separator));
    } else if (node.kind == NodeKind::sequence) {
        for (const NodeId item : node.children)
            copy.parts.push_back(expression_of(graph, item, keeps));
        std::erase_if(copy.parts, [](const Expression& item) {
            return item.is_bracket() && item.alternates().empty();
        });
    } else if (node.kind == NodeKind::action) {
        copy.kind = Kind::action;
    } else if (node.terminal != no_id<TerminalId>) {
        copy.kind = Kind::terminal;
        copy.text = graph.terminals[node.terminal].name;
    } else {
        copy.kind = Kind::call;
        const Rule& callee = graph.rules[node.callee];
        copy.text = callee.is_instance() ? callee.call : graph.shown_name(node.callee);
    }
    copy.annotations = node.annotations;
    copy.is_permutation = node.is_permutation;
    copy.occurs = node.occurs;
    return copy;
}

}  // namespace grd
