// The part of the forest that starts at one position, unfolded from the chart on demand.
//
// A routine's walk is a graph of stops, each a point of the network at a position. Every path from
// its start to the stop at `finish` and j is one way in which the routine matches up to j, with its
// calls left unopened. The graph has no cycles, because an unbounded repeat takes no empty round
// past its lower bound. Only the walks of one origin are kept at a time.
#pragma once

#include <optional>

#include "runtime/parse/chart.hpp"
#include "support/position_bits.hpp"

namespace grd {

enum class StopId : std::uint32_t {};
// The edges out of a stop are numbered in order of preference.
enum class EdgeId : std::uint32_t {};

struct Stop {
    PointId point;
    Position at;
    Rounds rounds{};
    EdgeId first_in = no_id<EdgeId>;
    std::uint32_t in_count = 0;
    EdgeId first_out{};  // the others follow it
};

struct Edge {
    static constexpr std::uint32_t no_way = std::numeric_limits<std::uint32_t>::max();

    StopId from;
    StopId to;
    EdgeId next_in;
    std::uint32_t way;  // in the network, or `no_way`
};

// What a forest is read from.
struct ForestInput {
    const Network& network;
    const Chart& chart;
    Slice<TokenId> tokens;
    Limit steps;  // for the walks of one origin
};

// A routine over a span of the input: a node of the forest.
struct Match {
    RoutineId routine{};
    Position from = 0;
    Position to = 0;

    [[nodiscard]] auto key() const { return std::tie(routine, from, to); }
    bool operator==(const Match& other) const { return key() == other.key(); }
    bool operator<(const Match& other) const { return key() < other.key(); }
};

class Walks {
public:
    struct Ends {
        StopId start;
        StopId finish;  // none if the routine does not match
    };

    explicit Walks(const ForestInput& input);

    // Unfolds the routine's walk at least as far as `reach`. A new origin forgets all the stops.
    [[nodiscard]] Ends find(const Match& match, Position reach);

    // For when the chart has changed.
    void forget() { origin_ = no_position; }
    // Changes whenever the stops are forgotten.
    [[nodiscard]] std::size_t epoch() const { return epoch_; }

    void spend_on(RoutineId routine, std::size_t steps) const {
        spend(input_.chart.tables().meter(), steps,
              [&] { return input_.network.routines[routine].owner; });
    }

    [[nodiscard]] const Stop& operator[](StopId stop) const { return stops_[stop]; }
    [[nodiscard]] const Edge& operator[](EdgeId edge) const { return edges_[index_of(edge)]; }
    [[nodiscard]] std::size_t stop_count() const { return stops_.size(); }
    [[nodiscard]] std::size_t edge_count() const { return edges_.size(); }
    [[nodiscard]] const Point& point_of(StopId stop) const {
        return input_.network.points[stops_[stop].point];
    }
    // The match that an edge stands for, if it is a call.
    [[nodiscard]] std::optional<Match> called(const Edge& edge) const {
        const Point& point = point_of(edge.from);
        if (point.kind != Point::Kind::call) return std::nullopt;
        return Match{point.routine, stops_[edge.from].at, stops_[edge.to].at};
    }

private:
    struct Walk {
        Position origin = no_position;
        Position reach = 0;
        StopId start{};
        std::uint32_t first_finish = 0;  // its range in `finishes_`, sorted by position
        std::uint32_t last_finish = 0;
    };
    struct Slot {
        std::size_t generation = 0;
        StopId stop{};
    };

    void unfold(Walk& walk, RoutineId routine);
    void leave_stop(StopId id, Position reach);
    void leave_call(StopId id, Position reach);
    void leave_counter(StopId id);
    void apply_preferences(StopId stop);
    void add_edge(StopId from, Stop to, std::uint32_t way = Edge::no_way);
    StopId stop_for(const Stop& stop);
    Slot& slot_for(const Stop& stop);
    void restart_index(std::size_t slots);

    ForestInput input_;
    Position origin_ = no_position;
    std::size_t epoch_ = 0;
    IdVector<RoutineId, Walk> walks_;
    std::vector<RoutineId> unfolded_;
    IdVector<StopId, Stop> stops_;
    Buffer<Edge> edges_;
    std::vector<StopId> finishes_;
    std::vector<Position> ends_;
    bool has_chains_ = false;  // in the walk being unfolded

    // Finds the stops of the walk being unfolded where paths can meet. A slot of an earlier
    // generation is empty, so the many small walks never pay to clear it.
    std::vector<Slot> slots_;
    std::size_t slot_mask_ = 0;
    std::size_t generation_ = 0;
    std::vector<StopId> indexed_;
};

}  // namespace grd
