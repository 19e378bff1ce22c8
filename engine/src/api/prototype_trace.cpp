#include "api/prototype_trace.hpp"

#include <boost/container/flat_set.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "grammar/permutations.hpp"
#include "runtime/parse/interpreter.hpp"

namespace grd {
namespace {

using Positions = std::vector<Position>;

// Says whether a call gets as far as a goal, even if it then fails, by running it on the tables.
//
// Each level of a recursion that is open at the goal would read all the way there. So once such
// answers have cost forty parses, a call is followed only a short way, and is given the benefit
// of the doubt.
class ReachTest {
public:
    ReachTest(Tables& tables, std::span<const TokenId> tokens, Position goal)
        : tables_(tables), goal_(goal), credit_(40 * std::uint64_t{goal}) {
        if (goal == 0) return;
        tokens_.assign(tokens.begin(), tokens.begin() + goal);
        tokens_.push_back(tables.network().no_token);
    }

    bool may_arrive(RuleId rule, Position at) {
        constexpr Position short_way = 200;
        if (at >= goal_) return true;
        const Position stop = goal_ - at <= credit_ ? goal_ : std::min(goal_, at + short_way);
        const TokenId hidden = std::exchange(tokens_[stop], tables_.network().no_token);
        Interpreter attempt(tables_, tokens_, {});
        static_cast<void>(attempt.match(routine_of(rule), at));
        tokens_[stop] = hidden;
        if (attempt.furthest() < stop) return false;
        credit_ -= std::min<std::uint64_t>(credit_, stop - at);
        return true;
    }

private:
    Tables& tables_;
    Position goal_;
    std::uint64_t credit_;  // in tokens
    std::vector<TokenId> tokens_;
};

class PrototypeTracer {
public:
    PrototypeTracer(const GrammarGraph& graph, const GrammarSets& sets, Tables& tables,
                    std::span<const TokenId> tokens, Observer& observer, const Observation& wanted)
        : graph_(graph),
          sets_(sets),
          tokens_(tokens),
          chart_(tables),
          interpreter_(tables, tokens, {.chart = &chart_, .memoise_all = true}),
          observer_(observer),
          pruning_(wanted.pruning),
          reach_(tables, tokens, wanted.from) {}

    void run(RuleId rule, Position at) {
        call_rule(rule, at);
        while (!choices_.empty()) {
            if (runs_.size() > choices_.back().runs_below) {
                continue_run();
            } else {
                continue_choice();
            }
        }
    }

private:
    struct RoundStart {
        Position at;
        std::uint64_t done;  // a count, or a permutation's set of members
        friend auto operator<=>(RoundStart, RoundStart) = default;
    };
    // A rule or a bracket that is trying its alternates.
    struct Choice {
        NodeId node;
        Position origin;
        std::size_t runs_below;
        std::set<RoundStart> rounds;  // still to try; they only grow, so none comes twice
        RoundStart round{};
        std::size_t next_alternate;
        boost::container::flat_set<Position> ends;
        std::optional<Permutation> permutation;
    };
    // An alternate or a continuation, which has got as far as its first call or bracket.
    struct Run {
        NodeId sequence;
        std::size_t item;
        Positions returned;
        std::size_t next_returned = 0;
        bool ok = false;
    };
    struct Known {
        std::optional<Positions> ends;
        bool told = false;
        bool running = false;
    };

    void open_choice(NodeId node, Position at) {
        choices_.push_back({.node = node,
                            .origin = at,
                            .runs_below = runs_.size(),
                            .rounds = {{at, 0}},
                            .next_alternate = graph_.alternates(node).size()});
        if (graph_.nodes[node].is_permutation)
            choices_.back().permutation = permutation_of(graph_, node);
    }

    // For a call that is not walked, or is still running. One that is walked finds its own ends.
    // A call of the interpreter runs all the left corners of its rule, so the chart of one level of
    // a ladder answers for all the levels below it.
    const Positions& ends_of(Known& known, RuleId rule, Position at) {
        if (known.ends) return *known.ends;
        const RoutineId routine = routine_of(rule);
        if (!chart_.has_run(routine, at))
            return known.ends.emplace(interpreter_.match(routine, at));
        Positions& ends = known.ends.emplace();
        if (chart_.tables().network().can_be_empty(routine, tokens_[at])) ends.push_back(at);
        chart_.find_ends(routine, at, no_position, ends);
        return ends;
    }

    // Ends the event of a call, and hands its return set to the run that made it.
    void end_call(const Positions& ends) {
        if (!runs_.empty()) runs_.back().returned = ends;
        observer_.end(!ends.empty(), ends);
    }

    void call_rule(RuleId rule, Position at) {
        Known& known = known_[{rule, at}];
        const bool reuses = known.running || (known.told && pruning_.memo);
        const NodeId body = graph_.rules[rule].body;
        if (observer_.begin({reuses ? Event::Kind::reuse : Event::Kind::call, at, body, rule}) &&
            !reuses && reach_.may_arrive(rule, at)) {
            known.told = known.running = true;
            open_choice(body, at);
        } else {
            end_call(ends_of(known, rule, at));
        }
    }

    bool match_terminal(NodeId terminal, Position at) {
        const bool matches = sets_.first(terminal).contains(tokens_[at]);
        const Position end = at + 1;
        observer_.begin({Event::Kind::terminal, at, terminal});
        observer_.end(matches, {&end, matches ? 1U : 0U});
        return matches;
    }

