#include "runtime/tree/packed_forest.hpp"

namespace grd {

Walks::Walks(const ForestInput& input) : input_(input), walks_(input.network.routines.size()) {}

void Walks::restart_index(std::size_t slots) {
    if (slots_.size() < slots) slots_.resize(slots);
    slot_mask_ = slots - 1;
    ++generation_;
}

inline Walks::Slot& Walks::slot_for(const Stop& stop) {
    const std::size_t key =
        (index_of(stop.point) << 32U) ^ stop.at ^ (std::size_t{stop.rounds.bits()} << 20U);
    for (std::size_t place = (key * 0x9E3779B97F4A7C15U) >> 32U;; ++place) {
        Slot& slot = slots_[place & slot_mask_];
        if (slot.generation != generation_) return slot;
        const Stop& held = stops_[slot.stop];
        if (held.point == stop.point && held.at == stop.at &&
            held.rounds.bits() == stop.rounds.bits())
            return slot;
    }
}

inline StopId Walks::stop_for(const Stop& stop) {
    if (!input_.network.points[stop.point].joins) return stops_.add(stop);
    Slot& slot = slot_for(stop);
    if (slot.generation == generation_) return slot.stop;
    const StopId id = stops_.add(stop);
    slot = {generation_, id};
    indexed_.push_back(id);
    if (stop.point == finish) finishes_.push_back(id);
    if (2 * indexed_.size() > slot_mask_) {
        restart_index(4 * (slot_mask_ + 1));
        for (const StopId known : indexed_) slot_for(stops_[known]) = {generation_, known};
    }
    return id;
}

inline void Walks::add_edge(StopId from, Stop to, std::uint32_t way) {
    const StopId target = stop_for(to);
    edges_.push_back({from, target, stops_[target].first_in, way});
    stops_[target].first_in = static_cast<EdgeId>(edges_.size() - 1);
    ++stops_[target].in_count;
}

void Walks::leave_call(StopId id, Position reach) {
    const Stop stop = stops_[id];
    const Point& point = point_of(id);
    if (input_.network.can_begin(point.routine, input_.tokens[stop.at])) {
        ends_.clear();
        input_.chart.find_ends(point.routine, stop.at, reach, ends_);
        for (auto longest = ends_.rbegin(); longest != ends_.rend(); ++longest) {
            if (input_.network.contains(point.tokens, input_.tokens[*longest]))
                add_edge(id, {point.next, *longest, stop.rounds.after_consuming()});
        }
    }
    if (input_.network.can_be_empty(point.routine, input_.tokens[stop.at]))
        add_edge(id, {point.next, stop.at, stop.rounds});
}

void Walks::leave_counter(StopId id) {
    const Stop stop = stops_[id];
    const Point& point = point_of(id);
    const Routine& routine = input_.network.routines[point.routine];
    const std::uint32_t done = stop.rounds.begun();
    if (stop.rounds.must_consume()) return;
    if (done < routine.max) {
        add_edge(id, {input_.network.ways_of(point)[done == 0 ? 0 : 1].to, stop.at,
                      Rounds::of(one_more_round(done, routine.min, routine.max),
                                 routine.endless && done >= routine.min)});
    }
    // After the last round, stopping is no choice.
    if (done >= routine.min)
        add_edge(id, {finish, stop.at}, done < routine.max ? point.first_way + 2 : Edge::no_way);
}

inline void Walks::leave_stop(StopId id, Position reach) {
    const Stop stop = stops_[id];
    const Point& point = point_of(id);
    const TokenId token = input_.tokens[stop.at];
    switch (point.kind) {
        case Point::Kind::end: break;
        case Point::Kind::terminal:
            if (stop.at < reach && input_.network.contains(point.tokens, token) &&
                input_.chart.passes(stop.at + 1)) {
                add_edge(id, {point.next, stop.at + 1, stop.rounds.after_consuming()});
            }
            break;
        case Point::Kind::guard:
            if (!input_.network.contains(point.tokens, token))
                add_edge(id, {point.next, stop.at, stop.rounds});
            break;
        case Point::Kind::call: leave_call(id, reach); break;
        case Point::Kind::tail_call:
            if (input_.chart.is_call(point.routine, stop.at)) {
                leave_call(id, reach);
            } else {
                add_edge(id, {input_.network.routines[point.routine].start, stop.at});
            }
            break;
        case Point::Kind::counter: leave_counter(id); break;
        case Point::Kind::fork:
        case Point::Kind::bracket:
            has_chains_ |= point.chain != 0;
            for (std::uint32_t index = point.first_way; index < point.first_way + point.way_count;
                 ++index) {
                const Way& way = input_.network.ways[index];
                if (way.next_tokens == no_id<SetId> ||
                    input_.network.contains(way.next_tokens, token)) {
                    add_edge(id, {way.to, stop.at, stop.rounds}, index);
                }
            }
            break;
    }
}

// Of the alternates of one chain that reach a finish, only the first stays.
void Walks::apply_preferences(StopId stop) {
    for (EdgeId* in = &stops_[stop].first_in; *in != no_id<EdgeId>;) {
        const StopId from = edges_[index_of(*in)].from;
        bool is_outranked = false;
        for (EdgeId other = stops_[stop].first_in;
             point_of(from).chain != 0 && other != no_id<EdgeId>;
             other = edges_[index_of(other)].next_in) {
            const StopId rival = edges_[index_of(other)].from;
            is_outranked |= point_of(rival).chain == point_of(from).chain &&
                            stops_[rival].point < stops_[from].point;
        }
        if (is_outranked) {
            *in = edges_[index_of(*in)].next_in;
        } else {
            in = &edges_[index_of(*in)].next_in;
        }
    }
}

void Walks::unfold(Walk& walk, RoutineId routine) {
    constexpr std::size_t first_slots = 64;
    restart_index(first_slots);
    indexed_.clear();
    has_chains_ = false;
    walk.first_finish = size32(finishes_);
    walk.start = stop_for({input_.network.routines[routine].start, origin_});
    for (std::size_t next = index_of(walk.start); next < stops_.size(); ++next) {
        const std::size_t edges_before = edges_.size();
        stops_[static_cast<StopId>(next)].first_out = static_cast<EdgeId>(edges_before);
        leave_stop(static_cast<StopId>(next), walk.reach);
        input_.steps.check(edges_.size());
        spend_on(routine, 1 + (3 * (edges_.size() - edges_before)));
    }
    walk.last_finish = size32(finishes_);
    for (std::uint32_t i = walk.first_finish; has_chains_ && i < walk.last_finish; ++i)
        apply_preferences(finishes_[i]);
    std::sort(finishes_.begin() + walk.first_finish, finishes_.end(),
              [&](StopId a, StopId b) { return stops_[a].at < stops_[b].at; });
}

Walks::Ends Walks::find(const Match& match, Position reach) {
    if (match.from != origin_) {
        origin_ = match.from;
        ++epoch_;
        for (const RoutineId routine : unfolded_) walks_[routine] = {};
        unfolded_.clear();
        stops_.clear();
        edges_.clear();
        finishes_.clear();
    }
    Walk& walk = walks_[match.routine];
    if (walk.origin != origin_ || walk.reach < match.to) {
        walk = {origin_, reach};
        unfolded_.push_back(match.routine);
        unfold(walk, match.routine);
    }
    const auto last = finishes_.begin() + walk.last_finish;
    const auto found =
        std::partition_point(finishes_.begin() + walk.first_finish, last,
                             [&](StopId stop) { return stops_[stop].at < match.to; });
    return {walk.start, found != last && stops_[*found].at == match.to ? *found : no_id<StopId>};
}

}  // namespace grd
