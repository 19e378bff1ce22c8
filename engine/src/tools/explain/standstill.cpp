#include "tools/explain/standstill.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "tools/explain/quoting.hpp"

namespace grd::explaining {
namespace {

class Standstill {
public:
    Standstill(const PointGraph& points, const Stepper& stepper, Replay& replay,
               Explanation& explanation)
        : points_(points),
          graph_(points.graph),
          stepper_(stepper),
          replay_(replay),
          line_(replay.line()),
          error_(replay.stop()),
          out_(explanation) {}

    void describe() {
        sort_calls();
        // The reading that takes most for finished is the one in the outermost unfinished call.
        std::vector<CallNumber> unfinished;
        for (const CallNumber call : calls_) {
            if (!at_work_[call].has_ended) unfinished.push_back(call);
        }
        std::ranges::stable_sort(unfinished, {}, [&](CallNumber call) {
            return std::pair(stepper_[call].origin, -items_read(at_work_[call].node));
        });
        if (!unfinished.empty()) add_open(unfinished.front());
        add_ended(unfinished.empty() ? no_id<CallNumber> : unfinished.front());
        std::set<std::pair<std::uint32_t, std::uint32_t>> shown;
        for (const CallNumber call : unfinished) {
            if (open_.contains(call)) continue;
            RivalReading rival = rival_at(call, at_work_[call], error_);
            if (shown.emplace(rival.at.item.span.begin, rival.read.begin).second)
                out_.rivals.push_back(std::move(rival));
        }

        find_near_miss();
    }

private:
    struct AtWork {
        NodeId node{};  // where its first thread came to stand
        std::vector<PointId> points;
        bool has_ended = false;
    };

    [[nodiscard]] std::ptrdiff_t items_read(NodeId node) const {
        const Node& own = graph_.nodes[node];
        if (own.kind == NodeKind::sequence || own.parent == no_id<NodeId>)
            return std::ssize(own.children);
        const NodeList& row = graph_.nodes[own.parent].children;
        return std::ranges::find(row, node) - row.begin();
    }

    // The calls of rules that have read something, each after those that end in it.
    void sort_calls() {
        for (const Thread& thread : replay_.all_at(error_)) {
            if (thread.call == no_id<CallNumber>) continue;
            const bool is_start = stepper_.first_waiter(thread.call).call == no_id<CallNumber>;
            if (stepper_[thread.call].origin == error_ && !is_start) continue;
            const Point& point = points_.points[thread.point];
            const InRule own = in_rule(points_, stepper_, thread.call, point.node);
            const auto [entry, is_new] = at_work_.try_emplace(own.call);
            if (is_new) calls_.push_back(own.call);
            AtWork& work = entry->second;
            // A terminal that is spelled out may have ended, or not.
            const bool is_spelling =
                graph_.rules[graph_.nodes[point.node].owner].spells.has_value();
            if (work.points.empty()) work.node = own.node;
            if (!is_spelling) work.points.push_back(thread.point);
            work.has_ended |= point.kind == Point::Kind::end && own.call == thread.call &&
                              stepper_[thread.call].origin < error_;
        }
    }

    // A shortest chain of callers has no round of left recursion that the input may never make.
    void add_open(CallNumber innermost) {
        std::map<CallNumber, InRule> reached{
            {innermost, {no_id<CallNumber>, at_work_[innermost].node}}};
        std::vector<CallNumber> queue{innermost};
        CallNumber outermost = no_id<CallNumber>;
        for (std::size_t i = 0; outermost == no_id<CallNumber>; ++i) {
            const CallNumber call = queue[i];
            for (const Thread& waiter : stepper_.waiters_of(call)) {
                if (waiter.call == no_id<CallNumber>) {
                    outermost = call;
                    break;
                }
                const InRule caller =
                    in_rule(points_, stepper_, waiter.call, item_before(points_, waiter));
                if (reached.try_emplace(caller.call, InRule{call, caller.node}).second)
                    queue.push_back(caller.call);
            }
        }
        for (CallNumber call = outermost; call != no_id<CallNumber>; call = reached[call].call) {
            const InRule inner = reached[call];
            const Position origin = stepper_[call].origin;
            open_.insert(call);
            out_.open.push_back(
                {marked_at(graph_, inner.node), line_.between(origin, error_),
                 inner.call != no_id<CallNumber> && stepper_[inner.call].origin == origin});
        }
    }

    // Those that lead to the open call. With none open, the start rule itself has ended.
    void add_ended(CallNumber open) {
        std::map<CallNumber, std::vector<CallNumber>> callees;
        for (const CallNumber call : calls_) {
            if (!at_work_[call].has_ended) continue;
            for (const Thread& waiter : stepper_.waiters_of(call)) {
                callees[waiter.call == no_id<CallNumber>
                            ? waiter.call
                            : in_rule(points_, stepper_, waiter.call, NodeId{}).call]
                    .push_back(call);
            }
        }
        std::set<CallNumber> leading;
        for (std::vector<CallNumber> pending{open}; !pending.empty();) {
            const CallNumber caller = pending.back();
            pending.pop_back();
            for (const CallNumber call : callees[caller]) {
                if (leading.insert(call).second) pending.push_back(call);
            }
        }
        // The copies of one rule over one span are one entry.
        std::map<std::pair<Position, RuleId>, std::vector<PointId>> merged;
        std::vector<std::pair<Position, RuleId>> order;
        for (const CallNumber call : calls_) {
            if (!leading.contains(call)) continue;
            const auto [entry, is_new] = merged.try_emplace(
                {stepper_[call].origin, graph_.original(points_.rule_of(stepper_[call].part))});
            if (is_new) order.push_back(entry->first);
            const std::vector<PointId>& own = at_work_[call].points;
            entry->second.insert(entry->second.end(), own.begin(), own.end());
        }
        std::ranges::stable_sort(order, std::greater{}, [](const auto& key) { return key.first; });
        for (const auto& key : order) {
            const Rule& rule = graph_.rules[key.second];
            out_.ended.push_back({rule.name, rule.where, line_.between(key.first, error_),
                                  items_at(points_, merged[key])});
        }
    }

