#include "tools/explain/candidates.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "tools/explain/fillers.hpp"

namespace grd::explaining {
namespace {

// Without a scanner, a word is several tokens.
Position nearby_tokens(const GrammarGraph& graph) {
    return graph.scannerless ? 12 : 3;
}

// Threads are dropped as early as can be, so the start of a rule is seldom reached. A change there
// could still have applied whenever a point that leads to it without a token was.
IdVector<PointId, std::uint32_t> chances_at_points(const PointGraph& graph, const Replay& replay) {
    std::vector<PointId> by_visits;
    for (const PointId id : graph.points.ids()) by_visits.push_back(id);
    std::ranges::stable_sort(by_visits, std::greater{},
                             [&](PointId id) { return replay.visits()[id]; });
    IdVector<PointId, std::uint32_t> chances(graph.points.size());
    for (const PointId busiest : by_visits) {
        const std::uint32_t visits = replay.visits()[busiest];
        for (std::vector<PointId> pending{busiest}; !pending.empty();) {
            const PointId id = pending.back();
            const Point& point = graph.points[id];
            pending.pop_back();
            if (chances[id] >= visits) continue;
            chances[id] = visits;
            if (point.kind == Point::Kind::call) pending.push_back(graph.parts[point.part].start);
            if (!graph.can_be_passed(point)) continue;
            for (const PointId next : graph.successors(id)) pending.push_back(next);
        }
    }
    return chances;
}

class CandidateFinder {
public:
    CandidateFinder(const PointGraph& graph, Stepper& stepper, Replay& replay, const Sites& sites)
        : graph_(graph),
          stepper_(stepper),
          replay_(replay),
          line_(replay.line()),
          error_(replay.stop()),
          sites_(sites),
          chances_(chances_at_points(graph, replay)),
          plausibility_(graph),
          fillers_(graph, stepper, replay, plausibility_) {}

    void add_from(Position start) {
        const Position near = error_ - std::min(error_, nearby_tokens(graph_.graph));
        const Threads& threads = replay_.all_at(start);
        for (const auto& [end, fillers] : fillers_.from(start)) {
            if (end < near) continue;
            for (const Thread& thread : threads) {
                for (const auto& [site, point] : sites_.from[thread.point]) {
                    if (suits(sites_.all[site].kind, end - start, start >= near))
                        add_at(site, {point, thread.call, thread.count}, start, end, fillers);
                }
            }
        }
    }

    [[nodiscard]] std::vector<Candidate> take() {
        std::vector<Candidate> all;
        all.reserve(found_.size());
        for (auto& [change, candidate] : found_) {
            candidate.change = change;
            all.push_back(std::move(candidate));
        }
        return all;
    }

private:
    static constexpr Position probed_tokens = 8;
    // About what it costs to weigh a change, in the stepper's steps.
    static constexpr std::uint64_t steps_for_a_change = 150;

    [[nodiscard]] static bool suits(Site::Kind kind, Position length, bool is_near) {
        if (kind == Site::Kind::optional) return length == 0;
        if (kind == Site::Kind::repeat) return length <= 1;
        return length > 0 &&
               (is_near || kind == Site::Kind::alternate || kind == Site::Kind::replace);
    }

    [[nodiscard]] Progress probe(const Thread& thread, Position at) {
        const Point& point = graph_.points[thread.point];
        ++stepper_.steps;
        if (!point.may_end && !point.first.contains(line_[at].kind)) return {at};
        const auto [entry, is_new] = probes_.try_emplace({at, thread});
        if (is_new) entry->second = replay_.run({thread}, at, std::max(at, error_) + probed_tokens);
        return entry->second;
    }

    // With the rules that the changed one calls already, where they match the same.
    [[nodiscard]] NewItems in_terms_of(RuleId rule, const Filler& filler) const {
        NewItems items = filler.items;
        for (std::size_t i = 0; i < items.size(); ++i) {
            std::size_t most = 0;
            for (const RuleId other : *filler.alike[i]) {
                const std::size_t count = plausibility_.mentions_in(rule, {.rule = other});
                if (count > most) items[i].rule = other;
                most = std::max(most, count);
            }
        }
        return items;
    }

