// What one call has still to do: states, each with the positions at which to go on in it.
// Positions are taken in rising order, with all their states united, so a call visits each once.
#pragma once

#include <algorithm>

#include "runtime/parse/log.hpp"
#include "support/position_bits.hpp"

namespace grd {

struct Visit {
    Position at;
    State state;
    LogIndex record{};  // of how the call got here, if there is a log
};

class Agenda {
public:
    // `no_position` if there is nothing to do.
    [[nodiscard]] Position next_position() const { return next_; }

    void add(Visit visit) {
        heap_.push_back(visit);
        std::push_heap(heap_.begin(), heap_.end(), Later{});
        next_ = std::min(next_, visit.at);
    }

    // `now` is the call's present position, which no later addition is below.
    void add(State state, const PositionBits& positions, Position now) {
        auto wave = std::find_if(waves_.begin(), waves_.end(),
                                 [&](const Wave& w) { return w.state == state; });
        if (wave == waves_.end()) wave = waves_.insert(wave, {state, PositionBits(now)});
        wave->positions.unite(positions);
        next_ = std::min(next_, positions.lowest());
    }

    // With a log, there are no bit vectors.
    [[nodiscard]] Visit take(Tables& tables, Log* log) {
        Visit visit{next_, no_id<State>};
        const auto include = [&](State state) {
            visit.state = visit.state == no_id<State> ? state : tables.united(visit.state, state);
        };
        while (!heap_.empty() && heap_.front().at == visit.at) {
            const LogIndex record = heap_.front().record;
            visit.record = log == nullptr || visit.state == no_id<State>
                               ? record
                               : log->add_merge(visit.record, record);
            include(heap_.front().state);
            std::pop_heap(heap_.begin(), heap_.end(), Later{});
            heap_.pop_back();
        }
        next_ = heap_.empty() ? no_position : heap_.front().at;
        if (waves_.empty()) {
            return visit;
        }
        for (Wave& wave : waves_) {
            if (wave.positions.lowest() == visit.at) {
                include(wave.state);
                wave.positions.remove_lowest();
            }
            next_ = std::min(next_, wave.positions.lowest());
        }
        const auto is_over = [](const Wave& wave) {
            return wave.positions.lowest() == no_position;
        };
        waves_.erase(std::remove_if(waves_.begin(), waves_.end(), is_over), waves_.end());
        return visit;
    }

private:
    struct Later {
        bool operator()(Visit one, Visit other) const { return one.at > other.at; }
    };
    struct Wave {
        State state;
        PositionBits positions;
    };

    std::vector<Visit> heap_;
    std::vector<Wave> waves_;
    Position next_ = no_position;
};

}  // namespace grd
