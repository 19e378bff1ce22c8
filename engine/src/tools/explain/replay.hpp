// One input, read again on the points, with the threads kept for the last stretch before a place.
// What lies before that stretch is read once, in bounded memory, however many changes are tried.
#pragma once

#include <map>
#include <vector>

#include "tools/explain/token_line.hpp"

namespace grd::explaining {

// How far some threads got.
struct Progress {
    enum class End : std::uint8_t { failed, cut_short, accepted };

    Position reached = 0;  // the token that none could take, or the first that was not tried
    End end = End::failed;

    friend auto operator<=>(const Progress&, const Progress&) = default;
};

class Replay {
public:
    // It asks for the rules at the first token, and stops at `place`, or earlier if no thread can
    // go on. Throws OutOfSteps.
    Replay(Stepper& stepper, const PointGraph& graph, TokenLine& line,
           const std::vector<RuleId>& rules, Position place);

    [[nodiscard]] TokenLine& line() const { return line_; }
    [[nodiscard]] Position stop() const { return stop_; }
    // The threads are kept from here to `stop`.
    [[nodiscard]] Position first_kept() const { return first_kept_; }
    // Those that have just read the token before the position.
    [[nodiscard]] const Threads& arrivals(Position at) const { return kept_[at - first_kept_]; }
    // All that get there, whatever the next token. Each comes after the one that led to it.
    [[nodiscard]] const Threads& all_at(Position at);
    // How often threads came to each point, though they may have been dropped there.
    [[nodiscard]] const IdVector<PointId, std::uint32_t>& visits() const { return visits_; }

    // Takes threads up at a position, and reads no token from `horizon` on.
    [[nodiscard]] Progress run(Threads threads, Position from, Position horizon);

private:
    [[nodiscard]] Progress run_with_branches(Threads threads, Position from, Position horizon);

    Stepper& stepper_;
    TokenLine& line_;
    Position stop_ = 0;
    Position first_kept_ = 0;
    std::vector<Threads> kept_;
    std::map<Position, Threads> all_;
    IdVector<PointId, std::uint32_t> visits_;
};

}  // namespace grd::explaining
