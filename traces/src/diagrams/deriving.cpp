// Hoffmann, "Efficient Recursive Parsing", section 3. An alternate B ::= x C with C in B's class is
// an edge x from B to C. Any other alternate is an edge to the exit.
#include <set>

#include "diagrams/diagrams.hpp"
#include "notation/bnf/printer.hpp"

namespace grd {
namespace {

Components classes_by_last_calls(const GrammarGraph& graph) {
    Edges edges;
    for (const NodeId id : graph.nodes.ids()) {
        if (is_last_call(graph, id))
            edges.emplace_back(index_of(graph.nodes[id].owner), index_of(graph.nodes[id].callee));
    }
    return {graph.rules.size(), edges};
}

class DerivingDrawer {
public:
    explicit DerivingDrawer(const GrammarGraph& graph)
        : graph_(graph), classes_(classes_by_last_calls(graph)) {
        for (const NodeId id : graph.nodes.ids()) {
            if (!is_last_call(graph, id) ||
                class_of(graph.nodes[id].owner) != class_of(graph.nodes[id].callee))
                continue;
            for (NodeId above = id; above != no_id<NodeId>; above = graph.nodes[above].parent)
                ends_in_class_.insert(above);
        }
    }

    Picture draw(OnlyRule only) {
        std::map<std::size_t, std::size_t> exits;
        std::vector<RuleId> rules = rules_to_draw(graph_, std::nullopt);
        std::erase_if(rules,
                      [&](RuleId rule) { return only && class_of(rule) != class_of(*only); });
        // Graphviz stacks them from the bottom up.
        std::ranges::reverse(rules);
        for (const RuleId rule : rules) {
            nodes_[rule] = picture_.add(
                {{graph_.rules[rule].full_name()}, Picture::Shape::ellipse, Picture::Tone::rule});
            if (!exits.contains(class_of(rule)))
                exits[class_of(rule)] = picture_.add({{"X"}, Picture::Shape::final_state});
        }
        for (const RuleId rule : rules)
            add_edges(graph_.rules[rule].body, "", exits[class_of(rule)]);
        return std::move(picture_);
    }

private:
    [[nodiscard]] std::size_t class_of(RuleId rule) const { return classes_.of(index_of(rule)); }

    // Recurses into a last bracket that has a call of the class. Brackets nest only so deep.
    void add_edges(NodeId bracket, const std::string& before, std::size_t exit) {
        const auto add = [&](std::size_t to, const std::string& label) {
            picture_.edges.push_back(
                {nodes_[graph_.nodes[bracket].owner], to, false, label.empty() ? "ε" : label});
        };
        for (const NodeId alternate : graph_.alternates(bracket)) {
            const NodeList items = syntax_of(graph_, alternate);
            std::string label = before;
            for (const NodeId item : items) {
                if (!ends_in_class_.contains(item))
                    label += (label.empty() ? "" : " ") + bnf::write_node(graph_, item);
            }
            if (!ends_in_class_.contains(alternate)) {
                add(exit, label);
            } else if (graph_.nodes[items.back()].is_bracket()) {
                add_edges(items.back(), label, exit);
            } else {
                add(nodes_[graph_.nodes[items.back()].callee], label);
            }
        }
        if (graph_.nodes[bracket].min == 0) add(exit, before);
    }

    const GrammarGraph& graph_;
    Components classes_;
    std::set<NodeId> ends_in_class_;  // the last calls within a class, and all that is above them
    std::map<RuleId, std::size_t> nodes_;
    Picture picture_{.title = "deriving graphs", .is_sideways = true};
};

}  // namespace

Picture deriving_graphs(const GrammarGraph& graph, OnlyRule only) {
    return DerivingDrawer(graph).draw(only);
}

}  // namespace grd
