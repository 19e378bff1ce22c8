#include "runtime/recover/shortest_completion.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

namespace grd {

ShortestCompletion::ShortestCompletion(GssParser& gss)
    : gss_(gss),
      tables_(gss.tables()),
      network_(tables_.network()),
      slots_(network_.slots.size(), endless) {
    measure_slots();
}

ShortestCompletion::Cost ShortestCompletion::cost_of_rounds(const Routine& routine,
                                                            std::uint32_t begun) const {
    if (routine.is_rule || begun >= routine.min) return 0;
    const Slice<Arc> arcs = network_.arcs_of(network_.slots[routine.start]);
    const Cost later =
        std::min(slots_[arcs[1].to], Cost{1} << 20U) * (routine.min - begun - (begun == 0 ? 1 : 0));
    return std::min(later + (begun == 0 ? slots_[arcs[0].to] : 0), endless);
}

ShortestCompletion::Cost ShortestCompletion::cost_of(RoutineId id) const {
    const Routine& routine = network_.routines[id];
    return routine.is_rule ? slots_[routine.start] : cost_of_rounds(routine, 0);
}

ShortestCompletion::Cost ShortestCompletion::measure(const Slot& slot) const {
    if (slot.kind == Slot::Kind::end || slot.kind == Slot::Kind::counter) return 0;
    if (slot.kind == Slot::Kind::terminal || slot.kind == Slot::Kind::guard)
        return slots_[slot.next] + (slot.kind == Slot::Kind::terminal ? 1 : 0);
    if (slot.kind == Slot::Kind::call || slot.kind == Slot::Kind::tail_call)
        return cost_of(slot.routine) + slots_[slot.next];
    Cost least = endless;
    for (const Arc& arc : network_.arcs_of(slot)) least = std::min(least, slots_[arc.to]);
    return least;
}

// Slots mostly come after those that they lead to, and rules before those that they call, so the
// sweeps go both ways.
void ShortestCompletion::measure_slots() {
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (std::size_t i = 0; i < 2 * slots_.size(); ++i) {
            const auto id = static_cast<SlotId>(std::min(i, (2 * slots_.size()) - 1 - i));
            const Cost cost = measure(network_.slots[id]);
            if (cost >= slots_[id]) continue;
            slots_[id] = cost;
            has_changed = true;
        }
    }
}

ShortestCompletion::Cost ShortestCompletion::cost_of(const Item& item, const Exits& exits) const {
    const auto exit = exits.find(item.ends);
    if (exit == exits.end()) return endless;
    return slots_[item.slot] + cost_of_rounds(network_.routines[item.ends], item.rounds.begun()) +
           exit->second;
}

// Those of the frames that it returns to must be known. `state` is any of the frame's.
void ShortestCompletion::find_exits(FrameId frame, State state) {
    Exits& exits = exits_[frame];
    const auto offer = [&](RoutineId routine, Cost cost) {
        if (cost >= endless) return false;
        const auto [entry, is_new] = exits.try_emplace(routine, cost);
        return is_new || std::exchange(entry->second, std::min(cost, entry->second)) > cost;
    };
    if (frame == FrameId::root) offer(network_.start, 0);
    for (const GssParser::Return& made : gss_.returns_of(frame)) {
        const Call& call = tables_.call(made.call);
        for (const Item& item : tables_.closure(call.caller).items) {
            const Slot& slot = network_.slots[item.slot];
            if (slot.is_call() && sorted_contains(tables_.routines_of(call.goal), slot.routine))
                offer(slot.routine,
                      cost_of({slot.next, item.ends, item.rounds}, exits_[made.frame]));
        }
    }
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (const auto& [corner, waiter] : tables_.corners_of(state).waiting)
            has_changed |= offer(corner, cost_of(waiter, exits));
    }
}

const ShortestCompletion::Exits& ShortestCompletion::exits_of(FrameId frame, State state) {
    // The root's goal, and so its exits, can depend on the first token.
    if (frame == FrameId::root) exits_.erase(frame);
    if (const auto known = exits_.find(frame); known != exits_.end()) return known->second;
    for (Configuration pending{{state, frame}}; !pending.empty();) {
        const StackTop top = pending.back();
        const std::size_t before = pending.size();
        for (const GssParser::Return& made : gss_.returns_of(top.frame)) {
            if (!holds(exits_, made.frame))
                pending.push_back({tables_.call(made.call).caller, made.frame});
        }
        if (pending.size() > before) continue;
        if (!holds(exits_, top.frame)) find_exits(top.frame, top.state);
        pending.pop_back();
    }
    return exits_[frame];
}

ShortestCompletion::Cost ShortestCompletion::distance(const Configuration& configuration) {
    Cost least = endless;
    for (const StackTop top : configuration) {
        if (top.state == no_id<State>) return cost_of(network_.start);
        const Exits& exits = exits_of(top.frame, top.state);
        const Closure& closure = tables_.closure(top.state);
        for (const Item& item : closure.items) least = std::min(least, cost_of(item, exits));
        for (const RoutineId routine : closure.completed)
            least = std::min(
                least, cost_of({finish, routine, Rounds::of(network_.routines[routine].min, false)},
                               exits));
    }
    return least;
}

std::vector<TokenId> ShortestCompletion::find(const Configuration& from, std::size_t most,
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
    // A step counts as one unit of work, but measuring its result takes one for each stack.
    std::size_t further_stacks = 0;
    while (!queue.empty() && gss_.work() + further_stacks < work_limit) {
        const auto [cost, index] = queue.extract(queue.begin()).value();
        const Reached here = reached[best = index];
        if (here.length == most ||
            (cost == 0 && !gss_.step(*here.configuration, end_of_input).empty()))
            break;
        for (std::size_t number = 1; number < index_of(network_.no_token); ++number) {
            const auto token = static_cast<TokenId>(number);
            Configuration next = gss_.step(*here.configuration, token);
            if (next.empty()) continue;
            further_stacks += next.size() - 1;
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
