#include "tools/generate/attributes.hpp"

#include <fmt/core.h>

#include "text/encoding.hpp"
#include "tools/generate/cpp_words.hpp"

namespace grd {

ContentMarks content_marks(const GrammarGraph& graph, const Terminal& terminal,
                           const Delimiters& delimiters) {
    const bool doubles = delimiters.form == Delimiters::Form::string &&
                         (delimiters.escape.empty() || delimiters.escape == delimiters.closer);
    const auto in_input = [&](const std::string& text) {
        return graph.has_directive("BYTES") ? encode(text, {bytes_encoding}) : text;
    };
    return {in_input(terminal.spelling), in_input(delimiters.closer),
            in_input(doubles ? delimiters.closer : ""), in_input(doubles ? "" : delimiters.escape)};
}

TokenValue value_of(const GrammarGraph& graph, TerminalId id, const std::string& variable) {
    const Terminal& terminal = graph.terminals[id];
    if (terminal.delimiters) {
        const ContentMarks marks = content_marks(graph, terminal, *terminal.delimiters);
        return {"std::string",
                fmt::format("detail_::content_of(in_.last_text(), {}, {}, {}, {})",
                            marks.opener.size(), marks.closer.size(), cpp_std_string(marks.doubled),
                            cpp_std_string(marks.escape))};
    }
    const auto number = [&](const std::string& type, std::string_view function) {
        return TokenValue{type,
                          fmt::format("detail_::{}<{}>(in_)", function,
                                      variable.empty() ? type : "decltype(" + variable + ")")};
    };
    if (terminal.declaration == "INTEGER") return number("long long", "integer_value");
    if (terminal.declaration == "REAL") return number("double", "real_value");
    const bool is_lowered = terminal.declaration == "ID" && graph.has_directive("CASE_INSENSITIVE");
    return {"std::string",
            is_lowered ? "detail_::lowered(in_.last_text())" : "std::string(in_.last_text())"};
}

Variables::Variables(const CodegenPlan& plan, NodeId alternate) : plan_(plan) {
    const GrammarGraph& graph = plan.graph;
    const Rule& rule = graph.rules[graph.nodes[alternate].owner];
    std::set<std::string> in_scope;
    if (!rule.result_type.empty()) in_scope.insert("result");
    for (const Parameter& parameter : rule.parameters) in_scope.insert(parameter.name);
    visit(alternate, in_scope);

    std::set<std::string> hoisted;
    const auto hoists = [&](NodeId item) {
        const std::string& name = plan.bindings.variable(item);
        if (!mentioned_outside_.contains(name)) return false;
        if (hoisted.insert(name).second) hoisted_.push_back(item);
        return true;
    };
    std::erase_if(declaring_, hoists);

    // Precedence may have split the written alternate, and left a binding in another part of it.
    const NodeId origin = graph.nodes[alternate].origin;
    NodeList pending;
    for (const NodeId part :
         graph.alternates(graph.rules[graph.unvaried(graph.nodes[alternate].owner)].body)) {
        if (origin != no_id<NodeId> && graph.nodes[part].origin == origin) pending.push_back(part);
    }
    while (!pending.empty()) {
        const Node& node = graph.nodes[pending.back()];
        hoists(pending.back());
        pending.pop_back();
        pending.insert(pending.end(), node.children.begin(), node.children.end());
    }
}

void Variables::visit(NodeId id, std::set<std::string>& in_scope) {
    const Node& node = plan_.graph.nodes[id];

    for (const std::string& name : identifiers_in(code_of(plan_.graph, node))) {
        if (!in_scope.contains(name)) mentioned_outside_.insert(name);
    }
    const std::string& variable = plan_.bindings.variable(id);
    if (!variable.empty() && in_scope.insert(variable).second) declaring_.insert(id);
    if (!node.is_bracket()) {
        for (const NodeId item : node.children) visit(item, in_scope);
        return;
    }
    for (const NodeId alternate : plan_.alternates(id)) {
        std::set<std::string> inner = in_scope;
        visit(alternate, inner);
    }
}

}  // namespace grd
