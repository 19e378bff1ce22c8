#include "tools/explain/point_graph.hpp"

#include <utility>

#include "analysis/sets/sets.hpp"
#include "grammar/permutations.hpp"

namespace grd::explaining {

PointGraph::PointGraph(const GrammarGraph& grammar) : graph(grammar), ends(grammar.nodes.size()) {
    for (const Rule& rule : graph.rules) add_part(rule.body);
    for (const RuleId rule : graph.rules.ids()) {
        const Part part = parts[part_of(rule)];
        add_alternates(part.node, part.start, part.end, part_of(rule));
    }
    find_endings();
    find_first();
}

PointId PointGraph::add(Point::Kind kind, NodeId node, PartId part, PointId next) {
    return points.add(
        {.kind = kind, .next = next, .part = part, .node = node, .first = TokenSet(graph)});
}

void PointGraph::set_arcs(PointId point, const std::vector<PointId>& targets) {
    points[point].first_arc = size32(arcs);
    points[point].arc_count = size32(targets);
    points[point].only_ends = targets.size() == 1 && points[targets[0]].only_ends;
    arcs.insert(arcs.end(), targets.begin(), targets.end());
}

PartId PointGraph::add_part(NodeId node) {
    const auto part = static_cast<PartId>(parts.size());
    const PointId end = add(Point::Kind::end, node, part);
    points[end].only_ends = true;
    const PointId report = add(Point::Kind::report, node, part);
    return parts.add({.start = add(Point::Kind::fork, node, part),
                      .end = end,
                      .asked = add(Point::Kind::call, node, part, report),
                      .node = node});
}

// These recurse for each level of brackets, which are limited.
void PointGraph::add_alternates(NodeId choice, PointId in, PointId out, PartId part) {
    const NodeId above = graph.nodes[choice].parent;
    const bool has_members = above != no_id<NodeId> && graph.nodes[above].is_permutation;
    std::vector<PointId> entries;
    for (const NodeId alternate : graph.nodes[choice].children) {
        const PointId last = add(Point::Kind::fork, alternate, part);
        set_arcs(last, {out});
        PointId entry = last;
        const NodeList& items = graph.nodes[alternate].children;
        for (auto item = items.rbegin(); item != items.rend(); ++item)
            entry = add_item(*item, entry, part);
        ends[alternate] = {entry, last};
        if (has_members) {
            entry = add(Point::Kind::member, above, part, entry);
            points[entry].number = size32(entries);
        }
        entries.push_back(entry);
    }
    set_arcs(in, entries);
    ends[choice] = {in, out};
}

PointId PointGraph::add_item(NodeId id, PointId next, PartId part) {
    const Node& node = graph.nodes[id];
    if (node.kind == NodeKind::action) return next;
    PointId in{};
    if (const Guard* const guard = node.guard()) {
        in = add(Point::Kind::guard, id, part, next);
        points[in].number = size32(barred);
        barred.push_back(barred_by(graph, *guard));
    } else if (node.kind == NodeKind::terminal) {
        in = add(Point::Kind::terminal, id, part, next);
        points[in].first = tokens_of(node.terminal);
    } else if (node.kind == NodeKind::call) {
        in = add(Point::Kind::call, id, part_of(node.callee), next);
    } else if (node.kind == NodeKind::choice) {
        in = add(Point::Kind::fork, id, part);
        add_alternates(id, in, next, part);
    } else if (node.is_permutation || node.min > 1 || (node.max != 1 && node.max != unbounded)) {
        in = add(Point::Kind::call, id, add_counted(id), next);
    } else {
        in = add_repeat(id, next, part);
    }
    ends[id] = {in, next};
    if (points[in].next == next) points[next].item_before = id;
    return in;
}

PointId PointGraph::add_repeat(NodeId id, PointId next, PartId part) {
    const Node& node = graph.nodes[id];
    const PointId round = add(Point::Kind::fork, id, part);
    const PointId done = add(Point::Kind::fork, id, part);
    const auto separator = node.separator();
    if (node.max == 1) {
        set_arcs(done, {next});
    } else {
        set_arcs(done, {separator ? add_item(*separator, round, part) : round, next});
    }
    add_alternates(node.children[0], round, done, part);
    const PointId in = add(Point::Kind::fork, id, part);
    set_arcs(in, node.min == 0 ? std::vector{round, next} : std::vector{round});
    return in;
}

PartId PointGraph::add_counted(NodeId id) {
    const Node& node = graph.nodes[id];
    const PartId part = add_part(id);
    parts[part].min = node.min;
    parts[part].max = node.max;
    if (node.is_permutation) parts[part].permutation = permutation_of(graph, id);
    const PointId counter = add(Point::Kind::counter, id, part);
    const PointId round = add(Point::Kind::fork, id, part);
    const auto separator = node.separator();
    const PointId later = separator ? add_item(*separator, round, part) : round;
    set_arcs(counter, {round, later, parts[part].end});
    add_alternates(node.children[0], round, counter, part);
    set_arcs(parts[part].start,
             node.min == 0 ? std::vector{counter, parts[part].end} : std::vector{counter});
    return part;
}

TokenSet PointGraph::tokens_of(TerminalId terminal) const {
    TokenSet tokens(graph);
    for (const TokenId token : graph.terminals[terminal].tokens) tokens.insert(token);
    return tokens;
}

std::vector<PointId> PointGraph::successors(PointId id) const {
    const Point& point = points[id];
    if (point.next != no_id<PointId>) return {point.next};
    const auto first = arcs.begin() + point.first_arc;
    return {first, first + point.arc_count};
}

bool PointGraph::can_be_passed(const Point& point) const {
    return point.kind == Point::Kind::call ? start_of(point.part).may_end
                                           : point.kind != Point::Kind::terminal;
}

// Counts are not looked at, so a counted repeat is taken to be one that may be empty. That makes
// the sets wider, and only costs steps.
void PointGraph::find_endings() {
    IdVector<PointId, std::vector<PointId>> waiting(points.size());
    std::vector<PointId> pending;
    for (const PointId id : points.ids()) {
        Point& point = points[id];
        for (const PointId next : successors(id)) waiting[next].push_back(id);
        if (point.kind == Point::Kind::call) waiting[parts[point.part].start].push_back(id);
        point.may_end = point.kind == Point::Kind::end || point.kind == Point::Kind::report;
        if (point.may_end) pending.push_back(id);
    }
    while (!pending.empty()) {
        const PointId found = pending.back();
        pending.pop_back();
        for (const PointId id : waiting[found]) {
            Point& point = points[id];
            if (point.may_end || !can_be_passed(point) ||
                (point.next != no_id<PointId> && !points[point.next].may_end))
                continue;
            point.may_end = true;
            pending.push_back(id);
        }
    }
}

void PointGraph::find_first() {
    Edges edges;
    IdVector<PointId, TokenSet> sets;
    for (const PointId id : points.ids()) {
        const Point& point = points[id];
        sets.add(point.first);
        if (point.kind == Point::Kind::call)
            edges.emplace_back(index_of(id), index_of(parts[point.part].start));
        if (!can_be_passed(point)) continue;
        for (const PointId next : successors(id)) edges.emplace_back(index_of(id), index_of(next));
    }
    unite_along(edges, sets);
    for (const PointId id : points.ids()) points[id].first = std::move(sets[id]);
}

}  // namespace grd::explaining
