// The part of the shared packed forest that starts at one position, unfolded from the chart on
// demand.
//
// Each routine has a graph there. A vertex is a slot of the network at a position, like an
// intermediate node of Scott and Johnstone's "GLL Parse-Tree Generation". An edge is a token, a
// call over a span, or an arc. With `S ::= S S | 'b' .` and the input `b b b`:
//
//                       S over 0..1                    S over 1..3
//     S ::= . S S at 0 -------------> S ::= S . S at 1 -------------> finish at 3
//                      `------------> S ::= S . S at 2 ------------'
//                       S over 0..2                    S over 2..3
//
// Invariant: each path from the start to `finish` at j is one derivation of the routine up to j,
// with its calls left unopened. The graph has no cycles, because an unbounded repeat takes no empty
// round past its lower bound.
//
// Cost: quadratic in the span at worst. Only the graphs of one origin are kept at a time.
#pragma once

#include <optional>

#include "runtime/parse/chart.hpp"
#include "runtime/parse/token_graph.hpp"
#include "support/position_bits.hpp"

namespace grd {

enum class VertexId : std::uint32_t {};
// The edges out of a vertex are numbered in order of preference.
enum class EdgeId : std::uint32_t {};

// Rounds in half the space, since vertices are many. A permutation has the number of its set in
// place of a count.
class ForestRounds {
public:
    ForestRounds() = default;
    ForestRounds(std::uint32_t begun, bool must_consume)
        : bits_((begun << 1U) | (must_consume ? 1U : 0U)) {}

    [[nodiscard]] std::uint32_t begun() const { return bits_ >> 1U; }
    [[nodiscard]] bool must_consume() const { return (bits_ & 1U) != 0; }
    [[nodiscard]] ForestRounds after_consuming() const { return {begun(), false}; }
    [[nodiscard]] std::uint32_t bits() const { return bits_; }

private:
    std::uint32_t bits_ = 0;
};

struct ForestVertex {
    SlotId slot;
    Position at;
    ForestRounds rounds{};
    EdgeId first_in = no_id<EdgeId>;
    std::uint32_t in_count = 0;
    EdgeId first_out{};  // the others follow it
};

struct Edge {
    static constexpr std::uint32_t no_arc = std::numeric_limits<std::uint32_t>::max();

    VertexId from;
    VertexId to;
    EdgeId next_in;
    std::uint32_t arc;  // in the network, or `no_way`
};

class PreferenceOrder;

// What a forest is read from.
struct ForestInput {
    const Network& network;
    const Chart& chart;
    Slice<TokenId> tokens;
    Limit steps;                        // for the graphs of one origin
    PreferenceOrder* order = nullptr;   // null for Order::longest
    const TokenGraph* graph = nullptr;  // null if the tokens are a list
};

class PackedForest {
public:
    struct Ends {
        VertexId start;
        VertexId finish;  // none if the routine does not match
    };

    explicit PackedForest(const ForestInput& input);

    // Unfolds the routine's graph at least as far as `reach`. A new origin forgets all the
    // vertices.
    [[nodiscard]] Ends find(const Match& match, Position reach);

    // For when the chart has changed.
    void forget() { origin_ = no_position; }
    // Changes whenever the vertices are forgotten.
    [[nodiscard]] std::size_t epoch() const { return epoch_; }

    void spend_on(RoutineId routine, std::size_t steps) const {
        spend(input_.chart.tables().meter(), steps,
              [&] { return input_.network.routines[routine].owner; });
    }

    [[nodiscard]] const ForestVertex& operator[](VertexId vertex) const {
        return vertices_[vertex];
    }
    [[nodiscard]] const Edge& operator[](EdgeId edge) const { return edges_[index_of(edge)]; }
    [[nodiscard]] std::size_t vertex_count() const { return vertices_.size(); }
    [[nodiscard]] std::size_t edge_count() const { return edges_.size(); }
    [[nodiscard]] Slice<Edge> edges_out_of(VertexId vertex) const {
        const std::size_t first = index_of(vertices_[vertex].first_out);
        const std::size_t next = index_of(vertex) + 1;
        const std::size_t last = next == vertices_.size()
                                     ? edges_.size()
                                     : index_of(vertices_[static_cast<VertexId>(next)].first_out);
        return {edges_.data() + first, last - first};
    }
    [[nodiscard]] const Slot& slot_of(VertexId vertex) const {
        return input_.network.slots[vertices_[vertex].slot];
    }
    // Whether the edge enters the routine of a tail call, and does not pass over it.
    [[nodiscard]] bool is_jump(const Edge& edge) const {
        return slot_of(edge.from).kind == Slot::Kind::tail_call &&
               vertices_[edge.to].slot != finish;
    }
    // The match that an edge stands for, if it is a call.
    [[nodiscard]] std::optional<Match> called(const Edge& edge) const {
        const Slot& slot = slot_of(edge.from);
        if (slot.kind != Slot::Kind::call) return std::nullopt;
        return Match{slot.routine, vertices_[edge.from].at, vertices_[edge.to].at};
    }

private:
    struct RoutineGraph {
        Position origin = no_position;
        Position reach = 0;
        VertexId start{};
        std::uint32_t first_finish = 0;  // its range in `finishes_`, sorted by position
        std::uint32_t last_finish = 0;
    };
    struct Bucket {
        std::size_t generation = 0;
        VertexId vertex{};
    };

    void unfold(RoutineGraph& graph, RoutineId routine);
    void leave_vertex(VertexId id, Position reach);
    void leave_terminal(VertexId id, Position reach);
    void leave_call(VertexId id, Position reach);
    void leave_counter(VertexId id);
    void leave_permuter(VertexId id, const Permutation& permutation);
    void enter_member(VertexId id);
    void apply_preferences(VertexId vertex);
    void add_edge(VertexId from, ForestVertex to, std::uint32_t arc = Edge::no_arc);
    VertexId vertex_for(const ForestVertex& vertex);
    Bucket& bucket_for(const ForestVertex& vertex);
    void restart_index(std::size_t buckets);

    ForestInput input_;
    Position origin_ = no_position;
    std::size_t epoch_ = 0;
    IdVector<RoutineId, RoutineGraph> graphs_;
    std::vector<RoutineId> unfolded_;
    IdVector<VertexId, ForestVertex> vertices_;
    Buffer<Edge> edges_;
    std::vector<VertexId> finishes_;
    std::vector<Position> ends_;
    MemberSetNumbers member_sets_;
    bool has_chains_ = false;  // in the graph being unfolded

    // Finds the vertices of the graph being unfolded where paths can meet. A bucket of an earlier
    // generation is empty, so the many small graphs never pay to clear it.
    std::vector<Bucket> buckets_;
    std::size_t bucket_mask_ = 0;
    std::size_t generation_ = 0;
    std::vector<VertexId> indexed_;
};

}  // namespace grd
