#include "runtime/parse/interpreter.hpp"

namespace grd {

Interpreter::Interpreter(Tables& tables, Slice<TokenId> tokens, const Options& options)
    : tables_(tables), tokens_(tokens), options_(options) {}

inline void Interpreter::push_frame(CallId id, Position origin) {
    if (depth_ == frames_.size()) {
        frames_.resize((2 * depth_) + 64);
    }
    frames_[depth_++] = {id, origin};
    if (options_.chart != nullptr) first_visits_.push_back(visits_.size());
}

void Interpreter::chart_frame(GoalId goal, Position origin) {
    for (std::size_t i = first_visits_.back();
         i < visits_.size() && !tables_.network().guards.empty(); ++i)
        visits_[i].state = tables_.resolved(visits_[i].state, tokens_[visits_[i].at]);
    options_.chart->add(
        goal, origin,
        {visits_.data() + first_visits_.back(), visits_.size() - first_visits_.back()});
    visits_.resize(first_visits_.back());
    first_visits_.pop_back();
}

inline Interpreter::Branch& Interpreter::open_branch(Position at) {
    if (!is_branched()) {
        if (!must_memoise()) memo_.forget_before(at);
        if (open_branches_ == branches_.size()) branches_.emplace_back();
        Branch& branch = branches_[open_branches_++];
        branch.depth = branch_depth_ = depth_;
        branch.ends.clear();
    }
    return branches_[open_branches_ - 1];
}

inline void Interpreter::close_branch() {
    --open_branches_;
    branch_depth_ = open_branches_ == 0 ? 0 : branches_[open_branches_ - 1].depth;
}

// The hot loop. Returns the first visit that needs a branch, a memoised set or a new table entry.
template <bool Charting>
Visit Interpreter::run_while_deterministic(Visit visit) {
    const TokenId* const tokens = tokens_.begin();
    const Move* moves = tables_.moves();
    const bool memoising = must_memoise();
    // Only the topmost branch can be met again before this returns. The root always counts as one.
    const std::size_t floor = std::max<std::size_t>(branch_depth_, 1);
    const Position branch_barrier =
        branch_depth_ == 0 ? no_position : branches_[open_branches_ - 1].agenda.next_position();
    auto [at, state] = visit;
    while (at < branch_barrier || depth_ != floor) {
        const Move move = moves[index_of(state) + index_of(tokens[at])];
        const Visit here{at, state};
        if (move.kind() == Move::Kind::shift) {
            if constexpr (Charting) visits_.push_back(here);
            state = move.operand<State>();
            ++at;
        } else if (move.kind() == Move::Kind::call && at >= memo_.limit()) {
            if constexpr (Charting) visits_.push_back(here);
            push_frame(move.operand<CallId>(), at++);
            state = tables_.call(move.operand<CallId>()).entry;
        } else if (move.kind() == Move::Kind::leave && depth_ != floor) {
            const Frame frame = frames_[--depth_];
            const End end{at, move.operand<Outcome>()};
            if constexpr (Charting) {
                visits_.push_back(here);
                chart_frame(tables_.call(frame.call).goal, frame.origin);
            }
            if (memoising) memo_.add(tables_.call(frame.call).goal, frame.origin, {&end, 1});
            state = tables_.after(frame.call, end.outcome);
            moves = tables_.moves();
        } else {
            break;
        }
    }
    return {at, state};
}

inline std::optional<Visit> Interpreter::resume(CallId id, Position origin, ReturnSet returned) {
    if (returned.many != nullptr) {
        // The memo holds the set, so opening the branch must not make it forget.
        Agenda& agenda = open_branch(origin).agenda;
        for (std::size_t outcome = 0; outcome < returned.many->size(); ++outcome) {
            const PositionBits& positions = (*returned.many)[outcome];
            if (positions.lowest() == no_position) continue;
            agenda.add(tables_.after(id, static_cast<Outcome>(outcome)), positions, origin);
            tables_.spend_in(tables_.call(id).entry, positions.word_count() / 2);
        }
        return std::nullopt;
    }
    if (returned.few.empty()) return std::nullopt;
    const End first = returned.few[0];
    if (returned.few.size() > 1) {
        tables_.spend_in(tables_.call(id).entry, 4 * returned.few.size());
        // The set may lie in the branch that is about to be used again.
        other_ends_.assign(returned.few.begin() + 1, returned.few.end());
        Agenda& agenda = open_branch(origin).agenda;
        for (const End end : other_ends_) agenda.add({end.at, tables_.after(id, end.outcome)});
    }
    return Visit{first.at, tables_.after(id, first.outcome)};
}

inline std::optional<Visit> Interpreter::call(CallId id, Position at) {
    if (const auto known = memo_.find(tables_.call(id).goal, at)) return resume(id, at, *known);
    push_frame(id, at);
    return Visit{at + 1, tables_.call(id).entry};
}

// Makes all the moves of a visit. Returns where to go on, unless that is up to the agenda.
inline std::optional<Visit> Interpreter::take_moves(Visit visit) {
    const auto [at, state] = visit;
    const auto entry = [&] {
        return tables_.moves()[index_of(visit.state) + index_of(tokens_[visit.at])];
    };
    if (entry().kind() == Move::Kind::unknown) tables_.work_out(state, tokens_[at]);
    if (options_.chart != nullptr) visits_.push_back(visit);
    const Move move = entry();
    Fork fork;
    switch (move.kind()) {
        case Move::Kind::shift: return Visit{at + 1, move.operand<State>()};
        case Move::Kind::call: return call(move.operand<CallId>(), at);
        case Move::Kind::leave: fork.leave = move.operand<Outcome>(); break;
        case Move::Kind::fork: fork = tables_.fork(move.operand<ForkId>()); break;
        default: return std::nullopt;
    }
    if (tokens_[at] == tables_.network().no_token)
        stopped_.push_back(tables_.resolved(state, tokens_[at]));
    if (fork.leave != no_id<Outcome>) open_branch(at).ends.push_back({at, fork.leave});
    if (fork.call == no_id<CallId>) {
        return fork.shift == no_id<State> ? std::nullopt : std::optional(Visit{at + 1, fork.shift});
    }
    if (fork.shift != no_id<State>) open_branch(at).agenda.add({at + 1, fork.shift});
    return call(fork.call, at);
}

inline std::optional<Visit> Interpreter::leave(Slice<End> ends) {
    const Frame frame = frames_[--depth_];
    const GoalId goal = depth_ == 0 ? root_goal_ : tables_.call(frame.call).goal;
    if (options_.chart != nullptr) chart_frame(goal, frame.origin);
    if (depth_ == 0) {
        for (const End end : ends) root_ends_.push_back(end.at);
        return std::nullopt;
    }
    return resume(frame.call, frame.origin,
                  must_memoise() ? memo_.add(goal, frame.origin, ends) : ReturnSet{ends});
}

// The next thing on the agenda of the topmost call that has one; the calls above that one return.
inline std::optional<Visit> Interpreter::next_visit() {
    while (depth_ > 0) {
        Slice<End> ends;
        if (is_branched()) {
            Branch& branch = branches_[open_branches_ - 1];
            if (branch.agenda.next_position() != no_position) {
                const Visit visit = branch.agenda.take(tables_);
                if (branch.agenda.next_position() == no_position && branch.ends.empty())
                    close_branch();
                return visit;
            }
            ends = branch.ends;
            close_branch();
        }
        if (const auto visit = leave(ends)) return visit;
    }
    return std::nullopt;
}

std::vector<Position> Interpreter::match(RoutineId routine, Position origin) {
    constexpr std::size_t steps_for_a_visit = 8;
    root_ends_.clear();
    if (tables_.network().can_be_empty(routine, tokens_[origin])) root_ends_.push_back(origin);
    root_goal_ = tables_.goal_for({routine}, tokens_[origin]);
    push_frame(no_id<CallId>, origin);
    std::optional<Visit> visit = Visit{origin, tables_.start_of(root_goal_)};
    while (visit && !gave_up()) {
        const Visit reached = options_.chart != nullptr ? run_while_deterministic<true>(*visit)
                                                        : run_while_deterministic<false>(*visit);
        furthest_ = std::max(furthest_, reached.at);
        tables_.spend_in(reached.state, steps_for_a_visit + reached.at - visit->at);
        if (is_branched() && reached.at >= branches_[open_branches_ - 1].agenda.next_position()) {
            branches_[open_branches_ - 1].agenda.add(reached);
            visit = std::nullopt;
        } else {
            visit = take_moves(reached);
        }
        if (!visit) visit = next_visit();
        if (visit && visit->at < reached.at) reread_ += reached.at - visit->at;
    }
    return root_ends_;
}

std::vector<TokenId> Interpreter::expected() const {
    const Network& network = tables_.network();
    std::vector<State> states = stopped_;
    sort_and_deduplicate(states);
    std::vector<SetId> sets;
    for (const State state : states) {
        for (const Thread& thread : tables_.closure(state).threads) {
            const Point& point = network.points[thread.point];
            sets.push_back(point.kind == Point::Kind::terminal
                               ? point.tokens
                               : network.routines[point.routine].first);
        }
    }
    std::vector<TokenId> tokens;
    for (const TokenId token : IdRange<TokenId>(index_of(network.no_token))) {
        if (std::any_of(sets.begin(), sets.end(),
                        [&](SetId set) { return network.contains(set, token); }))
            tokens.push_back(token);
    }
    return tokens;
}

}  // namespace grd