    [[nodiscard]] RivalReading rival_at(CallNumber call, const AtWork& work, Position at) const {
        return {marked_at(graph_, work.node), line_.between(stepper_[call].origin, at),
                line_[at].span, items_at(points_, work.points)};
    }

    // Whether the offending token could be read from there on, in the same call.
    [[nodiscard]] bool leads_to_token(PointId from) {
        const auto [entry, is_new] = leads_.try_emplace(from, false);
        std::set<PointId> seen{from};
        for (std::vector<PointId> pending{from}; is_new && !pending.empty() && !entry->second;) {
            const PointId id = pending.back();
            pending.pop_back();
            const Point& point = points_.points[id];
            entry->second =
                point.kind == Point::Kind::terminal && point.first.contains(line_[error_].kind);
            for (const PointId next : points_.successors(id)) {
                if (seen.insert(next).second) pending.push_back(next);
            }
        }
        return entry->second;
    }

    // One that was under way and wanted the token next, or could not end and had it further on.
    void find_near_miss() {
        if (out_.allowed.empty()) return;
        std::set<CallNumber> alive = open_;
        for (const CallNumber call : calls_) alive.insert(call);
        for (Position at = error_; at > replay_.first_kept();) {
            --at;
            std::set<CallNumber> seen;
            const Threads& threads = replay_.all_at(at);
            for (const Thread& thread : threads) {
                if (points_.points[thread.point].first.contains(line_[at].kind))
                    alive.insert(thread.call);
            }
            for (const Thread& thread : threads) {
                if (thread.call == no_id<CallNumber> || stepper_[thread.call].origin == at ||
                    alive.contains(thread.call) ||
                    !points_.is_authors_rule(stepper_[thread.call].part))
                    continue;
                const Point& point = points_.points[thread.point];
                if (!point.first.contains(line_[error_].kind) &&
                    (point.may_end || !seen.insert(thread.call).second ||
                     !leads_to_token(thread.point))) {
                    seen.insert(thread.call);
                    continue;
                }
                out_.near_miss = {marked_at(graph_, point.node),
                                  line_.between(stepper_[thread.call].origin, at), line_[at].span,
                                  next_items(points_, {thread.point})};
                return;
            }
            for (const Thread& thread : threads) alive.insert(thread.call);
        }
    }

    const PointGraph& points_;
    const GrammarGraph& graph_;
    const Stepper& stepper_;
    Replay& replay_;
    const TokenLine& line_;
    Position error_;
    Explanation& out_;
    std::vector<CallNumber> calls_;
    std::map<CallNumber, AtWork> at_work_;
    std::set<CallNumber> open_;
    std::map<PointId, bool> leads_;
};

}  // namespace

void describe_standstill(const PointGraph& graph, const Stepper& stepper, Replay& replay,
                         Explanation& explanation) {
    Standstill(graph, stepper, replay, explanation).describe();
}

NodeId item_before(const PointGraph& graph, const Thread& waiter) {
    return graph.points[waiter.point].item_before;
}

InRule in_rule(const PointGraph& graph, const Stepper& stepper, CallNumber call, NodeId node) {
    while (!graph.is_authors_rule(stepper[call].part)) {
        const Thread waiter = stepper.first_waiter(call);
        // ABNF writes nothing after a round, where the mark would seem to be past the repeat.
        if (index_of(stepper[call].part) < graph.graph.rules.size() ||
            graph.graph.notation == Notation::abnf)
            node = item_before(graph, waiter);
        call = waiter.call;
    }
    return {call, node};
}

std::vector<MarkedAlternate> places_of_token(const PointGraph& graph, TokenId token) {
    std::map<std::pair<FileId, std::uint32_t>, MarkedAlternate> places;
    for (const Point& point : graph.points) {
        const Node& node = graph.graph.nodes[point.node];
        const bool is_spelled = point.kind == Point::Kind::call && node.kind == NodeKind::call &&
                                graph.graph.rules[node.callee].spells &&
                                graph.start_of(point.part).first.contains(token);
        const bool is_terminal = point.kind == Point::Kind::terminal && point.first.contains(token);
        if ((!is_spelled && !is_terminal) || graph.graph.rules[node.owner].spells) continue;
        MarkedAlternate place = marked_at(graph.graph, point.node);
        places.try_emplace({place.item.file, place.item.span.begin}, std::move(place));
    }
    std::vector<MarkedAlternate> in_order;
    in_order.reserve(places.size());
    for (auto& entry : places) in_order.push_back(std::move(entry.second));
    return in_order;
}

}  // namespace grd::explaining
