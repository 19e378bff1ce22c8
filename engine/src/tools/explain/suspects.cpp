#include "tools/explain/suspects.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "text/wording.hpp"
#include "tools/explain/candidates.hpp"

namespace grd::explaining {
namespace {

struct Trial {
    Candidate candidate;
    std::vector<Progress> outcomes;  // by input; none before it is tried

    [[nodiscard]] bool can_go_on() const {
        return outcomes.empty() ||
               std::ranges::count(outcomes, Progress::End::cut_short, &Progress::end) > 0;
    }
};

struct Runner {
    std::vector<Trial> trials;  // in the order in which they are tried
    std::size_t best = 0;
    Cost merit = 0;
};

struct Heat {
    Position tokens;  // after each error
    std::size_t runners;
    std::uint64_t steps_for_a_runner;  // after which it begins no further trial
};

class Ranker {
public:
    Ranker(PointGraph& graph, Stepper& stepper, const RejectedInputs& inputs, bool is_lowered)
        : graph_(graph), stepper_(stepper), sites_(graph, is_lowered), inputs_{&inputs.first} {
        inputs_.insert(inputs_.end(), inputs.further.begin(), inputs.further.end());
        for (Replay* const input : inputs_)
            starts_.push_back(starts_before_error(graph, stepper, *input).back());
    }

    std::vector<Suspect> rank(const Source& source) {
        constexpr std::uint64_t steps_for_candidates = 25'000'000;
        constexpr std::uint64_t steps_for_heats = 60'000'000;

        enter(find_candidates(graph_, stepper_, *inputs_[0], sites_, steps_for_candidates));
        stepper_.allow(steps_for_heats);
        for (const Heat& heat : {Heat{40, 100, 300'000}, Heat{500, 24, 600'000},
                                 Heat{5'000, 14, 1'200'000}, Heat{unbounded / 2, 10, 1'200'000}}) {
            const bool has_ended = run(heat);
            sort_runners();
            if (!has_ended) break;
        }
        std::vector<Suspect> suspects;
        for (std::size_t i = 0; i < std::min(runners_.size(), most_suspects); ++i)
            suspects.push_back(suspect_of(best_of(runners_[i]), source));
        return suspects;
    }

private:
    [[nodiscard]] static const Trial& best_of(const Runner& runner) {
        return runner.trials[runner.best];
    }

    void enter(std::vector<Candidate> candidates) {
        std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) {
            return std::pair(!candidate.is_promising, candidate.cost);
        });
        std::map<RuleId, std::size_t> numbers;
        for (Candidate& candidate : candidates) {
            const auto [entry, is_new] =
                numbers.try_emplace(sites_.all[candidate.change.site].rule, runners_.size());
            if (is_new) runners_.emplace_back();
            runners_[entry->second].trials.push_back({std::move(candidate)});
        }
    }

    [[nodiscard]] std::uint64_t gain(const Trial& trial, std::size_t input) const {
        const Progress outcome = trial.outcomes[input];
        const Position end = outcome.reached + (outcome.end == Progress::End::failed ? 0 : 1);
        return end - std::min(end, inputs_[input]->stop());
    }
    [[nodiscard]] bool helps(const Trial& trial) const {
        return !trial.outcomes.empty() && gain(trial, 0) > 0;
    }

    // Twice as far is worth two items. So a change that gets a few tokens further by luck does not
    // pass a much likelier one.
    [[nodiscard]] Cost merit(const Trial& trial) const {
        constexpr double for_twice_as_far = 200;
        constexpr double for_acceptance = 200;
        if (!helps(trial)) return std::numeric_limits<Cost>::min();
        double sum = 0;
        for (std::size_t input = 0; input < trial.outcomes.size(); ++input) {
            sum += for_twice_as_far * std::log2(static_cast<double>(gain(trial, input) + 1));
            if (trial.outcomes[input].end == Progress::End::accepted) sum += for_acceptance;
        }
        return static_cast<Cost>(std::lround(sum)) - trial.candidate.cost;
    }
    [[nodiscard]] bool is_better(const Trial& one, const Trial& other) const {
        return merit(one) > merit(other);
    }

    // The same items often do in each rule of a ladder, and would fill the list. So each further
    // rule with them counts for less.
    void sort_runners() {
        constexpr Cost for_each_twin = 20;
        std::erase_if(runners_, [&](const Runner& runner) { return !helps(best_of(runner)); });
        for (Runner& runner : runners_) runner.merit = merit(best_of(runner));
        std::ranges::stable_sort(runners_, std::greater{}, &Runner::merit);
        std::map<NewItems, Cost> twins;
        for (Runner& runner : runners_) {
            NewItems items = best_of(runner).candidate.change.items;
            while (items.size() > 1 && items.back().rule != no_id<RuleId>) items.pop_back();
            Cost& less = twins[items];
            runner.merit -= less;
            less += for_each_twin;
        }
        std::ranges::stable_sort(runners_, std::greater{}, &Runner::merit);
    }

