#include "tools/profile/profile.hpp"

#include <unordered_set>

namespace grd {
namespace {

// Earley's recogniser, with the FIRST test and the FOLLOW filter. It goes through the input once,
// with all the calls that are open at each position, and merges equal items. A descent would go
// through the rest of an alternate once for each way to get there, which a trace wants to show and
// a profile cannot afford.
class EarleyCounter {
public:
    EarleyCounter(const Language& language, const FlatGrammar& grammar, const Tokens& tokens,
                  Profile& profile, Meter* meter)
        : graph_(language.graph()),
          grammar_(grammar),
          limit_(language.limits().profile_calls),
          tokens_(tokens),
          profile_(profile),
          meter_(meter),
          latest_(grammar.symbol_count(), {unbounded, {}}) {}

    void run() {
        if (grammar_[grammar_.start()].reachable) call(grammar_.start(), {no_id<Dot>, {}});
        for (; !items_.empty(); ++at_) {
            while (!items_.empty()) {
                const Item item = items_.back();
                items_.pop_back();
                step(item);
            }
            items_.swap(shifted_);
            if (!seen_.empty()) seen_ = {};
        }
        for (const Call& made : calls_) settle(made);
    }

private:
    enum class CallNumber : std::uint32_t {};
    enum class CallerNumber : std::uint32_t {};

    struct Item {
        Dot dot;
        CallNumber call;
    };
    struct Caller {
        Item item;
        CallerNumber next;
    };
    struct Call {
        SymbolId symbol;
        CallerNumber callers = no_id<CallerNumber>;
        Position last_end = unbounded;
        std::uint32_t ends = 0;
    };

    RuleCosts& costs_of(SymbolId symbol) {
        return profile_.rules[graph_.original(graph_.nodes[grammar_[symbol].node].owner)];
    }
    [[nodiscard]] bool is_rule(SymbolId symbol) const {
        return index_of(symbol) < graph_.rules.size();
    }
    [[nodiscard]] bool can_go_on(const Outlook& outlook, const TokenSet& follow) const {
        const TokenId next = tokens_.kinds[at_];
        return outlook.first.contains(next) || (outlook.nullable() && follow.contains(next));
    }

    void resume(Item caller) {
        constexpr std::size_t steps_for_a_return = 8;
        if (caller.dot == no_id<Dot>) return;
        spend(meter_, steps_for_a_return,
              [&] { return graph_.nodes[grammar_[grammar_[caller.dot].owner].node].owner; });
        const Dot next = after(caller.dot);
        if (seen_.insert(key_of(next, caller.call)).second) items_.push_back({next, caller.call});
    }

    void call(SymbolId symbol, Item caller) {
        auto& [origin, number] = latest_[symbol];
        if (std::exchange(origin, at_) != at_) {
            number = calls_.add({symbol});
            for (const Dot production : grammar_[symbol].productions) {
                if (can_go_on(grammar_[production].rest, grammar_[symbol].follow))
                    items_.push_back({production, number});
            }
        }
        calls_[number].callers = callers_.add({caller, calls_[number].callers});
        limit_.check(callers_.size());
        if (calls_[number].last_end == at_) resume(caller);
    }

    void step(Item item) {
        const DottedRule& dotted = grammar_[item.dot];
        if (dotted.at_end()) {
            Call& made = calls_[item.call];
            if (made.last_end == at_ || !grammar_[made.symbol].follow.contains(tokens_.kinds[at_]))
                return;
            made.last_end = at_;
            ++made.ends;
            for (auto caller = made.callers; caller != no_id<CallerNumber>;
                 caller = callers_[caller].next)
                resume(callers_[caller].item);
        } else if (grammar_[dotted.symbol].is_terminal) {
            ++costs_of(dotted.owner).steps;
            if (dotted.rest.first.contains(tokens_.kinds[at_]))
                shifted_.push_back({after(item.dot), item.call});
        } else if (can_go_on(dotted.rest, grammar_[dotted.owner].follow)) {
            call(dotted.symbol, item);
        }
    }

    // A bracket is no node of a tree, so only its positions after the first count as steps.
    void settle(const Call& made) {
        std::size_t callers = 0;
        const std::size_t taken = std::max(made.ends, 1U) - (is_rule(made.symbol) ? 0 : 1);
        for (auto caller = made.callers; caller != no_id<CallerNumber>;
             caller = callers_[caller].next) {
            ++callers;
            const Dot dot = callers_[caller].item.dot;
            if (dot != no_id<Dot>) costs_of(grammar_[dot].owner).steps += taken;
        }
        if (!is_rule(made.symbol)) return;
        RuleCosts& costs = costs_of(made.symbol);
        costs.calls += callers;
        costs.repeats += callers - 1;
        costs.failures += made.ends == 0 ? callers : 0;
        costs.positions += callers * made.ends;
        costs.largest_set = std::max<std::size_t>(costs.largest_set, made.ends);
    }

    const GrammarGraph& graph_;
    const FlatGrammar& grammar_;
    const Limit& limit_;
    const Tokens& tokens_;
    Profile& profile_;
    Meter* meter_;
    Position at_ = 0;
    IdVector<CallNumber, Call> calls_;
    IdVector<CallerNumber, Caller> callers_;
    IdVector<SymbolId, std::pair<Position, CallNumber>> latest_;
    std::vector<Item> items_;
    std::vector<Item> shifted_;
    std::unordered_set<std::uint64_t> seen_;  // the items resumed at this position
};

}  // namespace

Profile& Profile::operator+=(const Profile& other) {
    for (const RuleId rule : rules.ids()) {
        for (const auto count : {&RuleCosts::calls, &RuleCosts::failures, &RuleCosts::repeats,
                                 &RuleCosts::positions, &RuleCosts::steps, &RuleCosts::wasted})
            rules[rule].*count += other.rules[rule].*count;
        rules[rule].largest_set = std::max(rules[rule].largest_set, other.rules[rule].largest_set);
        usage.items[rule] += other.usage.items[rule];
    }
    for (const NodeId node : usage.alternates.ids())
        usage.alternates[node] += other.usage.alternates[node];
    return *this;
}

std::vector<RuleId> Profile::worst_first(const GrammarGraph& graph) const {
    std::vector<RuleId> called;
    for (const RuleId rule : rules.ids()) {
        if (rules[rule].calls > 0 && !graph.rules[rule].is_hidden()) called.push_back(rule);
    }
    std::ranges::stable_sort(called, std::greater{}, [&](RuleId rule) {
        return std::pair(rules[rule].wasted, rules[rule].steps);
    });
    return called;
}

Profiler::Profiler(const Language& language)
    : language_(language),
      grammar_(language.analysis().flattened(FlatGrammar::Loops::for_left_recursion)),
      counter_(language) {}

Profile Profiler::profile(const Tokens& tokens, bool accepted, Meter* meter) const {
    const GrammarGraph& graph = language_.graph();
    Profile profile(graph);
    EarleyCounter(language_, grammar_, tokens, profile, meter).run();
    if (accepted) counter_.count(tokens, profile.usage, meter);
    for (const RuleId rule : graph.rules.ids()) {
        std::size_t useful = profile.usage.items[rule];
        // The call that a loop stands for is a child in the tree, but no step.
        for (const NodeId alternate : graph.alternates(graph.rules[rule].body)) {
            if (graph.leading_self_call(alternate)) useful -= profile.usage.alternates[alternate];
        }
        RuleCosts& costs = profile.rules[rule];
        costs.wasted = costs.steps - std::min(costs.steps, useful);
    }
    return profile;
}

}  // namespace grd
