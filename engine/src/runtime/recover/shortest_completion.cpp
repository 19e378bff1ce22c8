#include "runtime/recover/shortest_completion.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

namespace grd {

Completer::Completer(Stepper& stepper)
    : stepper_(stepper),
      tables_(stepper.tables()),
      network_(tables_.network()),
      points_(network_.points.size(), endless) {
    measure_points();
}

Completer::Cost Completer::cost_of_rounds(const Routine& routine, std::uint32_t begun) const {
    if (routine.is_rule || begun >= routine.min) return 0;
    const Slice<Way> ways = network_.ways_of(network_.points[routine.start]);
    const Cost later = std::min(points_[ways[1].to], Cost{1} << 20U) *
                       (routine.min - begun - (begun == 0 ? 1 : 0));
    return std::min(later + (begun == 0 ? points_[ways[0].to] : 0), endless);
}

Completer::Cost Completer::cost_of(RoutineId id) const {
    const Routine& routine = network_.routines[id];
    return routine.is_rule ? points_[routine.start] : cost_of_rounds(routine, 0);
}

Completer::Cost Completer::measure(const Point& point) const {
    if (point.kind == Point::Kind::end || point.kind == Point::Kind::counter) return 0;
    if (point.kind == Point::Kind::terminal || point.kind == Point::Kind::guard)
        return points_[point.next] + (point.kind == Point::Kind::terminal ? 1 : 0);
    if (point.kind == Point::Kind::call || point.kind == Point::Kind::tail_call)
        return cost_of(point.routine) + points_[point.next];
    Cost least = endless;
    for (const Way& way : network_.ways_of(point)) least = std::min(least, points_[way.to]);
    return least;
}

// Points mostly come after those that they lead to, and rules before those that they call, so the
// sweeps go both ways.
void Completer::measure_points() {
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (std::size_t i = 0; i < 2 * points_.size(); ++i) {
            const auto id = static_cast<PointId>(std::min(i, (2 * points_.size()) - 1 - i));
            const Cost cost = measure(network_.points[id]);
            if (cost >= points_[id]) continue;
            points_[id] = cost;
            has_changed = true;
        }
    }
}

Completer::Cost Completer::cost_of(const Thread& thread, const Exits& exits) const {
    const auto exit = exits.find(thread.ends);
    if (exit == exits.end()) return endless;
    return points_[thread.point] +
           cost_of_rounds(network_.routines[thread.ends], thread.rounds.begun()) + exit->second;
}

// Those of the frames that it returns to must be known. `state` is any of the frame's.
void Completer::find_exits(FrameId frame, State state) {
    Exits& exits = exits_[frame];
    const auto offer = [&](RoutineId routine, Cost cost) {
        if (cost >= endless) return false;
        const auto [entry, is_new] = exits.try_emplace(routine, cost);
        return is_new || std::exchange(entry->second, std::min(cost, entry->second)) > cost;
    };
    if (frame == FrameId::root) offer(network_.start, 0);
    for (const Stepper::Return& made : stepper_.returns_of(frame)) {
        const Call& call = tables_.call(made.call);
        for (const Thread& thread : tables_.closure(call.caller).threads) {
            const Point& point = network_.points[thread.point];
            if (point.is_call() && sorted_contains(tables_.routines_of(call.goal), point.routine))
                offer(point.routine,
                      cost_of({point.next, thread.ends, thread.rounds}, exits_[made.frame]));
        }
    }
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (const auto& [corner, waiter] : tables_.corners_of(state).waiting)
            has_changed |= offer(corner, cost_of(waiter, exits));
    }
}

const Completer::Exits& Completer::exits_of(FrameId frame, State state) {
    // The root's goal, and so its exits, can depend on the first token.
    if (frame == FrameId::root) exits_.erase(frame);
    for (Configuration pending{{state, frame}}; !pending.empty();) {
        const Top top = pending.back();
        const std::size_t before = pending.size();
        for (const Stepper::Return& made : stepper_.returns_of(top.frame)) {
            if (!holds(exits_, made.frame))
                pending.push_back({tables_.call(made.call).caller, made.frame});
        }
        if (pending.size() > before) continue;
        if (!holds(exits_, top.frame)) find_exits(top.frame, top.state);
        pending.pop_back();
    }
    return exits_[frame];
}

Completer::Cost Completer::distance(const Configuration& configuration) {
    Cost least = endless;
    for (const Top top : configuration) {
        if (top.state == no_id<State>) return cost_of(network_.start);
        const Exits& exits = exits_of(top.frame, top.state);
        const Closure& closure = tables_.closure(top.state);
        for (const Thread& thread : closure.threads)
            least = std::min(least, cost_of(thread, exits));
        for (const RoutineId routine : closure.completed)
            least = std::min(
                least, cost_of({finish, routine, Rounds::of(network_.routines[routine].min, false)},
                               exits));
    }
    return least;
}

// The distance is exact but for guards, so this search seldom leaves the straight way.
std::vector<TokenId> Completer::completion(const Configuration& from, std::size_t most,
                                           std::size_t work_limit) {
    struct Reached {
        const Configuration* configuration;
        std::size_t parent;
        TokenId token;
        std::size_t length;
    };
    std::set<Configuration> seen;
    std::vector<Reached> reached{{&from, 0, {}, 0}};
    std::set<std::pair<Cost, std::size_t>> queue{{distance(from), 0}};
    std::size_t best = 0;
    while (!queue.empty() && stepper_.work() < work_limit) {
        const auto [cost, index] = queue.extract(queue.begin()).value();
        const Reached here = reached[best = index];
        if (here.length == most ||
            (cost == 0 && !stepper_.step(*here.configuration, end_of_input).empty()))
            break;
        for (std::size_t number = 1; number < index_of(network_.no_token); ++number) {
            const auto token = static_cast<TokenId>(number);
            Configuration next = stepper_.step(*here.configuration, token);
            if (next.empty()) continue;
            const auto [entry, is_new] = seen.insert(std::move(next));
            if (!is_new) continue;
            queue.emplace(distance(*entry), reached.size());
            reached.push_back({&*entry, index, token, here.length + 1});
        }
    }
    std::vector<TokenId> tokens(reached[best].length);
    for (; best != 0; best = reached[best].parent)
        tokens[reached[best].length - 1] = reached[best].token;
    return tokens;
}

}  // namespace grd
