#include "traces/trace.hpp"

#include <map>

#include "notation/bnf/printer.hpp"
#include "text/utf8.hpp"

namespace grd {
namespace {

constexpr std::size_t none = Trace::none;

struct TraceIsFull : std::exception {};

class Recorder final : public Observer {
public:
    Recorder(const GrammarGraph& graph, const Source& source, const Tokens& tokens,
             const TraceOptions& options)
        : graph_(graph), source_(source), tokens_(tokens), options_(options) {}

    bool begin(const Event& event) override {
        charge(1);
        const bool is_chosen =
            event.rule != no_id<RuleId> && options_.rule == graph_.original(event.rule);
        if (open_.empty()) return show(event, none, !options_.rule || is_chosen);
        const Open above = open_.back();
        if (above.hides_all || (!above.shows_children && !is_chosen)) {
            open_.push_back({above.node, false, false, above.hides_all});
            return !above.hides_all;
        }
        if (trace_.nodes[above.node].depth == options_.max_depth) {
            trace_.nodes[above.node].cut = true;
            open_.push_back({above.node, false, false, true});
            return false;
        }
        return show(event, above.node, true);
    }

    void end(bool ok, Slice<Position> ends) override {
        const Open open = open_.back();
        open_.pop_back();
        if (open.is_shown) {
            Trace::Node& node = trace_.nodes[open.node];
            node.ok = ok;
            if (node.ends) node.ends->assign(ends.begin(), ends.end());
            if (node.kind == Trace::Kind::token && ok && ends.back() > node.at) {
                node.end = ends.back();
                node.text = source_.text(
                    {tokens_.spans[node.at].begin, tokens_.spans[ends.back() - 1].end});
            }
        }
        charge(ends.size());
    }

    // The nodes that were still open when the cap came have no known outcome.
    Trace finish(bool reached_cap) {
        trace_.reached_cap = reached_cap;
        for (const Open& open : open_) {
            if (!open.is_shown) continue;
            trace_.nodes[open.node].cut = true;
            trace_.nodes[open.node].ends.reset();
        }
        return std::move(trace_);
    }

private:
    struct Open {
        std::size_t node;  // its own, or the nearest above that is shown
        bool is_shown;
        bool shows_children;  // if not, only calls of the chosen rule are shown
        bool hides_all;       // it is a token, or past the greatest depth
    };

    // Hidden events and long return sets take time and memory without adding nodes.
    void charge(std::size_t work) {
        constexpr std::size_t work_per_node = 250;
        work_ += work;
        if (work_ / work_per_node > std::max(options_.max_nodes, TraceOptions::default_max_nodes)) {
            throw TraceIsFull{};
        }
    }

    bool show(const Event& event, std::size_t parent, bool shows_children) {
        if (trace_.nodes.size() == options_.max_nodes) throw TraceIsFull{};
        const std::size_t id = trace_.nodes.size();
        Trace::Node node = node_for(event);
        node.parent = parent;
        if (parent != none) node.depth = trace_.nodes[parent].depth + 1;
        if (node.depth < last_at_depth_.size())
            trace_.nodes[last_at_depth_[node.depth]].is_last_child = false;
        last_at_depth_.resize(node.depth);
        last_at_depth_.push_back(id);
        if (event.kind == Event::Kind::call) first_calls_.try_emplace({event.node, event.at}, id);
        if (const auto first = first_calls_.find({event.node, event.at});
            node.kind == Trace::Kind::reuse && first != first_calls_.end()) {
            node.reuses = first->second;
        }
        const bool is_token = node.kind == Trace::Kind::token;
        const bool at_bottom = node.depth == options_.max_depth;
        node.cut = at_bottom && node.kind == Trace::Kind::rule;
        trace_.nodes.push_back(std::move(node));
        open_.push_back({id, true, shows_children, is_token});
        return !is_token && !at_bottom;
    }

    Trace::Node node_for(const Event& event) {
        using Kind = Trace::Kind;
        Trace::Node node{.label = label_for(event), .at = event.at, .where = extent_of(event)};
        const bool is_rule = event.rule != no_id<RuleId>;
        if (event.kind == Event::Kind::terminal || (is_rule && graph_.rules[event.rule].spells)) {
            node.kind = Kind::token;
        } else if (event.kind == Event::Kind::call || event.kind == Event::Kind::reuse) {
            node.kind = is_rule ? Kind::rule : Kind::alternate;
            if (event.kind == Event::Kind::reuse) node.kind = Kind::reuse;
            node.ends.emplace();
        } else {
            node.kind = event.kind == Event::Kind::alternate ? Kind::alternate : Kind::continuation;
        }
        return node;
    }

    // A continuation is the items that are left, or else the one that it follows.
    [[nodiscard]] Extent extent_of(const Event& event) const {
        if (event.rule != no_id<RuleId>) {
            const Rule& rule = graph_.rules[event.rule];
            return rule.spells ? graph_.terminals[*rule.spells].where : rule.where;
        }
        const Node& node = graph_.nodes[event.node];
        if (event.kind != Event::Kind::continuation) return node.where;
        const NodeList& items = graph_.nodes[node.parent].children;
        const auto next = std::ranges::find(items, event.node) + 1;
        return next >= items.end()
                   ? node.where
                   : graph_.nodes[*next].where.through(graph_.nodes[items.back()].where);
    }

    const std::string& label_for(const Event& event) {
        constexpr std::size_t longest = 60;
        if (event.rule != no_id<RuleId>) return graph_.shown_name(event.rule);
        const Node& node = graph_.nodes[event.node];
        if (event.kind == Event::Kind::terminal) return graph_.terminals[node.terminal].name;
        std::string& label = labels_[{event.kind, event.node}];
        if (!label.empty()) return label;
        if (event.kind == Event::Kind::continuation) {
            const NodeList& items = graph_.nodes[node.parent].children;
            const auto next = std::ranges::find(items, event.node) - items.begin() + 1;
            const std::string rest =
                bnf::write_items(graph_, node.parent, static_cast<std::size_t>(next), longest);
            return label = rest.empty() ? "..." : "... " + clipped(rest, longest);
        }
        if (event.kind == Event::Kind::alternate) {
            const Rule& owner = graph_.rules[node.owner];
            label = node.parent == owner.body ? owner.name + " ::= " : "| ";
        }
        return label += clipped(bnf::write_node(graph_, event.node), longest);
    }

    const GrammarGraph& graph_;
    const Source& source_;
    const Tokens& tokens_;
    const TraceOptions& options_;
    Trace trace_;
    std::vector<Open> open_;
    std::vector<std::size_t> last_at_depth_;
    std::map<std::pair<NodeId, Position>, std::size_t> first_calls_;
    std::map<std::pair<Event::Kind, NodeId>, std::string> labels_;
    std::size_t work_ = 0;
};

}  // namespace

Trace record_trace(const GrammarGraph& graph, const Source& source, Parse& parse,
                   const TraceOptions& options) {
    Recorder recorder(graph, source, parse.tokens_with_spans(), options);
    try {
        parse.observe(recorder, options.pruning);
    } catch (const TraceIsFull&) {
        return recorder.finish(true);
    }
    return recorder.finish(false);
}

}  // namespace grd
