#include <fmt/core.h>

#include "diagrams/diagrams.hpp"
#include "grammar/permutations.hpp"
#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

class GraphDrawer {
public:
    explicit GraphDrawer(const Analysis& analysis) : graph_(analysis.graph), sets_(analysis.sets) {}

    Picture draw(OnlyRule only) {
        std::map<RuleId, std::size_t> roots;
        for (const RuleId rule : rules_to_draw(graph_, only)) {
            const NodeId body = graph_.rules[rule].body;
            roots[rule] = add(graph_.rules[rule].full_name() + " ::=", body, Picture::Tone::rule);
            add_below(roots[rule], body);
        }
        for (const auto& [from, callee] : calls_) {
            if (roots.contains(callee)) picture_.edges.push_back({from, roots[callee], true});
        }
        return std::move(picture_);
    }

private:
    std::size_t add(const std::string& title, NodeId node, Picture::Tone tone) {
        constexpr std::size_t most_shown = 8;
        const auto shown = [&](const TokenSet& tokens) {
            std::vector<std::string> names = tokens.names(graph_);
            if (names.size() > most_shown) {
                names[most_shown - 1] = fmt::format("and {} more", names.size() - most_shown + 1);
                names.resize(most_shown);
            }
            return "{" + joined(names, " ") + "}";
        };
        return picture_.add(
            {{title + (sets_.nullable(node) && title != "ε" ? "  (nullable)" : ""),
              "FIRST " + shown(sets_.first(node)), "FOLLOW " + shown(sets_.follow(node))},
             Picture::Shape::box,
             tone});
    }

    [[nodiscard]] std::string title_of(NodeId id, bool has_parts) const {
        const Node& node = graph_.nodes[id];
        if (node.kind == NodeKind::choice) return "choice";
        if (node.kind == NodeKind::sequence) return has_parts ? "sequence" : "ε";
        if (node.is_permutation)
            return node.separator() ? "PERMUTE( ... )@" + bnf::write_node(graph_, node.children[1])
                                    : "PERMUTE( ... )";
        if (node.kind == NodeKind::repeat)
            return bnf::write_bracket(
                "...", node.min, node.max,
                node.separator() ? bnf::write_node(graph_, node.children[1]) : "");
        return bnf::write_node(graph_, id);
    }

    // Recurses for each level of brackets, which are limited. A choice or sequence of one is its
    // part.
    void add_below(std::size_t parent, NodeId id, std::string_view postfix = "") {
        const Node& node = graph_.nodes[id];
        const NodeList parts = syntax_of(graph_, id);
        if (parts.size() == 1 && node.kind != NodeKind::repeat) {
            add_below(parent, parts[0], mark_of(node.occurs));
            return;
        }
        const bool is_token = node.terminal != no_id<TerminalId>;
        const std::size_t drawn = add(title_of(id, !parts.empty()), id,
                                      is_token                      ? Picture::Tone::token
                                      : node.kind == NodeKind::call ? Picture::Tone::reused
                                                                    : Picture::Tone::plain);
        picture_.edges.push_back({parent, drawn, false, std::string(postfix)});
        if (node.kind == NodeKind::call) calls_.emplace_back(drawn, node.callee);
        for (const NodeId part : parts) add_below(drawn, part);
    }

    const GrammarGraph& graph_;
    const GrammarSets& sets_;
    Picture picture_{"grammar graph"};
    std::vector<std::pair<std::size_t, RuleId>> calls_;
};

}  // namespace

Picture grammar_graph(const Analysis& analysis, OnlyRule only) {
    return GraphDrawer(analysis).draw(only);
}

}  // namespace grd
