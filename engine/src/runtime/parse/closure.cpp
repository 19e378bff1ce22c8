#include "runtime/parse/closure.hpp"

#include "support/sorted.hpp"

namespace grd {

Closer::Closer(const Network& network) : network_(network), seen_(network.points.size()) {}

void Closer::add(const Thread& thread) {
    auto& seen = seen_[thread.point];
    const auto place = std::lower_bound(seen.begin(), seen.end(), thread);
    if (place != seen.end() && *place == thread) return;
    if (seen.empty()) touched_.push_back(thread.point);
    seen.insert(place, thread);
    pending_.push_back(thread);
}

// Empty rounds change no language, so they are never taken: where they are possible, they stand in
// for whatever the lower bound lacks.
void Closer::follow_counter(const Thread& thread) {
    const Point& point = network_.points[thread.point];
    const Routine& routine = network_.routines[point.routine];
    const std::uint32_t min = routine.rounds_can_be_empty ? 0 : routine.min;
    const std::uint32_t done = thread.rounds.begun();
    if (thread.rounds.must_consume()) return;
    if (done >= min) add({finish, thread.ends});
    if (done < routine.max) {
        add({network_.ways_of(point)[done == 0 ? 0 : 1].to, thread.ends,
             Rounds::of(one_more_round(done, min, routine.max), routine.rounds_can_be_empty)});
    }
}

bool Closer::passes(SetId barred) {
    if (barred == no_id<SetId>) return true;
    looked_ahead_ = true;
    return next_ && !network_.contains(barred, *next_);
}

Thread Closer::follow_next() {
    const Thread thread = pending_.back();
    pending_.pop_back();
    const Point& point = network_.points[thread.point];
    if (point.kind == Point::Kind::counter) {
        follow_counter(thread);
    } else if (point.kind == Point::Kind::guard) {
        if (passes(point.tokens)) add({point.next, thread.ends, thread.rounds});
    } else if (point.is_call()) {
        const Routine& callee = network_.routines[point.routine];
        if (callee.nullable && passes(callee.barred_if_empty))
            add({point.next, thread.ends, thread.rounds});
    } else {
        for (const Way& way : network_.ways_of(point)) add({way.to, thread.ends, thread.rounds});
    }
    return thread;
}

Closure Closer::finished(Closure closure) {
    for (const PointId point : touched_) seen_[point].clear();
    touched_.clear();
    std::sort(closure.threads.begin(), closure.threads.end());
    std::sort(closure.completed.begin(), closure.completed.end());
    return closure;
}

Closure Closer::open(const Routines& goal, LeftCorners& corners, TokenId next) {
    next_ = next;
    looked_ahead_ = false;
    corners.running.resize(network_.routines.size());
    const auto run = [&](RoutineId routine) {
        if (!corners.running[index_of(routine)]) add({network_.routines[routine].start, routine});
        corners.running[index_of(routine)] = true;
    };
    for (const RoutineId routine : goal) run(routine);
    Closure closure;
    while (!pending_.empty()) {
        const Thread thread = follow_next();
        const Point& point = network_.points[thread.point];
        if (point.kind == Point::Kind::terminal) closure.threads.push_back(thread);
        if (point.is_call()) {
            corners.waiting.emplace_back(point.routine, past(thread));
            run(point.routine);
            // Guards may also decide which of its derivations an empty match has.
            looked_ahead_ |= network_.routines[point.routine].nullable && !network_.guards.empty();
        }
    }
    sort_and_deduplicate(corners.waiting);
    return finished(std::move(closure));
}

// Where another thread calls the routine anyway, a jump would do its work a second time; down a
// chain of `if`s that may each have an `else`, that would be quadratic.
void Closer::jump_or_call(std::vector<Thread>& tail_calls, Closure& closure) {
    for (const Thread& thread : tail_calls) {
        const RoutineId callee = network_.points[thread.point].routine;
        const bool is_called =
            std::any_of(closure.threads.begin(), closure.threads.end(), [&](const Thread& other) {
                const Point& point = network_.points[other.point];
                return point.kind == Point::Kind::call && point.routine == callee;
            });
        if (is_called) {
            closure.threads.push_back(thread);
        } else {
            add({network_.routines[callee].start, thread.ends});
        }
    }
    tail_calls.clear();
}

Closure Closer::advance(const std::vector<Thread>& seeds, const LeftCorners& corners,
                        std::optional<TokenId> next) {
    next_ = next;
    looked_ahead_ = false;
    for (const Thread& seed : seeds) add(seed);
    Closure closure;
    std::vector<Thread> tail_calls;
    while (!pending_.empty()) {
        const Thread thread = follow_next();
        const Point::Kind kind = network_.points[thread.point].kind;
        if (kind == Point::Kind::terminal || kind == Point::Kind::call ||
            (kind == Point::Kind::guard && !next))
            closure.threads.push_back(thread);
        if (kind == Point::Kind::tail_call) tail_calls.push_back(thread);
        if (kind == Point::Kind::end) {
            closure.completed.push_back(thread.ends);
            auto waiter = std::lower_bound(corners.waiting.begin(), corners.waiting.end(),
                                           std::pair(thread.ends, Thread{}));
            for (; waiter != corners.waiting.end() && waiter->first == thread.ends; ++waiter)
                add(waiter->second);
        }
        if (pending_.empty()) jump_or_call(tail_calls, closure);
    }
    return finished(std::move(closure));
}

}  // namespace grd