    [[nodiscard]] std::vector<Progress> outcomes_of(const Trial& trial, Position tokens) {
        const GrammarChange& change = trial.candidate.change;
        const Splice splice(graph_, stepper_, sites_.all[change.site], change);
        std::vector<Progress> outcomes = trial.outcomes;
        outcomes.resize(inputs_.size(), {0, Progress::End::cut_short});
        for (std::size_t input = 0; input < inputs_.size(); ++input) {
            if (outcomes[input].end != Progress::End::cut_short) continue;
            Replay& replay = *inputs_[input];
            const Position from = input == 0 ? trial.candidate.from : starts_[input];
            outcomes[input] = replay.run(replay.arrivals(from), from, replay.stop() + tokens);
        }
        return outcomes;
    }

    // What is added comes once, unless the input stops where it could come again.
    void try_out(Trial& trial, Position tokens) {
        trial.outcomes = outcomes_of(trial, tokens);
        const GrammarChange& change = trial.candidate.change;
        bool wants_more = false;
        for (std::size_t input = 0; input < inputs_.size(); ++input) {
            const TokenLine& line = inputs_[input]->line();
            const Progress outcome = trial.outcomes[input];
            wants_more |= outcome.end == Progress::End::failed &&
                          can_begin(graph_, change.items, line.lookahead(line[outcome.reached]));
        }
        if (!wants_more || change.is_loop || !sites_.all[change.site].adds()) return;
        Trial looping{trial.candidate};
        looping.candidate.change.is_loop = true;
        looping.outcomes = outcomes_of(looping, tokens);
        if (is_better(looping, trial)) trial = std::move(looping);
    }

    void run(Runner& runner, const Heat& heat) {
        const std::uint64_t last_step = stepper_.steps + heat.steps_for_a_runner;
        for (std::size_t i = 0; i < runner.trials.size() && stepper_.steps < last_step; ++i) {
            Trial& trial = runner.trials[i];
            if (!trial.can_go_on()) continue;
            try_out(trial, heat.tokens);
            if (is_better(trial, best_of(runner))) runner.best = i;
            if (std::ranges::count(trial.outcomes, Progress::End::failed, &Progress::end) == 0)
                break;
        }
    }

    // Returns false if the steps run out.
    bool run(const Heat& heat) {
        try {
            for (std::size_t i = 0; i < std::min(runners_.size(), heat.runners); ++i) {
                const std::vector<Progress>& known = best_of(runners_[i]).outcomes;
                if (std::ranges::count(known, Progress::End::accepted, &Progress::end) !=
                    std::ssize(inputs_))
                    run(runners_[i], heat);
            }
        } catch (const OutOfSteps&) {
            return false;
        }
        return true;
    }

    [[nodiscard]] Suspect suspect_of(const Trial& trial, const Source& source) const {
        const GrammarGraph& graph = graph_.graph;
        const GrammarChange& change = trial.candidate.change;
        const Site& site = sites_.all[change.site];
        Suspect suspect{graph.rules[site.rule].name, extent_of(graph, site),
                        describe_change(graph, site, change)};
        tell_outcome(suspect, trial.outcomes[0], inputs_[0]->line(), source);
        std::size_t helped = 0;
        for (std::size_t input = 1; input < inputs_.size(); ++input) {
            if (trial.outcomes[input].end == Progress::End::accepted) {
                ++suspect.further_accepted;
            } else if (gain(trial, input) > 0) {
                ++helped;
            }
        }
        if (inputs_.size() > 1) {
            suspect.reason +=
                fmt::format("; of {}, {} accepted{}", counted(inputs_.size() - 1, "other"),
                            suspect.further_accepted,
                            helped == 0 ? "" : fmt::format(" and {} read further", helped));
        }
        return suspect;
    }

    PointGraph& graph_;
    Stepper& stepper_;
    Sites sites_;
    std::vector<Replay*> inputs_;
    std::vector<Position> starts_;  // by input, where a trial takes it up
    std::vector<Runner> runners_;
};

}  // namespace

void tell_outcome(Suspect& suspect, Progress outcome, const TokenLine& line, const Source& source) {
    suspect.accepts = outcome.end == Progress::End::accepted;
    if (suspect.accepts) {
        suspect.reason = suspect.change + ": then it is accepted";
        return;
    }
    const Span span = line[std::min(outcome.reached, line.last())].span;
    const LineAndColumn place = source.place_of(span.begin);
    suspect.reaches = span;
    suspect.reason = fmt::format("{}: then it gets {}to {}:{}", suspect.change,
                                 outcome.end == Progress::End::failed ? "" : "at least ",
                                 place.line, place.column);
}

std::vector<Suspect> find_suspects(PointGraph& graph, Stepper& stepper,
                                   const RejectedInputs& inputs, const Source& source,
                                   bool is_lowered) {
    return Ranker(graph, stepper, inputs, is_lowered).rank(source);
}

}  // namespace grd::explaining
