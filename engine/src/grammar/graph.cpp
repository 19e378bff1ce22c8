#include "grammar/graph.hpp"

#include "text/limits.hpp"

namespace grd {

NodeId GrammarGraph::add_node(Node node) {
    const NodeId id = nodes.add(std::move(node));
    for (const NodeId child : nodes[id].children) nodes[child].parent = id;
    return id;
}

NodeId GrammarGraph::add_node(NodeKind kind, NodeList children, Extent where) {
    return add_node({.kind = kind, .where = where, .children = std::move(children)});
}

void GrammarGraph::set_body(RuleId rule, NodeList alternates, Extent where) {
    rules[rule].body = add_node(NodeKind::choice, std::move(alternates), where);
    std::vector<NodeId> pending{rules[rule].body};
    while (!pending.empty()) {
        Node& node = nodes[pending.back()];
        pending.pop_back();
        node.owner = rule;
        pending.insert(pending.end(), node.children.begin(), node.children.end());
    }
}

TokenId GrammarGraph::add_token(std::string name) {
    if (token_names.size() >= max_token_kinds) {
        exceed_fixed_limit("the number of different tokens", max_token_kinds);
    }
    return token_names.add(std::move(name));
}

void GrammarGraph::number_tokens() {
    token_names.clear();
    add_token("$");
    for (Terminal& terminal : terminals) {
        terminal.tokens.clear();
        if (!terminal.skipped) terminal.tokens.push_back(add_token(terminal.name));
    }
}

const NodeList& GrammarGraph::alternates(NodeId bracket) const {
    const Node& node = nodes[bracket];
    return node.kind == NodeKind::repeat ? nodes[node.children[0]].children : node.children;
}

std::optional<RuleId> GrammarGraph::find_rule(std::string_view name) const {
    for (const RuleId rule : rules.ids()) {
        if (rules[rule].name == name && !rules[rule].spells) return rule;
    }
    return std::nullopt;
}

bool GrammarGraph::has_directive(std::string_view name) const {
    return std::ranges::find(directives, name, &Directive::name) != directives.end();
}

std::vector<TerminalId> GrammarGraph::terminals_by_precedence() const {
    std::vector<TerminalId> order;
    for (const TerminalId terminal : terminals.ids()) order.push_back(terminal);
    std::ranges::stable_sort(order, {},
                             [&](TerminalId terminal) { return terminals[terminal].kind; });
    return order;
}

bool GrammarGraph::only_declares_comments(RuleId rule) const {
    bool has_comment = false;
    for (std::vector<NodeId> pending{rules[rule].body}; !pending.empty();) {
        const Node& node = nodes[pending.back()];
        pending.pop_back();
        if (node.kind == NodeKind::call) return false;
        if (node.kind == NodeKind::terminal && !terminals[node.terminal].skipped) return false;
        has_comment |= node.kind == NodeKind::terminal;
        pending.insert(pending.end(), node.children.begin(), node.children.end());
    }
    return has_comment;
}

std::optional<NodeId> GrammarGraph::leading_self_call(NodeId alternate) const {
    const Node& sequence = nodes[alternate];
    if (sequence.kind != NodeKind::sequence || sequence.parent != rules[sequence.owner].body)
        return std::nullopt;
    for (const NodeId item : sequence.children) {
        if (nodes[item].kind == NodeKind::action) continue;
        if (nodes[item].callee == sequence.owner) return item;
        break;
    }
    return std::nullopt;
}

}  // namespace grd
