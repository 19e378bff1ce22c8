#include "parse/network.hpp"

#include <algorithm>

namespace grd {
namespace {

using Kind = Point::Kind;

// Compiles backwards: each function takes the point that comes next and returns its own entry.
class Compiler {
public:
    explicit Compiler(Network& network)
        : network_(network), graph_(network.graph), sets_(network.sets), points_(network.points) {}

    void compile() {
        points_.add({});
        for (const RuleId rule : graph_.rules.ids()) {
            const NodeId body = graph_.rules[rule].body;
            network_.routines.add({.node = body,
                                   .owner = rule,
                                   .nullable = sets_.nullable(body),
                                   .endless = network_.recursion.cyclic(rule),
                                   .spells = graph_.rules[rule].spells,
                                   .follow = sets_.return_follow(rule)});
        }
        for (const RuleId rule : graph_.rules.ids()) {
            const PointId start = alternates(graph_.rules[rule].body, finish, finish);
            network_.routines[routine_of(rule)].start = start;
        }
        mark_tail_calls();
        mark_joins();
    }

private:
    PointId fork(NodeId node, decltype(Point::ways) ways) {
        if (ways.size() == 1) return ways[0].to;
        return points_.add({.kind = Kind::fork, .node = node, .ways = std::move(ways)});
    }

    // `fixed_end` is where the enclosing rule or bracket ends.
    PointId alternates(NodeId choice, PointId next, PointId fixed_end) {
        decltype(Point::ways) ways;
        for (const NodeId alternate : graph_.nodes[choice].children) {
            if (!sets_.productive(alternate)) continue;
            const NodeList& items = graph_.nodes[alternate].children;
            PointId entry = next;
            for (auto last = items.rbegin(); last != items.rend(); ++last) {
                entry = item(*last, entry, fixed_end);
            }
            ways.push_back({entry, alternate});
        }
        return fork(choice, std::move(ways));
    }

    PointId item(NodeId id, PointId next, PointId fixed_end) {
        const Node& node = graph_.nodes[id];
        if (node.kind == NodeKind::action) return next;
        if (node.kind == NodeKind::terminal) return terminal(id, next);
        if (node.kind == NodeKind::call) return call(id, routine_of(node.callee), next);
        if (needs_counter(node)) return call(id, counted_routine(id), next);
        const PointId entry =
            node.kind == NodeKind::choice ? alternates(id, next, next) : repeat(id, next);
        if (next == fixed_end || entry == next) return entry;
        return points_.add({.kind = Kind::bracket, .node = id, .next = next, .ways = {{entry}}});
    }

    PointId terminal(NodeId node, PointId next) {
        return points_.add({.kind = Kind::terminal, .node = node, .next = next});
    }

    PointId call(NodeId node, RoutineId routine, PointId next) {
        return points_.add({.kind = Kind::call, .node = node, .next = next, .routine = routine});
    }

    [[nodiscard]] bool rounds_can_be_empty(const Node& repeat) const {
        return repeat.max > 1 && !repeat.separator() && sets_.nullable(repeat.children[0]);
    }

    [[nodiscard]] bool needs_counter(const Node& node) const {
        return node.kind == NodeKind::repeat &&
               (node.min > 1 || (node.max > 1 && node.max != unbounded) ||
                rounds_can_be_empty(node));
    }

    PointId later_round(const Node& repeat, PointId body) {
        const auto separator = repeat.separator();
        if (!separator) return body;
        return sets_.productive(repeat.children[0]) ? terminal(*separator, body) : body;
    }

    PointId repeat(NodeId id, PointId next) {
        const Node& node = graph_.nodes[id];
        if (node.max == 1) {
            const PointId body = alternates(node.children[0], next, next);
            return node.min == 0 ? fork(id, {{body}, {next}}) : body;
        }
        const PointId again = points_.add({.kind = Kind::fork, .node = id});
        const PointId body = alternates(node.children[0], again, next);
        const PointId later = later_round(node, body);
        points_[again].ways = {{later}, {next}};
        if (node.min == 1) return body;
        return later == body ? again : fork(id, {{body}, {next}});
    }

    RoutineId counted_routine(NodeId id) {
        const Node& node = graph_.nodes[id];
        const PointId counter = points_.add({.kind = Kind::counter, .node = id});
        const PointId body = alternates(node.children[0], counter, finish);
        const PointId later = later_round(node, body);
        points_[counter].ways = {{body}, {later}};
        return points_[counter].routine = network_.routines.add(
                   {.start = counter,
                    .node = id,
                    .owner = node.owner,
                    .is_rule = false,
                    .nullable = sets_.nullable(id),
                    .rounds_can_be_empty = rounds_can_be_empty(node),
                    .endless = rounds_can_be_empty(node) && node.max == unbounded,
                    .min = node.min,
                    .max = node.max,
                    .follow = sets_.follow(id)});
    }

    // A left-recursive rule is left out: a jump into it would begin with a call of it anyway.
    void mark_tail_calls() {
        Edges edges;
        std::vector<Point*> calls;
        for (Point& point : points_) {
            if (point.kind != Kind::call || point.next != finish) continue;
            const Node& node = graph_.nodes[point.node];
            if (node.kind != NodeKind::call || network_.recursion.left_recursive(node.callee))
                continue;
            edges.emplace_back(index_of(node.owner), index_of(node.callee));
            calls.push_back(&point);
        }
        const Components components(graph_.rules.size(), edges);
        for (std::size_t i = 0; i < edges.size(); ++i) {
            if (components.of(edges[i].first) == components.of(edges[i].second)) {
                calls[i]->kind = Kind::tail_call;
            }
        }
    }

    void mark_joins() {
        IdVector<PointId, bool> entered(points_.size());
        const auto enter = [&](PointId target, bool from_many) {
            points_[target].joins |= entered[target] || from_many;
            entered[target] = true;
        };
        for (const Routine& routine : network_.routines) enter(routine.start, false);
        for (const Point& point : points_) {
            if (point.kind == Kind::tail_call) enter(network_.routines[point.routine].start, true);
            if (point.kind == Kind::call) enter(point.next, true);
            if (point.kind == Kind::terminal) enter(point.next, false);
            for (const Way& way : point.ways) enter(way.to, point.kind == Kind::counter);
        }
        points_[finish].joins = true;
    }

    Network& network_;
    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    IdVector<PointId, Point>& points_;
};

}  // namespace

Network::Network(const GrammarGraph& grammar, const GrammarSets& grammar_sets,
                 const Recursion& grammar_recursion)
    : graph(grammar), sets(grammar_sets), recursion(grammar_recursion) {
    Compiler(*this).compile();
}

}  // namespace grd
