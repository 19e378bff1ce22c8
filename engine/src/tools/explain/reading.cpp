// The preferred tree says which rules read a token, and over what spans. The threads say by which
// alternates, and what else was tried.
#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "tools/explain/quoting.hpp"
#include "tools/explain/standstill.hpp"

namespace grd::explaining {
namespace {

class ReadingFinder {
public:
    ReadingFinder(const PointGraph& points, Stepper& stepper, Replay& replay,
                  Explanation& explanation)
        : points_(points),
          graph_(points.graph),
          stepper_(stepper),
          replay_(replay),
          line_(replay.line()),
          at_(replay.stop()),
          out_(explanation) {}

    void describe(const CellTree& tree) {
        std::vector<Match> path = path_in(tree);
        // The threads that have just taken what the level below has read.
        Threads takers;
        Position taken_to = at_ + 1;
        if (path.back().is_token) taken_to = std::max(taken_to, path.back().to);
        if (path.back().is_token) path.pop_back();
        for (const Thread& thread : replay_.all_at(at_)) {
            const Point& point = points_.points[thread.point];
            if (point.kind == Point::Kind::terminal && point.first.contains(line_[at_].kind))
                add_takers({point.next, thread.call, thread.count}, takers);
        }
        for (const Match& match : path) on_path_.emplace(match.rule, match.from);
        for (auto match = path.rbegin(); match != path.rend(); ++match) {
            takers = add_level(*match, takers, taken_to);
            taken_to = match->to;
        }
        std::ranges::reverse(out_.open);
        for (std::size_t i = 0; i + 1 < out_.open.size(); ++i)
            out_.open[i].only_passes_on = out_.open[i].read == out_.open[i + 1].read;
        std::ranges::stable_sort(out_.rivals, std::greater{}, [](const RivalReading& rival) {
            return rival.stopped_at ? rival.stopped_at->begin : unbounded;
        });
    }

private:
    struct Match {
        RuleId rule;
        Position from;
        Position to;
        bool is_token;
    };
    // How a thread fares in its own call.
    struct Fate {
        Position stop = 0;
        bool ends_as_wanted = false;
        std::vector<PointId> points;  // of the call, at `stop`
    };

    // Tokens are counted, since empty ones share an offset. Without a scanner a leaf is several.
    [[nodiscard]] std::vector<Match> path_in(const CellTree& tree) const {
        std::vector<Match> open;
        std::vector<Match> path;
        Position read = 0;
        tree.walk(
            [&](const CellTree::Node& node, std::uint32_t /*index*/, bool /*is_last*/) {
                open.push_back({static_cast<RuleId>(node.number()), read, read, node.is_token()});
                if (node.is_token() && !graph_.scannerless) ++read;
                while (node.is_token() && graph_.scannerless && read < line_.last() &&
                       line_[read].span.begin < node.span.end)
                    ++read;
            },
            [&](const CellTree::Node& node) {
                open.back().to = read;
                if (open.back().from <= at_ && at_ < read &&
                    (node.is_token() || node.sort() == TreeCell::Sort::rule))
                    path.push_back(open.back());
                open.pop_back();
            });
        std::ranges::reverse(path);
        return path;
    }

    // Past the rules that spell a terminal.
    void add_takers(const Thread& thread, Threads& takers) const {
        std::set<Thread> seen;
        for (Threads pending{thread}; !pending.empty();) {
            const Thread next = pending.back();
            pending.pop_back();
            if (next.call == no_id<CallNumber> || !seen.insert(next).second) continue;
            if (!graph_.rules[points_.rule_of(stepper_[next.call].part)].spells) {
                if (std::ranges::count(takers, next) == 0) takers.push_back(next);
                continue;
            }
            for (const Thread& waiter : stepper_.waiters_of(next.call)) pending.push_back(waiter);
        }
    }

    // It is followed for as long as its call, or one that it has made, can go on.
    [[nodiscard]] Fate fate_of(const Thread& thread, CallNumber call, Position from,
                               Position wanted) {
        const Stepper::Mark mark = stepper_.mark();
        Fate fate{from};
        Threads next;
        Threads seen;
        stepper_.held = call;
        for (Threads threads{thread};; threads.swap(next), ++fate.stop) {
            stepper_.step(threads, fate.stop, line_.lookahead(line_[fate.stop]), next);
            fate.ends_as_wanted |= fate.stop == wanted && stepper_.has_held_ended();
            if (!next.empty() && fate.stop < wanted) continue;
            stepper_.step(threads, fate.stop, line_.lookahead(line_[fate.stop]), next, &seen);
            break;
        }
        stepper_.held = no_id<CallNumber>;
        for (const Thread& last : seen) {
            if (last.call == call || last.call == thread.call) fate.points.push_back(last.point);
        }
        stepper_.forget_since(mark);
        return fate;
    }

