// The shortest way to finish a sentence from a configuration.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "runtime/recover/gss_parser.hpp"

namespace grd {

class Completer {
public:
    explicit Completer(Stepper& stepper);

    // The first `most` tokens of it, or fewer if it is shorter or the stepper's work passes
    // `work_limit`.
    [[nodiscard]] std::vector<TokenId> completion(const Configuration& from, std::size_t most,
                                                  std::size_t work_limit);

private:
    using Cost = std::uint64_t;  // in tokens
    static constexpr Cost endless = Cost{1} << 40U;
    using Exits = std::map<RoutineId, Cost>;

    void measure_points();
    [[nodiscard]] Cost measure(const Point& point) const;
    [[nodiscard]] Cost cost_of_rounds(const Routine& routine, std::uint32_t begun) const;
    [[nodiscard]] Cost cost_of(RoutineId id) const;
    [[nodiscard]] Cost cost_of(const Thread& thread, const Exits& exits) const;
    const Exits& exits_of(FrameId frame, State state);
    void find_exits(FrameId frame, State state);
    Cost distance(const Configuration& configuration);

    Stepper& stepper_;
    Tables& tables_;
    const Network& network_;
    IdVector<PointId, Cost> points_;  // to the end of the routine, or of a counted round
    // By frame: what is left to do once a routine that it runs has ended.
    std::map<FrameId, Exits> exits_;
};

}  // namespace grd
