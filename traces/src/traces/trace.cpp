// Chooses what a trace expands, and tries narrower plans until one has room.
#include "traces/trace.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "traces/near_calls.hpp"
#include "traces/recorder.hpp"

namespace grd {
namespace {

class TraceMaker {
public:
    TraceMaker(const GrammarGraph& graph, const Source& source, Parse& parse,
               const TraceOptions& options)
        : source_(source),
          parse_(parse),
          tokens_(parse.tokens_with_spans()),
          options_(options),
          root_(options.root.value_or(TracedCall{graph.start, 0})),
          room_(std::min(options.max_nodes, options.focused_nodes)),
          margin_(graph.scannerless ? 8 : 3) {}

    Trace make() {
        if (options_.around) return with_focus(asked_for(*options_.around));
        Trace whole = record_pass(parse_, options_, {root_, options_.max_nodes});
        if (!whole.reached_cap) return whole;
        whole = {};
        const std::optional<TraceFocus> focus = options_.root ? std::nullopt : own_focus();
        return focus ? with_focus(*focus) : top_levels();
    }

private:
    using Reason = TraceFocus::Reason;

    [[nodiscard]] TraceFocus focus_on(Reason reason, Position at, Position from,
                                      Position to) const {
        constexpr Position widest = 200;
        return {reason, at, from, std::clamp(to, at + 1, at + widest),
                source_.place_of(tokens_.span_at(at).begin)};
    }
    [[nodiscard]] TraceFocus focus_near(Reason reason, Position at) const {
        return focus_on(reason, at, at - std::min(at, margin_), at + margin_);
    }

    // A span of several characters is a line, and is all that is near. Nothing is tried past an
    // error.
    [[nodiscard]] TraceFocus asked_for(Span span) const {
        const auto count_of = [&](const auto& holds) {
            return static_cast<Position>(
                std::partition_point(tokens_.spans.begin(), tokens_.spans.end(), holds) -
                tokens_.spans.begin());
        };
        const Position at = count_of([&](Span token) { return token.end <= span.begin; });
        if (!parse_.accepted() && at > parse_.error_position())
            return focus_near(Reason::error, parse_.error_position());
        const Position to = count_of([&](Span token) { return token.begin <= span.end; });
        const bool is_line =
            source_.place_of(span.end).column > source_.place_of(span.begin).column + 1;
        return is_line ? focus_on(Reason::asked, at, at, to) : focus_near(Reason::asked, at);
    }

    std::optional<TraceFocus> own_focus() {
        constexpr Position widest = 40;
        if (!parse_.accepted()) return focus_near(Reason::error, parse_.error_position());
        const std::vector<Ambiguity> places = parse_.ambiguous_places();
        if (places.empty()) return std::nullopt;
        const Ambiguity& first = *std::ranges::min_element(places, {}, &Ambiguity::from);
        return focus_on(Reason::ambiguity, first.from, first.from,
                        std::min(first.to, first.from + widest));
    }

    [[nodiscard]] std::size_t folded_in_a_row(std::size_t most) const {
        constexpr std::size_t share_of_room = 5;
        return std::min({most, options_.folded_in_a_row, (room_ / share_of_room) + 1});
    }

    Trace with_focus(TraceFocus focus) {
        struct Narrowing {
            std::size_t folded_in_a_row;
            std::size_t open_calls;
            bool is_one_token;
        };
        constexpr std::array<Narrowing, 4> narrowings{
            {{Trace::none, 300, false}, {2, 300, false}, {1, 100, true}, {1, 10, true}}};
        std::optional<Trace> trace;
        for (const Narrowing& narrowing : narrowings) {
            if (narrowing.is_one_token) {
                // At an error little is tried, so it is the token before that tells the story.
                focus.from = focus.at - (focus.reason == Reason::error && focus.at > 0 ? 1 : 0);
                focus.to = focus.at + 1;
            }
            auto near = find_near_calls(parse_, options_, root_, focus, narrowing.open_calls);
            if (!near) continue;
            trace = record_near(focus, std::move(*near), narrowing.folded_in_a_row);
            if (!trace->reached_cap) break;
        }
        return trace ? std::move(*trace) : top_levels();
    }

    // Under the root and a gap, if the outer calls were too many.
    Trace record_near(const TraceFocus& focus, NearCalls near, std::size_t in_a_row) {
        constexpr std::size_t above = 2;
        const bool has_gap = near.calls_above > 0 && room_ > above && options_.max_depth > above;
        TraceOptions options = options_;
        if (has_gap) options.max_depth -= above;
        Trace trace = record_pass(parse_, options,
                                  {has_gap ? near.root : root_, room_ - (has_gap ? above : 0),
                                   focus, std::move(near.calls), 0, folded_in_a_row(in_a_row)});
        if (!has_gap) return trace;
        Trace::Node root = record_pass(parse_, options_, {root_, 1, focus}).nodes[0];
        Trace::Node gap = gap_for(near.calls_above - 1, trace.nodes[0]);
        root.folded = gap.folded = false;
        gap.depth = 1;
        for (Trace::Node& node : trace.nodes) node.depth += above;
        trace.nodes.insert(trace.nodes.begin(), {std::move(root), std::move(gap)});
        return trace;
    }

    // As many levels of calls as there is room for.
    Trace top_levels() {
        constexpr std::size_t most_levels = 30;
        const TraceFocus nowhere{Reason::top_levels, root_.at, root_.at, root_.at};
        const auto record = [&](std::size_t levels, std::size_t in_a_row) {
            return record_pass(parse_, options_,
                               {root_, room_, nowhere, {}, levels, folded_in_a_row(in_a_row)});
        };
        Trace trace = record(1, Trace::none);
        if (trace.reached_cap) return record(1, 1);
        for (std::size_t levels = 2; levels <= most_levels; ++levels) {
            // Each level of a recursive list has a return set as long as the list.
            std::size_t ends = 0;
            for (const Trace::Node& node : trace.nodes) ends += node.ends ? node.ends->size() : 0;
            if (std::max(trace.nodes.size(), ends) > room_ / 2) break;
            Trace deeper = record(levels, Trace::none);
            if (deeper.reached_cap || deeper.nodes.size() == trace.nodes.size()) break;
            trace = std::move(deeper);
        }
        return trace;
    }

    const Source& source_;
    Parse& parse_;
    const Tokens& tokens_;
    const TraceOptions& options_;
    TracedCall root_;
    std::size_t room_;  // for a trace with a focus
    Position margin_;   // the positions on each side of a place that are near it
};

}  // namespace

void Trace::link() {
    std::vector<std::size_t> path;
    std::map<std::pair<NodeId, Position>, std::size_t> first_calls;
    for (std::size_t id = 0; id < nodes.size(); ++id) {
        Node& node = nodes[id];
        if (node.depth < path.size()) nodes[path[node.depth]].is_last_child = false;
        path.resize(node.depth);
        node.parent = path.empty() ? none : path.back();
        node.is_last_child = true;
        path.push_back(id);
        if (node.is_call) first_calls.try_emplace({node.site, node.at}, id);
        if (node.kind != Kind::reuse) continue;
        const auto first = first_calls.find({node.site, node.at});
        node.reuses = first == first_calls.end() ? none : first->second;
    }
}

Trace record_trace(const GrammarGraph& graph, const Source& source, Parse& parse,
                   const TraceOptions& options) {
    Trace trace = TraceMaker(graph, source, parse, options).make();
    trace.link();
    if (!trace.focus) return trace;
    for (Trace::Node& node : trace.nodes)
        node.place = source.place_of(parse.tokens().span_at(node.at).begin);
    return trace;
}

}  // namespace grd