    void add_rival(const Thread& taker, InRule own, Position from) {
        constexpr Position most_followed = 400;
        constexpr std::size_t most_rivals = 40;
        if (out_.rivals.size() == most_rivals) return;
        const Position origin = stepper_[own.call].origin;
        const Position horizon = from + most_followed;
        const Progress outcome = replay_.run({taker}, from, horizon);
        const Fate fate = fate_of(taker, own.call, from, std::min(horizon, line_.last()));
        RivalReading rival{marked_at(graph_, own.node), line_.between(origin, fate.stop)};
        if (outcome.end == Progress::End::failed) {
            rival.stopped_at = line_[outcome.reached].span;
            if (fate.stop == outcome.reached) rival.wanted = items_at(points_, fate.points);
        }
        if (shown_.emplace(rival.at.item.file, rival.at.item.span.begin, origin).second)
            out_.rivals.push_back(std::move(rival));
    }

    // Returns the threads that wait for the match.
    Threads add_level(const Match& match, const Threads& takers, Position from) {
        const auto own_of = [&](const Thread& taker) {
            return in_rule(points_, stepper_, taker.call, item_before(points_, taker));
        };
        const auto key_for = [&](const Thread& taker) {
            const Stepper::Call& call = stepper_[own_of(taker).call];
            return std::pair(graph_.original(points_.rule_of(call.part)), call.origin);
        };
        Threads fitting;
        for (const Thread& taker : takers) {
            if (key_for(taker) == std::pair(match.rule, match.from)) fitting.push_back(taker);
        }
        if (fitting.size() > 1) {
            std::erase_if(fitting, [&](const Thread& taker) {
                return !fate_of(taker, own_of(taker).call, from, match.to).ends_as_wanted;
            });
        }
        const Rule& rule = graph_.rules[match.rule];
        OpenRule& level = out_.open.emplace_back(
            OpenRule{{rule.name, rule.where, rule.where}, line_.between(match.from, match.to)});
        std::ranges::stable_sort(fitting, {}, [&](const Thread& taker) {
            return graph_.nodes[own_of(taker).node].where.span.begin;
        });
        if (!fitting.empty()) {
            level.at = marked_at(graph_, own_of(fitting[0]).node);
            shown_.emplace(level.at.item.file, level.at.item.span.begin, match.from);
        }
        // A rule on the path is no rival for having more or fewer rounds of left recursion.
        for (const Thread& taker : takers) {
            const NodeId item = own_of(taker).node;
            const RuleId callee = graph_.nodes[item].callee;
            const bool waits_for_match = callee != no_id<RuleId> &&
                                         graph_.original(callee) == match.rule &&
                                         key_for(taker) != std::pair(match.rule, match.from);
            if (!on_path_.contains(key_for(taker)) || (!waits_for_match && !is_left_operand(item)))
                add_rival(taker, own_of(taker), from);
        }
        Threads waiting;
        for (const Thread& taker : fitting) {
            for (const Thread& waiter : stepper_.waiters_of(own_of(taker).call))
                add_takers(waiter, waiting);
        }
        return waiting;
    }

    [[nodiscard]] bool is_left_operand(NodeId item) const {
        const Node& node = graph_.nodes[item];
        return node.kind == NodeKind::call && graph_.nodes[node.parent].children.front() == item &&
               graph_.original(node.callee) == graph_.original(node.owner);
    }

    const PointGraph& points_;
    const GrammarGraph& graph_;
    Stepper& stepper_;
    Replay& replay_;
    const TokenLine& line_;
    Position at_;
    Explanation& out_;
    std::set<std::pair<RuleId, Position>> on_path_;
    std::set<std::tuple<FileId, std::uint32_t, Position>> shown_;
};

}  // namespace

void describe_reading(const PointGraph& graph, Stepper& stepper, Replay& replay, Parse& parse,
                      Explanation& explanation) {
    // The tree as it is before any shaping, which would hide rules.
    std::vector<Ambiguity> ambiguities;
    const CellTree tree =
        parse.table_parser().preferred_tree(parse.tokens_with_spans().spans, &ambiguities);
    std::erase_if(ambiguities, [&](const Ambiguity& ambiguity) {
        return ambiguity.from > replay.stop() || ambiguity.to <= replay.stop();
    });
    if (!ambiguities.empty())
        explanation.ambiguity = parse.forest().describe_one(innermost(std::move(ambiguities))[0]);
    ReadingFinder(graph, stepper, replay, explanation).describe(tree);
}

}  // namespace grd::explaining
