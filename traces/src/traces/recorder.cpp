// With a focus, a call that is not expanded is a folded leaf. An alternate, a continuation or a
// bracket that never comes near gives way, when it ends, to the calls in it that read something.
// Its subtree is then the tail of the nodes, so no index that is still in use moves.
#include "traces/recorder.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "text/wording.hpp"
#include "traces/labels.hpp"

namespace grd {
namespace {

class Recorder final : public Observer {
public:
    Recorder(Parse& parse, const TraceOptions& options, const TracePlan& plan)
        : graph_(parse.language().graph()),
          source_(*parse.source()),
          tokens_(parse.tokens_with_spans()),
          options_(options),
          plan_(plan),
          labels_(graph_, options.as_written),
          work_(options, tokens_.count()) {}

    bool begin(const Event& event) override {
        work_.charge(1);
        const bool is_chosen =
            event.rule != no_id<RuleId> && options_.rule == graph_.original(event.rule);
        if (open_.empty()) return show(event, {}, !options_.rule || is_chosen);
        const Open above = open_.back();
        // What a filter hides still makes the node above it near.
        if (begins_near(event) || (event.rule != no_id<RuleId> && !is_far(event, above.rules)))
            open_[above.shown].is_near = true;
        const Open hidden{.node = above.node, .shown = above.shown, .rules = above.rules};
        if (above.hides_all || (!above.shows_children && !is_chosen)) {
            open_.push_back(hidden);
            open_.back().hides_all = above.hides_all || (plan_.top_levels == 0 && is_far(event, 0));
            return !open_.back().hides_all;
        }
        if (nodes_[above.node].depth == options_.max_depth) {
            nodes_[above.node].cut = true;
            open_.push_back(hidden);
            open_.back().hides_all = true;
            return false;
        }
        return show(event, above, true);
    }

    void end(bool ok, Slice<Position> ends) override {
        const Open open = open_.back();
        open_.pop_back();
        if (open.shown == open_.size()) {
            Trace::Node& node = nodes_[open.node];
            node.ok = ok;
            if (node.ends) node.ends->assign(ends.begin(), ends.end());
            if (node.kind == Trace::Kind::token && ok && ends.back() > node.at) {
                node.end = ends.back();
                node.text = source_.text(
                    {tokens_.spans[node.at].begin, tokens_.spans[ends.back() - 1].end});
            }
            if (plan_.focus && !open_.empty()) settle(open, open_[open_.back().shown]);
        }
        work_.charge(ends.size());
    }

    // The nodes that were still open when the cap came have no known outcome.
    Trace finish(bool reached_cap) {
        for (const Open& open : open_) {
            nodes_[open.node].cut = true;
            nodes_[open.node].ends.reset();
        }
        return {std::move(nodes_), plan_.focus, reached_cap};
    }

private:
    struct Open {
        std::size_t node = Trace::none;  // its own, or the nearest above that is shown
        std::size_t shown = 0;           // where that node's entry is on the stack
        std::size_t rules = 0;           // among the nodes down to it
        bool shows_children = false;     // if not, only calls of the chosen rule are shown
        bool hides_all = false;          // it is a token, folded, or past the greatest depth
        bool is_near = false;            // it, or something in it
        std::size_t row = 0;             // where its latest folded children begin
    };

    // Whether it is a call to be folded.
    [[nodiscard]] bool is_far(const Event& event, std::size_t rules_above) const {
        return plan_.focus && event.rule != no_id<RuleId> && rules_above >= plan_.top_levels &&
               !plan_.near_calls.contains({event.rule, event.at});
    }

    bool show(const Event& event, const Open& above, bool shows_children) {
        if (nodes_.size() == plan_.most_nodes) throw TraceIsFull{};
        Trace::Node node = labels_.node_for(event);
        if (!open_.empty()) node.depth = nodes_[above.node].depth + 1;
        const bool is_rule = node.kind == Trace::Kind::rule;
        const bool is_far_call = is_far(event, above.rules);
        const bool at_bottom = node.depth == options_.max_depth;
        node.folded = is_rule && is_far_call;
        node.cut = is_rule && (at_bottom || is_far_call);
        const bool is_leaf = node.kind == Trace::Kind::token || node.folded;
        const bool is_near = (event.rule != no_id<RuleId> && !is_far_call) || begins_near(event) ||
                             is_outline(node, above);
        open_.push_back({nodes_.size(), open_.size(), above.rules + (is_rule ? 1 : 0),
                         shows_children, is_leaf, is_near && !node.folded, nodes_.size() + 1});
        nodes_.push_back(std::move(node));
        return !is_leaf && !at_bottom;
    }