    void add_at(SiteId id, const Thread& resumed, Position start, Position end,
                const std::vector<Filler>& fillers) {
        const Site& site = sites_.all[id];
        const Progress outcome = probe(resumed, end);
        const bool has_failed = outcome.end == Progress::End::failed;
        if (has_failed && outcome.reached <= error_) return;
        for (const Filler& filler : fillers) {
            const bool is_separator = filler.items.empty() || filler.items[0].rule == no_id<RuleId>;
            if (site.kind == Site::Kind::repeat && !is_separator) continue;
            if (site.kind == Site::Kind::replace && filler.items.size() > 2) continue;
            // A probe fails where the change is needed once more.
            const bool is_promising =
                !has_failed || line_[outcome.reached].kind == line_[error_].kind ||
                can_begin(graph_, filler.items, line_.lookahead(line_[outcome.reached]));
            if (!is_promising && outcome.reached == end) continue;
            add({id, filler.items}, start, is_promising);
            if (filler.items.size() > 1)
                add({id, in_terms_of(site.rule, filler)}, start, is_promising);
        }
    }

    void add(GrammarChange change, Position start, bool is_promising) {
        stepper_.steps += steps_for_a_change;
        const auto [entry, is_new] = found_.try_emplace(std::move(change));
        Candidate& candidate = entry->second;
        candidate.is_promising |= is_promising;
        candidate.from = is_new ? start : std::min(candidate.from, start);
        if (!is_new) return;
        const Site& site = sites_.all[entry->first.site];
        const NewItems& items = entry->first.items;
        std::size_t visits = 0;
        for (const Ends& path : site.paths) visits += chances_[path.in];
        candidate.cost = plausibility_.cost_of(site, items, visits);
        if (!items.empty() && items[0].is_keyword && was_a_name_before(start))
            candidate.cost += cost_of_taking_a_name;
        const Point& point = graph_.points[site.paths[0].in];
        if (site.adds() && start < error_ && items.size() > 1 &&
            point.first.contains(line_[start].kind))
            candidate.cost += cost_of_reading_again;
    }

    // In `x [ ';' y ] ';'`, the new items only borrow the end of the rule.
    static constexpr Cost cost_of_reading_again = 80;
    // As a keyword it would have to be a soft one.
    static constexpr Cost cost_of_taking_a_name = 300;
    [[nodiscard]] bool was_a_name_before(Position word) {
        const auto [entry, is_new] = names_.try_emplace(word, false);
        for (Position at = 0; is_new && at < word && !entry->second; ++at)
            entry->second = line_.text(at) == line_.text(word);
        return entry->second;
    }

    const PointGraph& graph_;
    Stepper& stepper_;
    Replay& replay_;
    const TokenLine& line_;
    Position error_;
    const Sites& sites_;
    IdVector<PointId, std::uint32_t> chances_;
    Plausibility plausibility_;
    FillerFinder fillers_;
    std::map<std::pair<Position, Thread>, Progress> probes_;
    std::map<Position, bool> names_;
    std::map<GrammarChange, Candidate> found_;
};

}  // namespace

std::vector<Position> starts_before_error(const PointGraph& graph, const Stepper& stepper,
                                          Replay& replay) {
    const Position error = replay.stop();
    const std::size_t most = nearby_tokens(graph.graph) + 7;
    std::set<Position> starts;
    for (Position back = 0; back <= std::min(error, nearby_tokens(graph.graph)); ++back)
        starts.insert(error - back);
    for (const Thread& thread : replay.all_at(error)) {
        if (thread.call != no_id<CallNumber>) starts.insert(stepper[thread.call].origin);
    }
    std::vector<Position> nearest(
        starts.rbegin(), std::make_reverse_iterator(starts.lower_bound(replay.first_kept())));
    nearest.resize(std::min(nearest.size(), most));
    return nearest;
}

std::vector<Candidate> find_candidates(const PointGraph& graph, Stepper& stepper, Replay& replay,
                                       const Sites& sites, std::uint64_t most_steps) {
    CandidateFinder finder(graph, stepper, replay, sites);
    stepper.allow(most_steps);
    try {
        for (const Position start : starts_before_error(graph, stepper, replay))
            finder.add_from(start);
    } catch (const OutOfSteps&) {
        // The nearest starts came first, and they matter most.
        return finder.take();
    }
    return finder.take();
}

}  // namespace grd::explaining
