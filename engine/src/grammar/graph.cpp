#include "grammar/graph.hpp"

#include <set>

#include "text/limits.hpp"
#include "text/wording.hpp"

namespace grd {

CodePointSet first_characters(const Pattern& pattern, const std::vector<Fragment>& fragments) {
    CodePointSet first;
    std::set<std::uint32_t> seen;
    for (std::vector pending{&pattern}; !pending.empty();) {
        const Pattern& next = *pending.back();
        pending.pop_back();
        first.add(next.characters);
        if (next.kind == Pattern::Kind::reference && seen.insert(next.fragment).second)
            pending.push_back(&fragments[next.fragment].pattern);
        for (const Pattern& part : next.parts) {
            pending.push_back(&part);
            // Whether a fragment can be empty is not looked into.
            if (next.kind == Pattern::Kind::sequence && !part.matches_empty() &&
                !part.has_reference())
                break;
        }
    }
    return first;
}

NodeId GrammarGraph::add_guard(Guard guard, Extent where) {
    return add_node(
        {.kind = NodeKind::choice,
         .where = where,
         .children = {add_node(NodeKind::sequence, {}, where)},
         .annotations = std::make_shared<Annotations>(Annotations{.guard = std::move(guard)})});
}

void GrammarGraph::drop_loose_nodes() {
    IdVector<NodeId, NodeId> renumbered;
    for (Node& node : std::exchange(nodes, {})) {
        for (NodeId& child : node.children) child = renumbered[child];
        renumbered.add(node.owner == no_id<RuleId> ? no_id<NodeId> : add_node(std::move(node)));
    }
    for (Rule& rule : rules) rule.body = renumbered[rule.body];
}

bool GrammarGraph::has_guards() const {
    return std::ranges::any_of(nodes, [](const Node& node) { return node.guard() != nullptr; });
}

bool GrammarGraph::has_permutations() const {
    return std::ranges::any_of(nodes, &Node::is_permutation);
}

bool GrammarGraph::has_templates() const {
    return !unused_templates.empty() || std::ranges::any_of(rules, &Rule::is_instance);
}

bool GrammarGraph::has_longest() const {
    return std::ranges::any_of(rules, [](const Rule& rule) { return rule.longest.has_value(); });
}

std::vector<NodeForm> GrammarGraph::node_forms() const {
    std::vector<NodeForm> forms;
    if (std::ranges::all_of(rules, [](const Rule& rule) { return rule.form == NodeForm::kept; }))
        return forms;
    forms.reserve(rules.size());
    for (const Rule& rule : rules) forms.push_back(rule.form);
    return forms;
}

std::optional<NodeId> GrammarGraph::enclosing_alternate(NodeId node) const {
    const NodeId body = rules[nodes[node].owner].body;
    if (node == body) return std::nullopt;
    while (nodes[node].parent != body) node = nodes[node].parent;
    return node;
}

bool GrammarGraph::ends_its_rule(NodeId node) const {
    for (NodeId above = nodes[node].parent; above != no_id<NodeId>; above = nodes[above].parent) {
        const Node& parent = nodes[above];
        if (parent.max != 1) return false;
        for (auto item = parent.children.rbegin();
             parent.kind == NodeKind::sequence && *item != node; ++item) {
            if (nodes[*item].kind != NodeKind::action) return false;
        }
        node = above;
    }
    return true;
}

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
        if (!terminal.skipped)
            terminal.tokens.push_back(terminal.own_token = add_token(terminal.name));
    }
}

const NodeList& GrammarGraph::alternates(NodeId bracket) const {
    const Node& node = nodes[bracket];
    return node.kind == NodeKind::repeat ? nodes[node.children[0]].children : node.children;
}

std::optional<RuleId> GrammarGraph::find_rule(std::string_view name) const {
    const auto plain = [&](std::string_view written) {
        std::string text(written);
        if (notation == Notation::iso || notation == Notation::textbook)
            std::erase_if(text,
                          [](char c) { return c == ' ' || c == '_' || c == '<' || c == '>'; });
        return notation == Notation::abnf ? fold_case(printable(text)) : text;
    };
    for (const bool is_exact : {true, false}) {
        for (const RuleId rule : rules.ids()) {
            if (!rules[rule].is_hidden() &&
                (is_exact ? rules[rule].name == name : plain(rules[rule].name) == plain(name)))
                return rule;
        }
    }
    return std::nullopt;
}

bool GrammarGraph::has_directive(std::string_view name) const {
    return std::ranges::find(directives, name, &Directive::name) != directives.end();
}

std::vector<ScanRule> GrammarGraph::usual_scan_rules() const {
    std::vector<ScanRule> order;
    for (const TerminalId id : terminals.ids()) {
        if (!terminals[id].is_supplied)
            order.push_back({id, terminals[id].skipped ? std::nullopt : std::optional(id)});
    }
    std::ranges::stable_sort(order, {},
                             [&](const ScanRule& rule) { return terminals[rule.terminal].kind; });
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
