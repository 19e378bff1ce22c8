#include "tools/explain/replay.hpp"

#include <algorithm>
#include <utility>

namespace grd::explaining {

namespace {

// Frees the calls that have ended each time that their number has doubled.
class CallCollector {
public:
    explicit CallCollector(Stepper& stepper) : stepper_(stepper), start_(stepper.mark()) {}

    // No others may be in the calls that were made since it began.
    void keep_only(Threads& threads) {
        constexpr std::size_t fewest_collected = 1U << 16U;
        if (stepper_.mark().calls - start_.calls < (2 * kept_) + fewest_collected) return;
        stepper_.collect_since(start_, threads);
        kept_ = stepper_.mark().calls - start_.calls;
    }

private:
    Stepper& stepper_;
    Stepper::Mark start_;
    std::size_t kept_ = 0;
};

}  // namespace

Replay::Replay(Stepper& stepper, const PointGraph& graph, TokenLine& line,
               const std::vector<RuleId>& rules, Position place)
    : stepper_(stepper), line_(line), visits_(graph.points.size()) {
    constexpr Position most_kept = 256;
    CallCollector collector(stepper);
    first_kept_ = place - std::min(place, most_kept);
    Threads threads;
    Threads next;
    for (const RuleId rule : rules) threads.push_back({graph.parts[part_of(rule)].asked});
    stepper.visits = &visits_;
    for (;; ++stop_) {
        if (stop_ >= first_kept_) {
            kept_.push_back(threads);
        } else {
            collector.keep_only(threads);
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
    CallCollector collector(stepper_);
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
        collector.keep_only(threads);
    }
    stepper_.forget_since(mark);
    return outcome;
}

// The threads that are furthest behind move next.
Progress Replay::run_with_branches(Threads threads, Position from, Position horizon) {
    const Stepper::Mark mark = stepper_.mark();
    CallCollector collector(stepper_);
    Progress outcome{from, Progress::End::failed};
    std::map<std::pair<Position, Position>, Threads> waiting;
    waiting[{from, from}] = std::move(threads);
    for (Threads next; !waiting.empty() && outcome.end == Progress::End::failed;) {
        auto entry = waiting.extract(waiting.begin());
        if (waiting.empty()) collector.keep_only(entry.mapped());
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
