// All that a call can be doing at one position, as a set of threads through the network.
//
// A call of some routines (its goal) also runs every routine that one of them can begin with:
// these left corners share the call's origin, so they need no calls of their own. When one ends,
// the threads that waited for it go on. That one rule makes all left recursion a loop, be it
// direct, indirect or hidden, and passes a whole chain of unit rules in one step.
//
// Calls never match the empty string here: a thread simply steps over a nullable one as well. At a
// guard, and at a call that guards can keep from being empty, it waits until the next token is
// known.
#pragma once

#include <optional>
#include <tuple>

#include "runtime/parse/network.hpp"

namespace grd {

using Routines = std::vector<RoutineId>;  // sorted

struct Thread {
    PointId point{};
    RoutineId ends{};  // the routine, begun at the origin, that reaching `finish` completes
    Rounds rounds{};

    [[nodiscard]] auto key() const { return std::tuple(point, ends, rounds.bits()); }
    bool operator==(const Thread& other) const { return key() == other.key(); }
    bool operator<(const Thread& other) const { return key() < other.key(); }
};

struct Closure {
    std::vector<Thread> threads{};  // sorted; each stands at a terminal, a call or a guard
    Routines completed{};

    bool operator==(const Closure& other) const {
        return threads == other.threads && completed == other.completed;
    }
};

struct LeftCorners {
    std::vector<bool> running;  // by routine
    // For each left corner, the threads that go on when it ends.
    std::vector<std::pair<RoutineId, Thread>> waiting;  // sorted
};

class Closer {
public:
    explicit Closer(const Network& network);

    // The threads of a call at its origin. Fills `corners`.
    [[nodiscard]] Closure open(const Routines& goal, LeftCorners& corners, TokenId next);
    // Where threads that have just consumed something get without consuming more.
    [[nodiscard]] Closure advance(const std::vector<Thread>& seeds, const LeftCorners& corners,
                                  std::optional<TokenId> next = std::nullopt);
    // Whether the last of those would have been the same before any other token.
    [[nodiscard]] bool ignored_next() const { return !looked_ahead_; }

    // A thread as it is after its terminal or call has consumed something.
    [[nodiscard]] Thread past(const Thread& thread) const {
        return {network_.points[thread.point].next, thread.ends, thread.rounds.after_consuming()};
    }

private:
    void add(const Thread& thread);
    // Takes a pending thread and adds those it leads to within its routine.
    Thread follow_next();
    bool passes(SetId barred);
    void follow_counter(const Thread& thread);
    void jump_or_call(std::vector<Thread>& tail_calls, Closure& closure);
    Closure finished(Closure closure);

    const Network& network_;
    std::vector<Thread> pending_;
    IdVector<PointId, std::vector<Thread>> seen_;
    std::vector<PointId> touched_;
    std::optional<TokenId> next_;
    bool looked_ahead_ = false;
};

}  // namespace grd
