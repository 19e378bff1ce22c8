#include "runtime/parse/interpreter.hpp"

namespace grd {

Interpreter::Interpreter(Tables& tables, Slice<TokenId> tokens, const Options& options)
    : tables_(tables), tokens_(tokens), options_(options), log_(options.log) {
    GRD_INVARIANT(tokens.back() == end_of_input || tokens.back() == tables.network().no_token);
    if (log_ != nullptr) log_->restart();
}

GRD_INLINE void Interpreter::push_frame(const Frame& frame) {
    if (depth_ == frames_.size()) frames_.push_back(frame);
    frames_[depth_++] = frame;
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
    GRD_INVARIANT(is_branched() &&
                  branches_[open_branches_ - 1].agenda.next_position() == no_position);
    --open_branches_;
    branch_depth_ = open_branches_ == 0 ? 0 : branches_[open_branches_ - 1].depth;
}

// Whether the callers on the stack could do anything with the token, if the call ended here. It
// looks only so far down, which keeps its cost constant.
inline bool Interpreter::can_return(Outcome outcome, TokenId next) {
    constexpr std::size_t most_frames = 8;
    for (std::size_t depth = depth_; depth > 1 && depth_ - depth < most_frames; --depth) {
        const Move move =
            tables_.move_for(tables_.after(frames_[depth - 1].call, outcome).to, next);
        if (move.kind() != Move::Kind::leave) return move.kind() != Move::Kind::fail;
        outcome = move.operand<Outcome>();
    }
    return true;
}

// Most forks are between going on and returning, because a FOLLOW set serves all of a rule's
// callers. The real callers usually have no use for the token, and then no branch need open. That
// makes the return set theirs alone, so it must not be one that is memoised.
inline Move Interpreter::without_dead_return(Move fork, TokenId next) {
    const Fork moves = tables_.fork(fork.operand<ForkId>());
    const bool shifts = moves.shift != no_id<State>;
    if (next == tables_.network().no_token || (shifts && moves.call != no_id<CallId>) ||
        can_return(moves.leave, next)) {
        return fork;
    }
    return shifts ? Move(Move::Kind::shift, moves.shift) : Move(Move::Kind::call, moves.call);
}

// The hot loop. Returns the first visit that needs a branch or a memoised set.
template <Interpreter::Recording What>
Visit Interpreter::run_while_deterministic(Visit visit) {
    const TokenId* const tokens = tokens_.begin();
    const Move* moves = tables_.moves();
    const bool memoising = must_memoise();
    // Only the topmost branch can be met again before this returns. The root always counts as one.
    const std::size_t floor = std::max<std::size_t>(branch_depth_, 1);
    const Position branch_barrier =
        branch_depth_ == 0 ? no_position : branches_[open_branches_ - 1].agenda.next_position();
    constexpr bool logs = What == Recording::log;
    Log::Appender<logs> log(log_, visit.record);
    Position at = visit.at;
    State state = visit.state;
    while (at < branch_barrier || depth_ != floor) {
        const Cell cell = cell_of(state, tokens[at]);
        Move move = moves[index_of(cell)];
        if (move.kind() == Move::Kind::unknown || move.kind() == Move::Kind::fork) {
            move = tables_.move_for(state, tokens[at]);
            if (move.kind() == Move::Kind::fork && !memoising)
                move = without_dead_return(move, tokens[at]);
            moves = tables_.moves();
        }
        if (move.kind() == Move::Kind::shift) {
            chart_state<What>({at++, state});
            log.shift(cell);
            state = move.operand<State>();
        } else if (move.kind() == Move::Kind::call && at >= memo_.limit()) {
            chart_state<What>({at, state});
            const Call& call = tables_.call(move.operand<CallId>());
            push_frame({move.operand<CallId>(), at++, log.last()});
            if constexpr (What == Recording::chart) first_visits_.push_back(visits_.size());
            log.shift(call.first_shift);
            state = call.entry;
        } else if (move.kind() == Move::Kind::leave && depth_ != floor) {
            chart_state<What>({at, state});
            const Frame frame = frames_[--depth_];
            const End end{at, move.operand<Outcome>(), log.last()};
            if constexpr (What == Recording::chart)
                chart_frame(tables_.call(frame.call).goal, frame.origin);
            if (memoising) memo_.add(tables_.call(frame.call).goal, frame.origin, {&end, 1}, true);
            const Resumption after = tables_.after(frame.call, end.outcome);
            log.add_return(frame.origin, frame.caller, after.id);
            state = after.to;
            moves = tables_.moves();
        } else {
            break;
        }
    }
    return {at, state, log.last()};
}

inline Visit Interpreter::run_on(Visit visit) {
    if (options_.chart != nullptr) return run_while_deterministic<Recording::chart>(visit);
    if (log_ == nullptr) return run_while_deterministic<Recording::nothing>(visit);
    const Visit reached = run_while_deterministic<Recording::log>(visit);
    if (log_->size() > options_.most_log_words) log_ = nullptr;
    return reached;
}

inline Visit Interpreter::shifted(Visit visit, State to) {
    const Cell cell = cell_of(visit.state, tokens_[visit.at]);
    return {visit.at + 1, to, log_ == nullptr ? LogIndex{} : log_->add_shift(visit.record, cell)};
}

inline Visit Interpreter::returned(const Frame& frame, End end) {
    const Resumption after = tables_.after(frame.call, end.outcome);
    return {end.at, after.to,
            log_ == nullptr ? LogIndex{}
                            : log_->add_return(end.record, frame.origin, frame.caller, after.id)};
}

inline std::optional<Visit> Interpreter::resume(const Frame& frame, ReturnSet set) {
    constexpr std::size_t steps_for_an_end = 4;
    constexpr std::size_t words_in_a_step = 2;
    const State callee = tables_.call(frame.call).entry;
    if (set.many != nullptr) {
        // The memo holds the set, so opening the branch must not make it forget.
        Agenda& agenda = open_branch(frame.origin).agenda;
        for (std::size_t outcome = 0; outcome < set.many->size(); ++outcome) {
            const PositionBits& positions = (*set.many)[outcome];
            if (positions.lowest() == no_position) continue;
            agenda.add(tables_.after(frame.call, static_cast<Outcome>(outcome)).to, positions,
                       frame.origin);
            tables_.spend_in(callee, positions.word_count() / words_in_a_step);
        }
        return std::nullopt;
    }
    if (set.few.empty()) return std::nullopt;
    const End first = set.few[0];
    if (set.few.size() > 1) {
        tables_.spend_in(callee, steps_for_an_end * set.few.size());
        // The set may lie in the branch that is about to be used again.
        other_ends_.assign(set.few.begin() + 1, set.few.end());
        Agenda& agenda = open_branch(frame.origin).agenda;
        for (const End end : other_ends_) agenda.add(returned(frame, end));
    }
    return returned(frame, first);
}

inline std::optional<Visit> Interpreter::call(CallId id, Visit visit) {
    const Frame frame{id, visit.at, visit.record};
    const Call& made = tables_.call(id);
    if (const auto known = memo_.find(made.goal, visit.at)) return resume(frame, *known);
    push_frame(frame);
    if (options_.chart != nullptr) first_visits_.push_back(visits_.size());
    return Visit{visit.at + 1, made.entry,
                 log_ == nullptr ? LogIndex{} : log_->add_first_shift(made.first_shift)};
}

// Makes all the moves of a visit. Returns where to go on, unless that is up to the agenda.
inline std::optional<Visit> Interpreter::take_moves(Visit visit) {
    const auto [at, state, record] = visit;
    if (options_.chart != nullptr) visits_.push_back({at, state});
    const Fork fork = tables_.moves_for(state, tokens_[at]);
    if (tokens_[at] == tables_.network().no_token)
        stopped_.push_back(tables_.resolved(state, tokens_[at]));
    if (fork.leave != no_id<Outcome>) open_branch(at).ends.push_back({at, fork.leave, record});
    if (fork.call == no_id<CallId>) {
        return fork.shift == no_id<State> ? std::nullopt
                                          : std::optional(shifted(visit, fork.shift));
    }
    if (fork.shift != no_id<State>) open_branch(at).agenda.add(shifted(visit, fork.shift));
    return call(fork.call, visit);
}

inline std::optional<Visit> Interpreter::leave(Slice<End> ends) {
    const Frame frame = frames_[--depth_];
    const GoalId goal = depth_ == 0 ? root_goal_ : tables_.call(frame.call).goal;
    if (options_.chart != nullptr) chart_frame(goal, frame.origin);
    if (depth_ == 0) {
        for (const End end : ends) {
            root_ends_.push_back(end.at);
            last_record_ = end.record;
        }
        return std::nullopt;
    }
    return resume(frame, must_memoise() ? memo_.add(goal, frame.origin, ends, log_ != nullptr)
                                        : ReturnSet{ends});
}

// The next thing on the agenda of the topmost call that has one; the calls above that one return.
inline std::optional<Visit> Interpreter::next_visit() {
    while (depth_ > 0) {
        Slice<End> ends;
        if (is_branched()) {
            Branch& branch = branches_[open_branches_ - 1];
            if (branch.agenda.next_position() != no_position) {
                const Visit visit = branch.agenda.take(tables_, log_);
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
    push_frame({no_id<CallId>, origin, Log::start});
    if (options_.chart != nullptr) first_visits_.push_back(visits_.size());
    std::optional<Visit> visit = Visit{origin, tables_.start_of(root_goal_)};
    while (visit && !gave_up()) {
        const Visit reached = run_on(*visit);
        furthest_ = std::max(furthest_, reached.at);
        tables_.spend_in(reached.state, steps_for_a_visit + reached.at - visit->at);
        if (is_branched() && reached.at >= branches_[open_branches_ - 1].agenda.next_position()) {
            branches_[open_branches_ - 1].agenda.add(reached);
            visit = std::nullopt;
        } else if (options_.graph != nullptr && tokens_[reached.at] == tables_.network().no_token) {
            for (const Position next : options_.graph->after(reached.at))
                open_branch(reached.at).agenda.add({next, reached.state});
            visit = std::nullopt;
        } else {
            visit = take_moves(reached);
        }
        if (!visit) visit = next_visit();
        if (visit && visit->at < reached.at) reread_ += reached.at - visit->at;
    }
    return root_ends_;
}

}  // namespace grd
