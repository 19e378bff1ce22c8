// The return sets of one run, kept so that derivations can be read from them: the shared forest.
//
// It holds each call's states, and a state says which routines end there, left corners included.
// Every end it gives is a real match, and it has every match that a parse of the whole input uses,
// except those of routines that were entered by a jump.
#pragma once

#include "runtime/parse/agenda.hpp"
#include "support/by_position.hpp"

namespace grd {

class Chart {
public:
    explicit Chart(const Tables& tables) : tables_(tables) {}

    [[nodiscard]] Meter* meter() const { return tables_.meter(); }

    void add(GoalId goal, Position origin, Slice<Visit> visits) {
        calls_.add(origin, {goal, size32(visits), visits_.size()});
        for (const Visit visit : visits) visits_.push_back(visit);
    }

    // Gives the ends of non-empty matches up to `limit`, in rising order.
    template <class Take>
    void for_each_end(RoutineId routine, Position origin, Position limit, const Take& take) const {
        const Entry* call =
            calls_.find(origin, [&](const Entry& e) { return tables_.runs(e.goal, routine); });
        if (call == nullptr) return;
        for (const Visit visit : Slice<Visit>(visits_.data() + call->first, call->count)) {
            if (visit.at > limit) break;
            if (tables_.completes(visit.state, routine)) take(visit.at);
        }
    }

private:
    struct Entry {
        GoalId goal;
        std::uint32_t count;
        std::size_t first;
    };

    const Tables& tables_;
    ByPosition<Entry> calls_;
    std::vector<Visit> visits_;
};

}  // namespace grd
