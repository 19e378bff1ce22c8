#include "runtime/tree/packed_forest.hpp"

namespace grd {

PackedForest::PackedForest(const ForestInput& input)
    : input_(input), graphs_(input.network.routines.size()) {}

void PackedForest::restart_index(std::size_t buckets) {
    if (buckets_.size() < buckets) buckets_.resize(buckets);
    bucket_mask_ = buckets - 1;
    ++generation_;
}

inline PackedForest::Bucket& PackedForest::bucket_for(const ForestVertex& vertex) {
    const std::uint64_t key =
        key_of(vertex.slot, vertex.at) ^ (key_of(0, vertex.rounds.bits()) << 20U);
    for (std::size_t place = hash_of(key);; ++place) {
        Bucket& bucket = buckets_[place & bucket_mask_];
        if (bucket.generation != generation_) return bucket;
        const ForestVertex& held = vertices_[bucket.vertex];
        if (held.slot == vertex.slot && held.at == vertex.at &&
            held.rounds.bits() == vertex.rounds.bits())
            return bucket;
    }
}

inline VertexId PackedForest::vertex_for(const ForestVertex& vertex) {
    if (!input_.network.slots[vertex.slot].joins) return vertices_.add(vertex);
    Bucket& bucket = bucket_for(vertex);
    if (bucket.generation == generation_) return bucket.vertex;
    const VertexId id = vertices_.add(vertex);
    bucket = {generation_, id};
    indexed_.push_back(id);
    if (vertex.slot == finish) finishes_.push_back(id);
    if (2 * indexed_.size() > bucket_mask_) {
        restart_index(4 * (bucket_mask_ + 1));
        for (const VertexId known : indexed_) bucket_for(vertices_[known]) = {generation_, known};
    }
    return id;
}

inline void PackedForest::add_edge(VertexId from, ForestVertex to, std::uint32_t arc) {
    GRD_INVARIANT(to.at >= vertices_[from].at);
    const VertexId target = vertex_for(to);
    edges_.push_back({from, target, vertices_[target].first_in, arc});
    vertices_[target].first_in = static_cast<EdgeId>(edges_.size() - 1);
    ++vertices_[target].in_count;
}

inline void PackedForest::leave_terminal(VertexId id, Position reach) {
    const ForestVertex vertex = vertices_[id];
    if (vertex.at >= reach) return;
    const Position next = vertex.at + 1;
    for (const Position to : input_.graph == nullptr
                                 ? Slice<Position>(&next, 1)
                                 : Slice<Position>(input_.graph->after(vertex.at))) {
        if (to <= reach && input_.chart.passes(to))
            add_edge(id, {slot_of(id).next, to, vertex.rounds.after_consuming()});
    }
}

void PackedForest::leave_call(VertexId id, Position reach) {
    const ForestVertex vertex = vertices_[id];
    const Slot& slot = slot_of(id);
    if (input_.network.can_begin(slot.routine, input_.tokens[vertex.at])) {
        ends_.clear();
        input_.chart.find_ends(slot.routine, vertex.at, reach, ends_);
        for (auto longest = ends_.rbegin(); longest != ends_.rend(); ++longest) {
            if (input_.network.contains(slot.tokens, input_.tokens[*longest]))
                add_edge(id, {slot.next, *longest, vertex.rounds.after_consuming()});
        }
    }
    if (input_.network.can_be_empty(slot.routine, input_.tokens[vertex.at]))
        add_edge(id, {slot.next, vertex.at, vertex.rounds});
}

void PackedForest::leave_counter(VertexId id) {
    const ForestVertex vertex = vertices_[id];
    const Slot& slot = slot_of(id);
    const Routine& routine = input_.network.routines[slot.routine];
    if (routine.permutation != no_id<PermutationId>) {
        leave_permuter(id, input_.network.permutations[routine.permutation]);
        return;
    }
    const std::uint32_t done = vertex.rounds.begun();
    if (vertex.rounds.must_consume()) return;
    if (done < routine.max) {
        add_edge(id, {input_.network.arcs_of(slot)[done == 0 ? 0 : 1].to, vertex.at,
                      ForestRounds(one_more_round(done, routine.min, routine.max),
                                   routine.endless && done >= routine.min)});
    }
    // After the last round, stopping is no choice.
    if (done >= routine.min)
        add_edge(id, {finish, vertex.at}, done < routine.max ? slot.first_arc + 2 : Edge::no_arc);
}

void PackedForest::leave_permuter(VertexId id, const Permutation& permutation) {
    const ForestVertex vertex = vertices_[id];
    const Slot& slot = slot_of(id);
    const MemberSet seen = member_sets_[vertex.rounds.begun()];
    const bool may_go_on = permutation.allowed(seen) != 0;
    if (may_go_on)
        add_edge(id,
                 {input_.network.arcs_of(slot)[seen == 0 ? 0 : 1].to, vertex.at, vertex.rounds});
    if (permutation.may_stop(seen))
        add_edge(id, {finish, vertex.at}, may_go_on ? slot.first_arc + 2 : Edge::no_arc);
}

void PackedForest::enter_member(VertexId id) {
    const ForestVertex vertex = vertices_[id];
    const Slot& slot = slot_of(id);
    const Network& network = input_.network;
    const Permutation& permutation =
        network.permutations[network.routines[slot.routine].permutation];
    const MemberSet seen = member_sets_[vertex.rounds.begun()];
    if (!permutation.allows(seen, slot.member - 1U)) return;
    const std::uint32_t number =
        member_sets_.add(permutation.after(seen, bit_of_member(slot.member - 1U)));
    add_edge(id, {network.arcs[slot.first_arc].to, vertex.at, {number, false}}, slot.first_arc);
}

inline void PackedForest::leave_vertex(VertexId id, Position reach) {
    const ForestVertex vertex = vertices_[id];
    const Slot& slot = slot_of(id);
    const TokenId token = input_.tokens[vertex.at];
    switch (slot.kind) {
        case Slot::Kind::end: break;
        case Slot::Kind::terminal:
            if (input_.network.contains(slot.tokens, token)) leave_terminal(id, reach);
            break;
        case Slot::Kind::guard:
            if (!input_.network.contains(slot.tokens, token))
                add_edge(id, {slot.next, vertex.at, vertex.rounds});
            break;
        case Slot::Kind::call: leave_call(id, reach); break;
        case Slot::Kind::tail_call:
            if (input_.chart.is_call(slot.routine, vertex.at)) {
                leave_call(id, reach);
            } else {
                add_edge(id, {input_.network.routines[slot.routine].start, vertex.at});
            }
            break;
        case Slot::Kind::counter: leave_counter(id); break;
        case Slot::Kind::fork:
        case Slot::Kind::bracket:
            if (slot.member != 0) {
                enter_member(id);
                break;
            }
            has_chains_ |= slot.chain != 0;
            for (std::uint32_t index = slot.first_arc; index < slot.first_arc + slot.arc_count;
                 ++index) {
                const Arc& arc = input_.network.arcs[index];
                if (arc.next_tokens == no_id<SetId> ||
                    input_.network.contains(arc.next_tokens, token)) {
                    add_edge(id, {arc.to, vertex.at, vertex.rounds}, index);
                }
            }
            break;
    }
}

// Of the alternates of one chain that reach a finish, only the first stays.
void PackedForest::apply_preferences(VertexId vertex) {
    for (EdgeId* in = &vertices_[vertex].first_in; *in != no_id<EdgeId>;) {
        const VertexId from = edges_[index_of(*in)].from;
        bool is_outranked = false;
        for (EdgeId other = vertices_[vertex].first_in;
             slot_of(from).chain != 0 && other != no_id<EdgeId>;
             other = edges_[index_of(other)].next_in) {
            const VertexId rival = edges_[index_of(other)].from;
            is_outranked |= slot_of(rival).chain == slot_of(from).chain &&
                            vertices_[rival].slot < vertices_[from].slot;
        }
        if (is_outranked) {
            *in = edges_[index_of(*in)].next_in;
        } else {
            in = &edges_[index_of(*in)].next_in;
        }
    }
}

void PackedForest::unfold(RoutineGraph& graph, RoutineId routine) {
    constexpr std::size_t first_buckets = 64;
    constexpr std::size_t steps_for_an_edge = 3;
    restart_index(first_buckets);
    indexed_.clear();
    has_chains_ = false;
    graph.first_finish = size32(finishes_);
    graph.start = vertex_for({input_.network.routines[routine].start, origin_});
    for (std::size_t next = index_of(graph.start); next < vertices_.size(); ++next) {
        const std::size_t edges_before = edges_.size();
        vertices_[static_cast<VertexId>(next)].first_out = static_cast<EdgeId>(edges_before);
        leave_vertex(static_cast<VertexId>(next), graph.reach);
        input_.steps.check(edges_.size());
        spend_on(routine, 1 + (steps_for_an_edge * (edges_.size() - edges_before)));
    }
    graph.last_finish = size32(finishes_);
    for (std::uint32_t i = graph.first_finish; has_chains_ && i < graph.last_finish; ++i)
        apply_preferences(finishes_[i]);
    std::sort(finishes_.begin() + graph.first_finish, finishes_.end(),
              [&](VertexId a, VertexId b) { return vertices_[a].at < vertices_[b].at; });
}

PackedForest::Ends PackedForest::find(const Match& match, Position reach) {
    if (match.from != origin_) {
        origin_ = match.from;
        ++epoch_;
        for (const RoutineId routine : unfolded_) graphs_[routine] = {};
        unfolded_.clear();
        vertices_.clear();
        edges_.clear();
        finishes_.clear();
    }
    RoutineGraph& graph = graphs_[match.routine];
    if (graph.origin != origin_ || graph.reach < match.to) {
        graph = {origin_, reach};
        unfolded_.push_back(match.routine);
        unfold(graph, match.routine);
    }
    const auto last = finishes_.begin() + graph.last_finish;
    const auto found =
        std::partition_point(finishes_.begin() + graph.first_finish, last,
                             [&](VertexId vertex) { return vertices_[vertex].at < match.to; });
    return {graph.start,
            found != last && vertices_[*found].at == match.to ? *found : no_id<VertexId>};
}

}  // namespace grd
