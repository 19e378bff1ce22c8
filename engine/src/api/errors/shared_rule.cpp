#include "api/errors/shared_rule.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace grd {
namespace {

// The routines that are begun and not ended, each with those that wait for it. A reading is a path
// from `error` to `outside`.
class OpenRoutines {
public:
    // After a step with `no_token`.
    explicit OpenRoutines(const GssParser& gss) : gss_(gss), tables_(gss.tables()) {
        // What lies further out counts as `outside`. That can only hide a shared routine.
        constexpr std::size_t most_followed = 20'000;
        for (const StackTop top : gss.passed()) {
            const State state = tables_.resolved(top.state, tables_.network().no_token);
            for (const Item& item : tables_.closure(state).items)
                link(error, {state, top.frame}, item.ends);
        }
        for (std::size_t call = outside + 1; call < calls_.size(); ++call) {
            if (call < most_followed) {
                add_callers(call);
            } else {
                calls_[call].callers.push_back(outside);
            }
        }
    }

    // Those on every path, innermost first. They all lie on any one path, at the places that no
    // other way leaps over.
    [[nodiscard]] std::vector<RoutineId> shared() const {
        const std::vector<std::size_t> path = shortest_path();
        std::vector<std::size_t> place(calls_.size());
        for (std::size_t i = 0; i < path.size(); ++i) place[path[i]] = i;
        std::vector<bool> seen(calls_.size());
        std::vector<RoutineId> found;
        for (std::size_t i = 0, furthest = 0; i + 1 < path.size(); ++i) {
            if (i > 0 && furthest == i) found.push_back(calls_[path[i]].routine);
            for (std::vector<std::size_t> pending{path[i]}; !pending.empty();) {
                const std::size_t call = pending.back();
                pending.pop_back();
                for (const std::size_t caller : calls_[call].callers) {
                    furthest = std::max(furthest, place[caller]);
                    if (place[caller] == 0 && !seen[caller]) pending.push_back(caller);
                    seen[caller] = true;
                }
            }
        }
        return found;
    }

private:
    static constexpr std::size_t error = 0;
    static constexpr std::size_t outside = 1;

    struct OpenCall {
        StackTop top{};
        RoutineId routine{};
        std::vector<std::size_t> callers{};
    };

    void link(std::size_t from, StackTop top, RoutineId routine) {
        const auto [entry, is_new] = numbers_.try_emplace({top.frame, routine}, calls_.size());
        if (is_new) calls_.push_back({top, routine});
        calls_[from].callers.push_back(entry->second);
    }

    void add_callers(std::size_t call) {
        const StackTop top = calls_[call].top;
        const RoutineId routine = calls_[call].routine;
        const auto& waiting = tables_.corners_of(top.state).waiting;
        for (auto waiter =
                 std::lower_bound(waiting.begin(), waiting.end(), std::pair(routine, Item{}));
             waiter != waiting.end() && waiter->first == routine; ++waiter)
            link(call, top, waiter->second.ends);
        if (top.frame == FrameId::root && routine == tables_.network().start)
            calls_[call].callers.push_back(outside);
        for (const GssParser::Return& back : gss_.returns_of(top.frame)) {
            const State caller = tables_.call(back.call).caller;
            for (const Item& item : tables_.calling(caller, {routine}))
                link(call, {caller, back.frame}, item.ends);
        }
    }

    [[nodiscard]] std::vector<std::size_t> shortest_path() const {
        std::map<std::size_t, std::size_t> reached_from;
        std::vector<std::size_t> reached{error};
        for (std::size_t done = 0; done < reached.size(); ++done) {
            for (const std::size_t caller : calls_[reached[done]].callers) {
                if (reached_from.try_emplace(caller, reached[done]).second)
                    reached.push_back(caller);
            }
        }
        std::vector<std::size_t> path{outside};
        while (path.back() != error) path.push_back(reached_from[path.back()]);
        return {path.rbegin(), path.rend()};
    }

    const GssParser& gss_;
    Tables& tables_;
    std::vector<OpenCall> calls_ = std::vector<OpenCall>(2);
    std::map<std::pair<FrameId, RoutineId>, std::size_t> numbers_;
};

}  // namespace

// Empty if it is too much work.
Configuration SharedRuleFinder::after(Slice<TokenId> prefix) {
    constexpr std::size_t spacing = 256;
    constexpr std::size_t work_for_any_input = 100'000;
    constexpr std::size_t work_for_a_token = 16;
    const auto same = static_cast<std::size_t>(
        std::mismatch(read_.begin(), read_.end(), prefix.begin(), prefix.end()).first -
        read_.begin());
    kept_.resize(std::min(kept_.size(), (same / spacing) + 1));
    read_.assign(prefix.begin(), prefix.end());

    Configuration now = kept_.back();
    for (std::size_t at = (kept_.size() - 1) * spacing; at < prefix.size();) {
        if (gss_.work() > work_for_any_input + (work_for_a_token * prefix.size())) return {};
        now = gss_.step(now, prefix[at]);
        if (++at % spacing == 0) kept_.push_back(now);
    }
    return now;
}

void SharedRuleFinder::narrow(Rejection& rejection, Slice<TokenId> prefix) {
    if (rejection.inside != graph_.start || prefix.empty() ||
        rejection.expected.contains(end_of_input))
        return;
    const Network& network = gss_.tables().network();
    static_cast<void>(gss_.step(after(prefix), network.no_token));
    for (const RoutineId routine : OpenRoutines(gss_).shared()) {
        const RuleId rule = network.routines[routine].owner;
        if (graph_.rules[rule].spells) continue;
        rejection.inside = rule;
        return;
    }
}

}  // namespace grd