    [[nodiscard]] bool worth_trying(NodeId node, Position at) const {
        return !pruning_.first_test || sets_.can_start(node, tokens_[at]);
    }

    void close_choice() {
        const Choice choice = std::move(choices_.back());
        choices_.pop_back();
        const Node& node = graph_.nodes[choice.node];
        if (node.parent == no_id<NodeId>) {
            Known& known = known_[{node.owner, choice.origin}];
            known.running = false;
            end_call(known.ends.emplace(choice.ends.begin(), choice.ends.end()));
        } else {
            end_call({choice.ends.begin(), choice.ends.end()});
        }
    }

    void begin_round(Choice& choice) {
        const Node& node = graph_.nodes[choice.node];
        choice.round = choice.rounds.extract(choice.rounds.begin()).value();
        const std::uint64_t done = choice.round.done;
        const auto& permutation = choice.permutation;
        if (permutation ? permutation->may_stop(done) : done >= node.min)
            choice.ends.insert(choice.round.at);
        if (permutation ? permutation->allowed(done) == 0 : done == node.max) return;
        if (const auto separator = node.separator(); separator && choice.round.done > 0) {
            const Position at = choice.round.at++;
            if (!worth_trying(*separator, at) || !match_terminal(*separator, at)) return;
        }
        choice.next_alternate = 0;
    }

    void continue_choice() {
        Choice& choice = choices_.back();
        const NodeList& alternates = graph_.alternates(choice.node);
        if (choice.next_alternate < alternates.size()) {
            const NodeId alternate = alternates[choice.next_alternate++];
            if (choice.permutation &&
                !choice.permutation->allows(choice.round.done, choice.next_alternate - 1))
                return;
            if (!worth_trying(alternate, choice.round.at)) return;
            begin_run({Event::Kind::alternate, choice.round.at, alternate}, alternate, 0);
        } else if (choice.rounds.empty()) {
            close_choice();
        } else {
            begin_round(choice);
        }
    }

    // An empty round shows that the lower bound can be met; another would show nothing new.
    void complete_round(Position at) {
        Choice& choice = choices_.back();
        const Node& node = graph_.nodes[choice.node];
        if (choice.permutation) {
            choice.rounds.insert(
                {at, choice.permutation->after(choice.round.done,
                                               bit_of_member(choice.next_alternate - 1))});
            return;
        }
        const std::uint32_t min = sets_.nullable(choice.node) && !node.separator() ? 0 : node.min;
        if (at == choice.round.at && !node.separator()) {
            choice.ends.insert(at);
            return;
        }
        if (min == 0) choice.ends.insert(at);
        choice.rounds.insert(
            {at, one_more_round(static_cast<std::uint32_t>(choice.round.done), min, node.max)});
    }

    void begin_run(const Event& event, NodeId sequence, std::size_t item) {
        observer_.begin(event);
        const NodeList& items = graph_.nodes[sequence].children;
        Position at = event.at;
        for (; item < items.size(); ++item) {
            const Node& node = graph_.nodes[items[item]];
            if (node.kind == NodeKind::action) continue;
            if (node.kind != NodeKind::terminal || !match_terminal(items[item], at)) break;
            ++at;
        }
        runs_.push_back({.sequence = sequence, .item = item, .ok = item == items.size()});
        if (item == items.size()) {
            complete_round(at);
            return;
        }
        const Node& node = graph_.nodes[items[item]];
        if (node.kind == NodeKind::terminal || !worth_trying(items[item], at)) return;
        if (node.kind == NodeKind::call) {
            call_rule(node.callee, at);
        } else if (node.guard() != nullptr) {
            if (!sets_.barred_if_empty(items[item]).contains(tokens_[at]))
                runs_.back().returned = {at};
            observer_.begin({Event::Kind::call, at, items[item]});
            observer_.end(!runs_.back().returned.empty(), runs_.back().returned);
        } else {
            observer_.begin({Event::Kind::call, at, items[item]});
            open_choice(items[item], at);
        }
    }

    void continue_run() {
        Run& run = runs_.back();
        if (run.next_returned < run.returned.size()) {
            const NodeId item = graph_.nodes[run.sequence].children[run.item];
            begin_run({Event::Kind::continuation, run.returned[run.next_returned++], item},
                      run.sequence, run.item + 1);
            return;
        }
        const bool ok = run.ok;
        runs_.pop_back();
        observer_.end(ok, {});
        if (ok && runs_.size() > choices_.back().runs_below) runs_.back().ok = true;
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    std::span<const TokenId> tokens_;
    WholeChart chart_;
    Interpreter interpreter_;
    Observer& observer_;
    Pruning pruning_;
    ReachTest reach_;
    std::vector<Choice> choices_;
    std::vector<Run> runs_;
    std::map<std::pair<RuleId, Position>, Known> known_;
};

}  // namespace

void trace_prototype(const GrammarGraph& graph, const GrammarSets& sets, Tables& tables,
                     std::span<const TokenId> tokens, Observer& observer,
                     const Observation& wanted) {
    PrototypeTracer(graph, sets, tables, tokens, observer, wanted).run(wanted.rule, wanted.at);
}

}  // namespace grd
