// Earley's recogniser on a graph of points, a token at a time.
//
// A *thread* is a point in one call. A *call* lists the threads that wait for it to end, so the
// calls are a graph-structured stack. Nothing is tabulated, so a change to the points holds at
// once.
//
// Invariant: a call never changes once its position is passed. The threads at any position can
// therefore be taken up again, with another change spliced in, at no cost.
//
// Cost: a step for each thread. Threads that cannot take the next token are dropped, and long runs
// of calls that end together are passed in one step (Leo's optimisation), so real grammars take a
// hundred or two steps for a token.
#pragma once

#include <cstdint>

#include <string_view>
#include <vector>

#include "analysis/budget.hpp"
#include "support/meter.hpp"
#include "tools/explain/point_graph.hpp"

namespace grd::explaining {

enum class CallNumber : std::uint32_t {};

struct Thread {
    PointId point{};
    CallNumber call = no_id<CallNumber>;  // none for one that asks for a part
    std::uint64_t count = 0;              // the rounds of a counted repeat, or the members seen

    friend auto operator<=>(const Thread&, const Thread&) = default;
};
using Threads = std::vector<Thread>;

struct Lookahead {
    TokenId kind{};
    std::uint32_t length = 0;
    std::string_view rest;  // of the input, from the token on
};

// When the change that is spliced in could begin, so that no thread may be dropped.
struct Alert {
    TokenSet tokens;
    std::string text;
    bool is_always = false;
    bool is_keyword = false;  // then a token with that text is nothing else
};

class Stepper {
public:
    struct Call {
        PartId part{};
        Position origin = 0;
        std::uint32_t last_waiter = unbounded;
        // The number of callers above it that end when it does and can do nothing else, and the
        // outermost of those.
        std::uint32_t run = 0;
        CallNumber top{};
        bool was_empty = false;
    };
    struct Mark {
        std::size_t calls;
        std::size_t waiters;
    };

    Stepper(const PointGraph& graph, const Meter* meter);

    // Gives the threads that are left after the token. With `seen`, none is dropped early, and all
    // that reach the position are listed, each after the one that led to it.
    void step(const Threads& from, Position at, const Lookahead& token, Threads& to,
              Threads* seen = nullptr);
    // The parts that were asked for, and ended before the token of the last step.
    [[nodiscard]] const std::vector<PartId>& reports() const { return reports_; }

    [[nodiscard]] const Call& operator[](CallNumber call) const { return calls_[call]; }
    // As they go on after the call, the earliest first.
    [[nodiscard]] Threads waiters_of(CallNumber call) const;
    // The one that made the call, so following these goes round no cycle.
    [[nodiscard]] Thread first_waiter(CallNumber call) const { return waiters_of(call).front(); }

    [[nodiscard]] Mark mark() const { return {calls_.size(), waiters_.size()}; }
    void forget_since(Mark mark);
    // The same, but for the calls that these threads are in, which get new numbers.
    void collect_since(Mark mark, Threads& threads);

    const Alert* alert = nullptr;
    // If not null, it counts the times that each point is reached.
    IdVector<PointId, std::uint32_t>* visits = nullptr;
    // A call whose waiters are not told when it ends, and whether it did in the last step.
    CallNumber held = no_id<CallNumber>;
    [[nodiscard]] bool has_held_ended() const { return has_held_ended_; }

    std::uint64_t steps = 0;
    // After so many more, `step` throws OutOfSteps.
    void allow(std::uint64_t more) { most_steps_ = steps + more; }

private:
    struct Waiter {
        Thread thread;
        std::uint32_t earlier;
    };
    struct Stamped {
        std::uint64_t stamp = 0;
        Thread thread;
    };

    void reach(Thread thread);
    [[nodiscard]] bool is_new(const Thread& thread);
    [[nodiscard]] bool is_new_in_table(const Thread& thread);
    void run(Thread thread, Threads& to);
    void call(const Point& point, Thread thread);
    void end(CallNumber ended);
    void count(const Point& point, Thread thread);
    void find_runs();

    const PointGraph& graph_;
    const Meter* meter_;
    IdVector<CallNumber, Call> calls_;
    std::vector<Waiter> waiters_;
    std::uint64_t most_steps_ = 0;

    // Of the step under way.
    std::uint64_t stamp_ = 0;
    Position at_ = 0;
    Lookahead token_;
    bool drops_ = true;
    bool has_held_ended_ = false;
    std::size_t first_call_ = 0;
    Threads threads_;
    std::vector<PartId> reports_;
    IdVector<PartId, Stamped> latest_calls_;
    // Most points are reached by one thread. The others go to a hash table.
    IdVector<PointId, Stamped> first_threads_;
    std::vector<Stamped> table_;
    std::size_t in_table_ = 0;
};

}  // namespace grd::explaining
