#include "tools/explain/quoting.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "notation/bnf/printer.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grd::explaining {
namespace {

constexpr std::size_t longest_quote = 36;

std::string on_one_line(std::string_view text) {
    std::string line;
    char quote = 0;
    for (const char byte : text) {
        const bool is_line_end = byte == '\n' || byte == '\r';
        if (is_line_end || byte == quote) {
            quote = 0;
        } else if (quote == 0 && (byte == '\'' || byte == '"')) {
            quote = byte;
        }
        if (!is_line_end && (quote != 0 || (byte != ' ' && byte != '\t'))) {
            line += byte;
        } else if (!line.empty() && line.back() != ' ') {
            line += ' ';
        }
    }
    if (line.ends_with(' ')) line.pop_back();
    return printable(line);
}

// Both cut between words where they can.
std::string head_of(const std::string& text, std::size_t most) {
    if (count_code_points(text) <= most) return text;
    const std::size_t space = text.rfind(' ', most - 4);
    return space == std::string::npos ? clipped(text, most) : text.substr(0, space) + " ...";
}

std::string tail_of(const std::string& text, std::size_t most) {
    if (count_code_points(text) <= most) return text;
    std::size_t begin = text.size() - most + 4;
    if (const std::size_t space = text.find(' ', begin - 1); space != std::string::npos)
        begin = space + 1;
    while (is_continuation_byte(text[begin])) ++begin;
    return "... " + text.substr(begin);
}

bool lies_in(Extent inner, Extent outer) {
    return inner.file == outer.file && inner.span.begin < inner.span.end &&
           inner.span.begin >= outer.span.begin && inner.span.end <= outer.span.end;
}

// The argument of a template stands elsewhere, so its mark goes by the item before it.
std::uint32_t offset_of_mark(const GrammarGraph& graph, NodeId node, Extent whole) {
    for (NodeId id = node; graph.nodes[id].parent != no_id<NodeId>; id = graph.nodes[id].parent) {
        const Node& own = graph.nodes[id];
        const bool is_end = id == node && own.kind == NodeKind::sequence;
        const NodeList& row = is_end ? own.children : graph.nodes[own.parent].children;
        if (!is_end && own.guard() == nullptr && lies_in(own.where, whole))
            return own.where.span.begin;
        if (is_end && lies_in(own.where, whole)) return own.where.span.end;
        for (auto before = std::ranges::find(row, id); before != row.begin();) {
            --before;
            const Extent where = graph.nodes[*before].where;
            if (graph.nodes[*before].guard() == nullptr && lies_in(where, whole))
                return where.span.end;
        }
    }
    return whole.span.begin;
}

}  // namespace

std::string quoted_terminal(const GrammarGraph& graph, TerminalId terminal) {
    const Terminal& own = graph.terminals[terminal];
    if (own.kind == TerminalKind::literal && own.names.empty() && !own.spelling.empty())
        return quoted_literal(graph, own.spelling);
    return clipped(own.name, longest_quote);
}

std::string quoted_node(const GrammarGraph& graph, NodeId node) {
    const Node& own = graph.nodes[node];
    if (own.kind == NodeKind::terminal) return quoted_terminal(graph, own.terminal);
    if (own.kind == NodeKind::call) {
        const Rule& callee = graph.rules[own.callee];
        return callee.spells ? quoted_terminal(graph, *callee.spells)
                             : clipped(callee.full_name(), longest_quote);
    }
    const std::string text = on_one_line(graph.text(own.where));
    return head_of(text.empty() ? bnf::write_node(graph, node) : text, longest_quote);
}

std::string quoted_token(const GrammarGraph& graph, TokenId kind, std::string_view text) {
    if (kind == end_of_input) return "the end of the input";
    if (kind == no_token(graph) && text.empty()) return "this indentation";
    const bool is_layout = graph.layout && kind != no_token(graph) &&
                           text.find_first_not_of(" \t\r\n") == std::string_view::npos;
    return text.empty() || is_layout ? graph.token_names[kind]
                                     : in_quotes(clipped(text, longest_quote));
}

std::string quoted_literal(const GrammarGraph& graph, std::string_view text) {
    const std::string quoted = in_quotes(text);
    const bool is_plain = quoted.size() == text.size() + 2 && text.find('"') == std::string::npos;
    return graph.notation == Notation::abnf && is_plain ? '"' + std::string(text) + '"' : quoted;
}

std::string quoted_repeat(const GrammarGraph& graph, const std::string& items, bool is_one_item,
                          bool is_loop) {
    const std::string group = is_one_item ? items : "( " + items + " )";
    if (graph.notation == Notation::antlr || graph.notation == Notation::w3c)
        return group + (is_loop ? "*" : "?");
    if (graph.notation == Notation::yacc || graph.notation == Notation::textbook)
        return (is_loop ? "any number of " : "an optional ") + group;
    if (!is_loop) return "[ " + items + " ]";
    return graph.notation == Notation::abnf ? "*" + group : "{ " + items + " }";
}

MarkedAlternate marked_at(const GrammarGraph& graph, NodeId node) {
    constexpr std::size_t longest = 64;
    const Rule& rule = graph.rules[graph.nodes[node].owner];
    const NodeId alternate = graph.enclosing_alternate(node).value_or(node);
    const Extent whole = graph.nodes[alternate].where;
    const std::uint32_t mark = offset_of_mark(graph, node, whole);
    const Extent where = graph.nodes[node].where;
    const std::string before = on_one_line(graph.text({whole.file, {whole.span.begin, mark}}));
    const std::string after = on_one_line(graph.text({whole.file, {mark, whole.span.end}}));
    const auto room_beside = [&](const std::string& other) {
        return longest - std::min(count_code_points(other), longest / 2);
    };
    return {rule.name, whole,
            where.span.begin == mark && lies_in(where, whole) ? where
                                                              : Extent{whole.file, {mark, mark}},
            tail_of(before, room_beside(after)), head_of(after, room_beside(before))};
}

std::vector<std::string> items_at(const PointGraph& graph, const std::vector<PointId>& points) {
    std::vector<NodeId> nodes;
    for (const PointId id : points) {
        const Point& point = graph.points[id];
        const NodeKind kind = graph.graph.nodes[point.node].kind;
        if ((point.kind == Point::Kind::terminal || point.kind == Point::Kind::call) &&
            kind != NodeKind::repeat)
            nodes.push_back(point.node);
    }
    std::ranges::stable_sort(nodes, {},
                             [&](NodeId node) { return graph.graph.nodes[node].where.span.begin; });
    std::vector<std::string> items;
    std::set<std::string> named;
    for (const NodeId node : nodes) {
        std::string item = quoted_node(graph.graph, node);
        if (named.insert(item).second) items.push_back(std::move(item));
    }
    return items;
}

std::vector<std::string> next_items(const PointGraph& graph, std::vector<PointId> points) {
    std::set<PointId> seen(points.begin(), points.end());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Point& point = graph.points[points[i]];
        const Node& node = graph.graph.nodes[point.node];
        const bool is_counted = point.kind == Point::Kind::call && node.kind == NodeKind::repeat;
        std::vector<PointId> next;
        if (is_counted ? node.min == 0 : graph.can_be_passed(point))
            next = graph.successors(points[i]);
        if (is_counted) next.push_back(graph.parts[point.part].start);
        for (const PointId id : next) {
            if (seen.insert(id).second) points.push_back(id);
        }
    }
    return items_at(graph, points);
}

}  // namespace grd::explaining
