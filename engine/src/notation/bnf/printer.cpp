#include "notation/bnf/printer.hpp"

#include <fmt/core.h>

#include "text/wording.hpp"

namespace grd::bnf {
namespace {

std::string write_alternates(const GrammarGraph& graph, NodeId bracket) {
    std::vector<std::string> alternates;
    for (const NodeId alternate : graph.alternates(bracket)) {
        alternates.push_back(write_node(graph, alternate));
    }
    return joined(alternates, " | ");
}

}  // namespace

std::string write_bracket(const std::string& body, std::uint32_t min, std::uint32_t max,
                          const std::string& separator) {
    if (separator.empty() && min <= 1 && max == 1)
        return min == 0 ? "[ " + body + " ]" : "( " + body + " )";
    if (separator.empty() && min <= 1 && max == unbounded)
        return min == 0 ? "{ " + body + " }" : "< " + body + " >";
    return fmt::format("( {} ){}@{}{}", body, min, max == unbounded ? 0 : max,
                       separator.empty() ? "#" : separator);
}

std::string write_terminal(const Terminal& terminal) {
    if (!terminal.names.empty()) return terminal.names.front();
    if (!terminal.declaration.empty()) return terminal.declaration;
    if (terminal.kind != TerminalKind::literal) return terminal.spelling;
    if (!terminal.spelling.empty()) return in_quotes(terminal.spelling);
    // A class of characters from a hidden rule. As a regex, it is safe from CASE_INSENSITIVE.
    return "/" + terminal.pattern.characters.as_class() + "/";
}

const std::string& shown_name(const GrammarGraph& graph, RuleId rule) {
    const auto terminal = graph.rules[rule].spells;
    return terminal ? graph.terminals[*terminal].name : graph.rules[rule].name;
}

std::string write_items(const GrammarGraph& graph, NodeId sequence, std::size_t first,
                        std::size_t most) {
    const NodeList& items = graph.nodes[sequence].children;
    std::vector<std::string> parts;
    for (std::size_t i = first; i < items.size() && parts.size() < most; ++i) {
        if (graph.nodes[items[i]].kind != NodeKind::action)
            parts.push_back(write_node(graph, items[i]));
    }
    return joined(parts, " ");
}

std::string write_node(const GrammarGraph& graph, NodeId id) {
    const Node& node = graph.nodes[id];
    if (node.guard() != nullptr) return node.guard()->text;
    switch (node.kind) {
        case NodeKind::terminal: return graph.terminals[node.terminal].name;
        case NodeKind::call: return shown_name(graph, node.callee);
        case NodeKind::choice:
        case NodeKind::repeat:
            return write_bracket(write_alternates(graph, id), node.min, node.max,
                                 node.separator() ? write_node(graph, node.children[1]) : "");
        case NodeKind::sequence:
        case NodeKind::action: break;
    }
    const std::string items = write_items(graph, id, 0);
    return items.empty() ? "#" : items;
}

}  // namespace grd::bnf