    // What only ends where the focus begins belongs to the text before.
    [[nodiscard]] bool begins_near(const Event& event) const {
        return plan_.focus && plan_.focus->holds(event.at) &&
               (event.kind != Event::Kind::continuation || event.at > plan_.focus->from ||
                event.at == 0);
    }

    // The top levels keep the alternates of their rules, with the brackets in them.
    [[nodiscard]] bool is_outline(const Trace::Node& node, const Open& above) const {
        return plan_.top_levels > 0 && !open_.empty() && node.kind == Trace::Kind::alternate &&
               (node.is_call || nodes_[above.node].kind == Trace::Kind::rule);
    }

    void settle(const Open& child, Open& parent) {
        const Trace::Node& node = nodes_[child.node];
        const bool is_separator = node.kind == Trace::Kind::token && nodes_[parent.node].is_call;
        const bool gives_way = node.kind == Trace::Kind::alternate ||
                               node.kind == Trace::Kind::continuation || is_separator;
        if (child.is_near || (!gives_way && !node.folded)) {
            parent.is_near = parent.is_near || child.is_near;
            parent.row = nodes_.size();
            return;
        }
        if (gives_way) keep_only_calls(child.node);
        shorten_row(parent.row);
    }

    void keep_only_calls(std::size_t first) {
        const std::size_t depth = nodes_[first].depth;
        std::size_t kept = first;
        for (std::size_t id = first + 1; id < nodes_.size(); ++id) {
            Trace::Node& node = nodes_[id];
            const bool has_read = node.ends && !node.ends->empty() && node.ends->back() > node.at;
            if (!node.folded || (node.kind != Trace::Kind::gap && !has_read)) continue;
            node.depth = depth;
            nodes_[kept++] = std::move(node);
        }
        nodes_.resize(kept);
    }

    // Makes a gap of the middle of the row. A long row may overgrow by half, so that each call
    // moves only a few times.
    void shorten_row(std::size_t first) {
        constexpr std::size_t long_row = 100;
        const std::size_t kept = plan_.folded_in_a_row;
        if (nodes_.size() - first <= (2 * kept) + 1 + (kept > long_row ? kept : 0)) return;
        const auto begin = nodes_.begin() + static_cast<std::ptrdiff_t>(first + kept);
        const auto end = nodes_.end() - static_cast<std::ptrdiff_t>(kept);
        std::size_t calls = 0;
        for (auto node = begin; node != end; ++node) calls += node->calls;
        *begin = gap_for(calls, *begin);
        nodes_.erase(begin + 1, end);
    }

    const GrammarGraph& graph_;
    const Source& source_;
    const Tokens& tokens_;
    const TraceOptions& options_;
    const TracePlan& plan_;
    TraceLabels labels_;
    TraceWork work_;
    std::vector<Trace::Node> nodes_;
    std::vector<Open> open_;
};

}  // namespace

TraceWork::TraceWork(const TraceOptions& options, Position tokens) {
    constexpr std::uint64_t for_a_node = 100;
    constexpr std::uint64_t for_a_token = 300;
    constexpr std::size_t most_nodes = std::size_t{1} << 31U;
    left_ =
        (for_a_node * std::clamp(options.max_nodes, TraceOptions::default_max_nodes, most_nodes)) +
        (for_a_token * tokens);
}

Trace::Node gap_for(std::size_t calls, const Trace::Node& first) {
    return {.kind = Trace::Kind::gap,
            .label = counted(calls, "more call"),
            .at = first.at,
            .where = first.where,
            .cut = true,
            .folded = true,
            .depth = first.depth,
            .calls = calls};
}

Trace record_pass(Parse& parse, const TraceOptions& options, const TracePlan& plan) {
    Recorder recorder(parse, options, plan);
    try {
        parse.observe(recorder, {options.pruning, plan.root.rule, plan.root.at});
    } catch (const TraceIsFull&) {
        return recorder.finish(true);
    }
    return recorder.finish(false);
}

}  // namespace grd
