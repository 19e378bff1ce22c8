#include "traces/labels.hpp"

#include <algorithm>
#include <vector>

#include "notation/bnf/printer.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

constexpr std::size_t longest_trace_label = 60;

// Each line end, with the blanks around it, becomes one space.
std::string joined_lines(std::string_view text) {
    std::string line;
    for (std::size_t end = 0; (end = text.find_first_of("\r\n")) != std::string_view::npos;) {
        line += text.substr(0, text.find_last_not_of(" \t\r\n", end) + 1);
        line += ' ';
        text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n", end), text.size()));
    }
    return line += text;
}

}  // namespace

Trace::Node TraceLabels::node_for(const Event& event) {
    using Kind = Trace::Kind;
    Trace::Node node{.label = label_for(event),
                     .at = event.at,
                     .where = extent_of(event),
                     .site = event.node,
                     .rule = event.rule,
                     .is_call = event.kind == Event::Kind::call};
    const bool is_rule = event.rule != no_id<RuleId>;
    if (event.kind == Event::Kind::terminal || (is_rule && graph_.rules[event.rule].spells)) {
        node.kind = Kind::token;
    } else if (event.kind == Event::Kind::call || event.kind == Event::Kind::reuse) {
        node.kind = is_rule ? Kind::rule : Kind::alternate;
        if (event.kind == Event::Kind::reuse) node.kind = Kind::reuse;
        node.ends.emplace();
    } else {
        node.kind = event.kind == Event::Kind::alternate ? Kind::alternate : Kind::continuation;
    }
    return node;
}

// A continuation is the items that are left, or else the one that it follows.
Extent TraceLabels::extent_of(const Event& event) const {
    if (event.rule != no_id<RuleId>) {
        const Rule& rule = graph_.rules[event.rule];
        return rule.spells ? graph_.terminals[*rule.spells].where : rule.where;
    }
    const Node& node = graph_.nodes[event.node];
    if (event.kind != Event::Kind::continuation) return node.where;
    const NodeList& items = graph_.nodes[node.parent].children;
    const auto next = std::ranges::find(items, event.node) + 1;
    return next >= items.end()
               ? node.where
               : graph_.nodes[*next].where.through(graph_.nodes[items.back()].where);
}

std::string TraceLabels::item_text(NodeId item) const {
    const Node& node = graph_.nodes[item];
    const bool has_own_text = as_written_ && node.is_bracket() && node.guard() == nullptr &&
                              node.where.span.end > node.where.span.begin;
    return has_own_text ? joined_lines(graph_.text(node.where)) : bnf::write_node(graph_, item);
}

std::string TraceLabels::items_text(NodeId sequence, std::size_t first) const {
    const NodeList& items = graph_.nodes[sequence].children;
    std::vector<std::string> parts;
    for (std::size_t i = first; i < items.size() && parts.size() < longest_trace_label; ++i) {
        if (graph_.nodes[items[i]].kind != NodeKind::action) parts.push_back(item_text(items[i]));
    }
    return joined(parts, " ");
}

const std::string& TraceLabels::label_for(const Event& event) {
    if (event.rule != no_id<RuleId>) return graph_.shown_name(event.rule);
    const Node& node = graph_.nodes[event.node];
    if (event.kind == Event::Kind::terminal) return graph_.terminals[node.terminal].name;
    std::string& label = labels_[{event.kind, event.node}];
    if (!label.empty()) return label;
    if (event.kind == Event::Kind::continuation) {
        const NodeList& items = graph_.nodes[node.parent].children;
        const auto next = std::ranges::find(items, event.node) - items.begin() + 1;
        const std::string rest = items_text(node.parent, static_cast<std::size_t>(next));
        return label = rest.empty() ? "..." : "... " + clipped(rest, longest_trace_label);
    }
    if (event.kind != Event::Kind::alternate)
        return label = clipped(item_text(event.node), longest_trace_label);
    const Rule& owner = graph_.rules[node.owner];
    const std::string items = as_written_ ? items_text(event.node, 0) : "";
    return label = (node.parent == owner.body ? owner.name + " ::= " : "| ") +
                   clipped(items.empty() ? bnf::write_node(graph_, event.node) : items,
                           longest_trace_label);
}

}  // namespace grd
