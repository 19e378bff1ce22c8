#include "notation/bnf/writer.hpp"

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

std::string write_repeat(const GrammarGraph& graph, NodeId id) {
    const Node& repeat = graph.nodes[id];
    const std::string body = write_alternates(graph, id);
    const auto separator = repeat.separator();
    if (!separator && repeat.min == 0 && repeat.max == 1) return "[ " + body + " ]";
    if (!separator && repeat.min == 0 && repeat.max == unbounded) return "{ " + body + " }";
    if (!separator && repeat.min == 1 && repeat.max == unbounded) return "< " + body + " >";
    return fmt::format("( {} ){}@{}{}", body, repeat.min, repeat.max == unbounded ? 0 : repeat.max,
                       separator ? write_node(graph, *separator) : "#");
}

}  // namespace

const std::string& shown_name(const GrammarGraph& graph, RuleId rule) {
    const auto terminal = graph.rules[rule].spells;
    return terminal ? graph.terminals[*terminal].name : graph.rules[rule].name;
}

std::string write_items(const GrammarGraph& graph, NodeId sequence, std::size_t first) {
    const NodeList& items = graph.nodes[sequence].children;
    std::vector<std::string> parts;
    for (std::size_t i = first; i < items.size(); ++i) {
        if (graph.nodes[items[i]].kind != NodeKind::action)
            parts.push_back(write_node(graph, items[i]));
    }
    return joined(parts, " ");
}

std::string write_node(const GrammarGraph& graph, NodeId id) {
    const Node& node = graph.nodes[id];
    switch (node.kind) {
        case NodeKind::terminal: return graph.terminals[node.terminal].name;
        case NodeKind::call: return shown_name(graph, node.callee);
        case NodeKind::choice: return "( " + write_alternates(graph, id) + " )";
        case NodeKind::repeat: return write_repeat(graph, id);
        case NodeKind::sequence:
        case NodeKind::action: break;
    }
    const std::string items = write_items(graph, id, 0);
    return items.empty() ? "#" : items;
}

}  // namespace grd::bnf
