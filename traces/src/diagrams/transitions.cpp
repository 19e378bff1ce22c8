// Transition diagrams: for each rule a first state, a final one, and a path for each alternate.
// Simplifying makes a last call a jump, substitutes a rule that only one other rule ends in, and
// merges the states that this leaves alike.
#include <set>

#include "diagrams/diagrams.hpp"
#include "notation/bnf/printer.hpp"

namespace grd {
namespace {

class Diagram {
public:
    enum class State : std::uint32_t { first, final };

    // `jumps_to` says which last calls are jumps.
    Diagram(const GrammarGraph& graph, RuleId rule, const std::function<bool(RuleId)>& jumps_to)
        : graph_(graph), jumps_to_(jumps_to), rules_{rule}, entries_{{rule, State::first}} {
        // Substituting adds to the rules.
        for (std::size_t i = 0; i < rules_.size(); ++i)
            add_paths(graph.rules[rules_[i]].body, entries_[rules_[i]], State::final);
    }

    [[nodiscard]] const std::vector<RuleId>& rules() const { return rules_; }

    // Each merge costs a pass over the moves, so a huge diagram is only partly simplified.
    void simplify() {
        constexpr std::size_t steps = 5'000'000;
        for (Budget budget(steps); !budget.is_spent() && merge_two();) budget.spend(moves_.size());
    }

    void draw(Picture& picture) const {
        std::map<State, std::size_t> drawn;
        const auto node_of = [&](State state) {
            if (!drawn.contains(state)) {
                const std::string number = std::to_string(drawn.size());
                drawn[state] = picture.add(
                    {{state == State::final ? " " : number},
                     state == State::final ? Picture::Shape::final_state : Picture::Shape::state});
            }
            return drawn[state];
        };
        const std::size_t name = picture.add(
            {{graph_.rules[rules_[0]].full_name()}, Picture::Shape::box, Picture::Tone::rule});
        picture.edges.push_back({name, node_of(State::first)});
        for (const auto& [from, label, to] : moves_)
            picture.edges.push_back(
                {node_of(from), node_of(to), false, label.empty() ? "ε" : label});
    }

private:
    struct Move {
        State from;
        std::string label;  // empty for none
        State to;
    };

    State new_state() { return static_cast<State>(states_++); }

    // These two recurse for each level of brackets, which are limited.
    void add_paths(NodeId bracket, State from, State to) {
        for (const NodeId alternate : graph_.alternates(bracket)) {
            const NodeList items = syntax_of(graph_, alternate);
            if (items.empty()) moves_.push_back({from, "", to});
            State at = from;
            for (const NodeId item : items) {
                const State next = item == items.back() ? to : new_state();
                add_item(item, std::exchange(at, next), next);
            }
        }
    }

    void add_item(NodeId item, State from, State to) {
        const Node& node = graph_.nodes[item];
        if (is_last_call(graph_, item) && jumps_to_(node.callee)) {
            if (entries_.try_emplace(node.callee, new_state()).second)
                rules_.push_back(node.callee);
            moves_.push_back({from, "", entries_[node.callee]});
            return;
        }
        // A count or a permutation has no diagram of a sensible size.
        if (!node.is_bracket() || node.is_permutation || node.min > 1 ||
            (node.max != 1 && node.max != unbounded)) {
            moves_.push_back({from, bnf::write_node(graph_, item), to});
            return;
        }
        if (node.min == 0) moves_.push_back({from, "", to});
        if (node.max == 1) {
            add_paths(item, from, to);
            return;
        }
        const State round = new_state();
        const State done = new_state();
        moves_.push_back({from, "", round});
        add_paths(item, round, done);
        moves_.push_back(
            {done, node.separator() ? bnf::write_node(graph_, node.children[1]) : "", round});
        moves_.push_back({done, "", to});
    }

    bool merge(State one, State other) {
        if (std::max(one, other) == State::final) return false;
        std::set<std::tuple<State, std::string, State>> seen;
        for (Move& move : moves_) {
            for (State* state : {&move.from, &move.to}) {
                if (*state == std::max(one, other)) *state = std::min(one, other);
            }
        }
        std::erase_if(moves_, [&](const Move& move) {
            return (move.label.empty() && move.from == move.to) ||
                   !seen.emplace(move.from, move.label, move.to).second;
        });
        return true;
    }

    // An empty move that is the only way out of one state, or into the other, joins the two. So
    // does having the same moves.
    bool merge_two() {
        std::map<State, std::set<std::pair<std::string_view, State>>> ways_out;
        std::map<State, std::size_t> ways_in{{State::first, 1}};
        for (const Move& move : moves_) {
            ways_out[move.from].emplace(move.label, move.to);
            ++ways_in[move.to];
        }
        for (const Move& move : moves_) {
            const bool is_only_way = ways_out[move.from].size() == 1 ||
                                     (ways_in[move.to] == 1 && move.to != State::final);
            if (move.label.empty() && move.from != move.to && is_only_way &&
                merge(move.from, move.to))
                return true;
        }
        std::map<std::set<std::pair<std::string_view, State>>, State> alike;
        for (const auto& [state, ways] : ways_out) {
            if (const auto [other, is_new] = alike.try_emplace(ways, state); !is_new)
                return merge(state, other->second);
        }
        return false;
    }

    const GrammarGraph& graph_;
    const std::function<bool(RuleId)>& jumps_to_;
    std::vector<RuleId> rules_;  // its own, and then those substituted
    std::map<RuleId, State> entries_;
    std::vector<Move> moves_;
    std::size_t states_ = 2;
};

// The rules whose calls all come last, in themselves or in one other rule.
std::set<RuleId> substitutable_rules(const GrammarGraph& graph) {
    std::map<RuleId, std::set<RuleId>> callers;
    std::set<RuleId> called_within{graph.start};
    for (const NodeId id : graph.nodes.ids()) {
        const Node& node = graph.nodes[id];
        if (node.kind != NodeKind::call) continue;
        if (!is_last_call(graph, id)) called_within.insert(node.callee);
        if (node.owner != node.callee) callers[node.callee].insert(node.owner);
    }
    std::set<RuleId> rules;
    for (const auto& [rule, others] : callers) {
        if (others.size() == 1 && !called_within.contains(rule)) rules.insert(rule);
    }
    return rules;
}

}  // namespace

Picture transition_diagrams(const GrammarGraph& graph, OnlyRule only, Transitions form) {
    const bool simplifies = form == Transitions::simplified;
    const std::set<RuleId> substitutable =
        simplifies ? substitutable_rules(graph) : std::set<RuleId>{};
    std::vector<RuleId> rules = rules_to_draw(graph, only);
    std::stable_partition(rules.begin(), rules.end(),
                          [&](RuleId rule) { return !substitutable.contains(rule); });
    std::set<RuleId> drawn;
    std::vector<Diagram> diagrams;
    RuleId current{};
    const std::function<bool(RuleId)> jumps_to = [&](RuleId callee) {
        return simplifies && (callee == current || substitutable.contains(callee));
    };
    for (const RuleId rule : rules) {
        if (drawn.contains(rule)) continue;
        current = rule;
        Diagram& diagram = diagrams.emplace_back(graph, rule, jumps_to);
        if (simplifies) diagram.simplify();
        drawn.insert(diagram.rules().begin(), diagram.rules().end());
    }
    Picture picture{.title = "transition diagrams", .is_sideways = true};
    // Graphviz stacks them from the bottom up.
    for (auto diagram = diagrams.rbegin(); diagram != diagrams.rend(); ++diagram)
        diagram->draw(picture);
    return picture;
}

}  // namespace grd
