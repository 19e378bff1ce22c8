#include "tools/explain/replay.hpp"

#include <algorithm>
#include <utility>

namespace grd::explaining {

Replay::Replay(Stepper& stepper, const PointGraph& graph, TokenLine& line,
               const std::vector<RuleId>& rules, Position place)
    : stepper_(stepper), line_(line), visits_(graph.points.size()) {
    constexpr Position most_kept = 256;
    constexpr std::size_t fewest_collected = 1U << 16U;
    const Stepper::Mark start = stepper.mark();
    std::size_t collect_at = start.calls + fewest_collected;
    first_kept_ = place - std::min(place, most_kept);
    Threads threads;
    Threads next;
    for (const RuleId rule : rules) threads.push_back({graph.parts[part_of(rule)].asked});
    stepper.visits = &visits_;
    for (;; ++stop_) {
        if (stop_ >= first_kept_) {
            kept_.push_back(threads);
        } else if (stepper.mark().calls > collect_at) {
            stepper.collect_since(start, threads);
            collect_at = (2 * stepper.mark().calls) + fewest_collected;
        }
        if (stop_ == place) break;
        try {
            stepper.step(threads, stop_, line.lookahead(line[stop_]), next);
        } catch (...) {
            stepper.visits = nullptr;
            throw;
        }
        if (next.empty()) break;
        threads.swap(next);
    }
    stepper.visits = nullptr;
    if (!kept_.empty()) return;
    first_kept_ = stop_;
    kept_.push_back(std::move(threads));
}

const Threads& Replay::all_at(Position at) {
    if (const auto known = all_.find(at); known != all_.end()) return known->second;
    Threads seen;
    Threads next;
    stepper_.step(arrivals(at), at, line_.lookahead(line_[at]), next, &seen);
    return all_[at] = std::move(seen);
}

Progress Replay::run(Threads threads, Position from, Position horizon) {
    if (line_.has_branches()) return run_with_branches(std::move(threads), from, horizon);
    const Stepper::Mark mark = stepper_.mark();
    Progress outcome{from, Progress::End::cut_short};
    for (Threads next; outcome.reached < horizon; ++outcome.reached) {
        const TokenLine::Token& token = line_[outcome.reached];
        stepper_.step(threads, outcome.reached, line_.lookahead(token), next);
        if (next.empty()) {
            const bool accepts = token.kind == end_of_input && !stepper_.reports().empty();
            outcome.end = accepts ? Progress::End::accepted : Progress::End::failed;
            break;
        }
        if (outcome.reached == line_.last()) break;
        threads.swap(next);
    }
    stepper_.forget_since(mark);
    return outcome;
}

// The threads that are furthest behind move next.
Progress Replay::run_with_branches(Threads threads, Position from, Position horizon) {
    const Stepper::Mark mark = stepper_.mark();
    Progress outcome{from, Progress::End::failed};
    std::map<std::pair<Position, Position>, Threads> waiting;
    waiting[{from, from}] = std::move(threads);
    for (Threads next; !waiting.empty() && outcome.end == Progress::End::failed;) {
        const auto entry = waiting.extract(waiting.begin());
        const auto [on_line, at] = entry.key();
        outcome.reached = std::max(outcome.reached, on_line);
        if (on_line >= horizon) {
            outcome = {horizon, Progress::End::cut_short};
            break;
        }
        for (const TokenLine::Token& token : line_.readings(at)) {
            stepper_.step(entry.mapped(), on_line, line_.lookahead(token), next);
            if (token.kind == end_of_input && !stepper_.reports().empty())
                outcome = {line_.last(), Progress::End::accepted};
            if (next.empty() || token.kind == end_of_input) continue;
            Threads& later = waiting[{line_.on_line(token.next), token.next}];
            later.insert(later.end(), next.begin(), next.end());
        }
    }
    stepper_.forget_since(mark);
    return outcome;
}

}  // namespace grd::explaining
