// Return sets, kept so that derivations can be read from them: the shared forest.
//
// Every end that a chart gives is a real match. It has every match that the derivations in its
// care use, except those of routines that were entered by a jump.
#pragma once

#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "runtime/parse/tables.hpp"
#include "support/buffer.hpp"
#include "support/by_position.hpp"

namespace grd {

// A routine over a span of the input: a node of the forest.
struct Match {
    RoutineId routine{};
    Position from = 0;
    Position to = 0;

    [[nodiscard]] auto key() const { return std::tie(routine, from, to); }
    bool operator==(const Match& other) const { return key() == other.key(); }
    bool operator<(const Match& other) const { return key() < other.key(); }
};

// A call was in this state, with its guards resolved, at this position. The state says which
// routines end there, left corners included.
struct StateAt {
    Position at;
    State state;
};

class Chart {
public:
    explicit Chart(const Tables& tables) : tables_(tables) {}
    Chart(const Chart&) = delete;
    Chart& operator=(const Chart&) = delete;
    virtual ~Chart() = default;

    [[nodiscard]] const Tables& tables() const { return tables_; }

    // Appends the ends of non-empty matches up to `limit`, in rising order.
    virtual void find_ends(RoutineId routine, Position origin, Position limit,
                           std::vector<Position>& ends) const = 0;
    // Whether a tail call here must be read as a call, because the chart lacks what is inside it.
    [[nodiscard]] virtual bool is_call(RoutineId routine, Position at) const = 0;
    // False if no derivation has a token that ends here.
    [[nodiscard]] virtual bool passes(Position at) const = 0;

protected:
    void add_completions(Slice<StateAt> states, RoutineId routine, Position limit,
                         std::vector<Position>& ends) const {
        for (const auto [at, state] : states) {
            if (at > limit) break;
            if ((ends.empty() || ends.back() != at) && tables_.completes(state, routine))
                ends.push_back(at);
        }
    }

private:
    const Tables& tables_;
};

// The states of every call of one run of the interpreter.
class WholeChart final : public Chart {
public:
    using Chart::Chart;

    void add(GoalId goal, Position origin, Slice<StateAt> states) {
        calls_.add(origin, {goal, size32(states), states_.size()});
        states_.append(states.begin(), states.end());
    }

    void find_ends(RoutineId routine, Position origin, Position limit,
                   std::vector<Position>& ends) const override {
        if (const Entry* call = call_that_runs(routine, origin))
            add_completions({states_.data() + call->first, call->count}, routine, limit, ends);
    }
    [[nodiscard]] bool has_run(RoutineId routine, Position origin) const {
        return call_that_runs(routine, origin) != nullptr;
    }
    [[nodiscard]] bool is_call(RoutineId /*routine*/, Position /*at*/) const override {
        return false;
    }
    [[nodiscard]] bool passes(Position /*at*/) const override { return true; }

private:
    struct Entry {
        GoalId goal;
        std::uint32_t count;
        std::size_t first;
    };

    [[nodiscard]] const Entry* call_that_runs(RoutineId routine, Position origin) const {
        return calls_.find(origin, [&](const Entry& e) { return tables().runs(e.goal, routine); });
    }

    ByPosition<Entry> calls_;
    Buffer<StateAt> states_;
};

}  // namespace grd
