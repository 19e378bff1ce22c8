#include "runtime/tree/splitter.hpp"

namespace grd {
bool Splitter::is_barred(const Edge& edge, const Match& match) const {
    if (!avoids_cycles_) return false;
    const auto call = walks_.called(edge);
    return call && call->from == match.from && call->to == match.to &&
           network_.routines[call->routine].cycle == network_.routines[match.routine].cycle &&
           standings_[call->routine] != Standing::allowed;
}

// Searches back from the finish, and links each stop's edges that lead there.
bool Splitter::mark_ways_to_finish(const Match& match, StopId& start) {
    const Walks::Ends ends = walks_.find(match, match.to);
    start = ends.start;
    if (ends.finish == no_id<StopId>) return false;
    if (marks_.size() < walks_.stop_count()) marks_.resize(walks_.stop_count());
    if (next_out_.size() < walks_.edge_count()) next_out_.resize(walks_.edge_count());
    live_ = fence_ = ++last_mark_;
    has_choices_ = false;
    const auto reach = [&](StopId stop) {
        marks(stop) = {live_, live_, 0, no_id<EdgeId>};
        pending_.push_back(stop);
    };
    reach(ends.finish);
    std::size_t edges = 0;
    while (!pending_.empty()) {
        const StopId stop = pending_.back();
        pending_.pop_back();
        for (EdgeId in = walks_[stop].first_in; in != no_id<EdgeId>; in = walks_[in].next_in) {
            const Edge& edge = walks_[in];
            ++edges;
            if (is_barred(edge, match)) {
                barred_.push_back(walks_.point_of(edge.from).routine);
                continue;
            }
            if (marks(edge.from).live == live_) {
                has_choices_ = true;
            } else {
                reach(edge.from);
            }
            next_out_[index_of(in)] = std::exchange(marks(edge.from).first_out, in);
        }
    }
    walks_.spend_on(match.routine, edges);
    return marks(start).live == live_;
}

// The least fixed point: a routine is allowed once it can match through allowed ones alone.
void Splitter::avoid_cycles(const Match& match, Slice<RoutineId> above) {
    avoids_cycles_ = true;
    for (const RoutineId routine : with_standing_) standings_[routine] = Standing::unknown;
    with_standing_.assign(above.begin(), above.end());
    for (const RoutineId routine : above) standings_[routine] = Standing::above;
    const auto candidates = [&] { return with_standing_.size() - above.size(); };
    const auto can_match = [&](RoutineId routine) {
        StopId start{};
        barred_.clear();
        const bool matches = mark_ways_to_finish({routine, match.from, match.to}, start);
        for (const RoutineId barred : barred_) {
            if (standings_[barred] != Standing::unknown) continue;
            standings_[barred] = Standing::candidate;
            with_standing_.push_back(barred);
        }
        return matches;
    };
    std::size_t allowed = 0;
    for (std::optional<std::size_t> known; known != allowed + candidates();) {
        known = allowed + candidates();
        can_match(match.routine);
        // Down to find the candidates, then back up, which settles a chain in one round.
        for (std::size_t i = 0; i < 2 * candidates(); ++i) {
            const RoutineId routine =
                with_standing_[above.size() + std::min(i, (2 * candidates()) - 1 - i)];
            if (standings_[routine] == Standing::allowed || !can_match(routine)) continue;
            standings_[routine] = Standing::allowed;
            ++allowed;
        }
    }
}

inline void Splitter::collect_options(StopId stop) {
    options_.clear();
    for (EdgeId out = marks(stop).first_out; out != no_id<EdgeId>; out = next_out_[index_of(out)]) {
        if (marks(walks_[out].to).fence == fence_) options_.push_back(out);
    }
    if (options_.size() > 1) std::sort(options_.begin(), options_.end());
}

// Chooses where the bracket ends, and fences off the ways that end elsewhere. Returns how many
// ends there were.
std::size_t Splitter::enter_bracket(StopId stop, const Match& match, Choices& choices) {
    const PointId exit_point = walks_.point_of(stop).next;
    const Mark swept = ++last_mark_;
    std::vector<StopId> exits;
    for (pending_ = {stop}; !pending_.empty();) {
        collect_options(pending_.back());
        pending_.pop_back();
        for (const EdgeId out : options_) {
            const StopId next = walks_[out].to;
            if (marks(next).swept == swept) continue;
            (walks_[next].point == exit_point ? exits : pending_).push_back(next);
            marks(next).swept = swept;
        }
    }
    if (exits.size() == 1) return 1;
    std::sort(exits.begin(), exits.end(),
              [&](StopId a, StopId b) { return walks_[a].at > walks_[b].at; });
    const StopId exit = exits[choices.choose(exits.size())];
    Fence& fence = fences_.emplace_back(Fence{exit, std::exchange(fence_, swept), {exit}});
    marks(exit).fence = fence_;
    for (std::size_t next = 0; next < fence.inside.size(); ++next) {
        for (EdgeId in = walks_[fence.inside[next]].first_in; in != no_id<EdgeId>;
             in = walks_[in].next_in) {
            const StopId from = walks_[in].from;
            if (marks(from).swept != swept || marks(from).fence == fence_ ||
                walks_[from].point == exit_point || is_barred(walks_[in], match)) {
                continue;
            }
            marks(from).fence = fence_;
            fence.inside.push_back(from);
        }
    }
    return exits.size();
}

inline void Splitter::leave_brackets_at(StopId stop) {
    while (!fences_.empty() && fences_.back().exit == stop) {
        fence_ = fences_.back().outer;
        for (const StopId inside : fences_.back().inside) marks(inside).fence = fence_;
        fences_.pop_back();
    }
}

bool Splitter::ways_meet_at(StopId stop) const {
    const EdgeId first = walks_[stop].first_in;
    return walks_[first].next_in != no_id<EdgeId>;
}

NodeId Splitter::node_taken(EdgeId id) const {
    const Edge& edge = walks_[id];
    return edge.way == Edge::no_way ? walks_.point_of(edge.from).node
                                    : network_.ways[edge.way].node;
}

inline std::optional<Piece> Splitter::piece_of(const Edge& edge, const Match& match) const {
    const Point& point = walks_.point_of(edge.from);
    const Match span{point.routine, walks_[edge.from].at, walks_[edge.to].at};
    if (edge.way != Edge::no_way) {
        const Decision decision = network_.ways[edge.way].decision;
        if (decision == no_id<Decision>) return std::nullopt;
        return Piece{Piece::Kind::decision, span, {}, decision};
    }
    if (point.kind == Point::Kind::terminal) return Piece{Piece::Kind::token, span, point.terminal};
    if (point.kind == Point::Kind::tail_call)
        return Piece{Piece::Kind::tail, {point.routine, span.from, match.to}};
    if (point.kind != Point::Kind::call) return std::nullopt;
    const TerminalId spelled = network_.routines[point.routine].spells;
    if (spelled != no_id<TerminalId>) return Piece{Piece::Kind::token, span, spelled};
    return Piece{point.is_corner ? Piece::Kind::corner : Piece::Kind::match, span};
}

void Splitter::split(const Match& match, Choices& choices, Tails tails, std::vector<Piece>& pieces,
                     std::vector<Ambiguity>* ambiguities) {
    StopId stop{};
    mark_ways_to_finish(match, stop);
    const std::size_t choices_before = choices.made();
    std::optional<Ambiguity> open;
    const auto note_choice = [&](NodeId chosen, NodeId rival) {
        if (ambiguities == nullptr || open) return;
        open = {match, walks_[stop].at, match.to, choices.made() - choices_before - 1, chosen,
                rival};
    };
    while (walks_[stop].point != finish) {
        const Point& point = walks_.point_of(stop);
        if (has_choices_ && point.kind == Point::Kind::bracket &&
            enter_bracket(stop, match, choices) > 1) {
            note_choice(point.node, point.node);
        }
        collect_options(stop);
        const Edge edge = walks_[options_[choices.choose(options_.size())]];
        if (options_.size() > 1) note_choice(node_taken(options_[0]), node_taken(options_[1]));
        if (const auto piece = piece_of(edge, match)) pieces.push_back(*piece);
        if (point.kind == Point::Kind::tail_call && tails == Tails::left_whole) break;
        stop = edge.to;
        leave_brackets_at(stop);
        if (open && fences_.empty() && ways_meet_at(stop)) {
            open->to = walks_[stop].at;
            ambiguities->push_back(*open);
            open.reset();
        }
    }
    if (open) ambiguities->push_back(*open);
    fences_.clear();
    avoids_cycles_ = false;
}

}  // namespace grd
