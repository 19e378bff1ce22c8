#include "diagrams/levels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <vector>

#include "compile/lower/operators.hpp"
#include "diagrams/diagrams.hpp"
#include "pages/page.hpp"
#include "text/wording.hpp"

namespace grd {
namespace {

struct DeclaredLevel {
    Associativity associativity{};
    std::vector<std::string> members;
};

// By the numbers that the notation gave them, which may have holes.
std::map<std::uint32_t, DeclaredLevel> declared_levels(const GrammarGraph& graph) {
    std::map<std::uint32_t, DeclaredLevel> levels;
    const auto add = [&](Precedence precedence, const std::string& member) {
        DeclaredLevel& level = levels[precedence.level];
        level.associativity = precedence.associativity;
        if (std::ranges::count(level.members, member) == 0) level.members.push_back(member);
    };
    for (const Terminal& terminal : graph.terminals) {
        if (terminal.precedence) add(*terminal.precedence, terminal.name);
    }
    for (const Node& node : graph.nodes) {
        const Annotations& annotations = annotations_of(node);
        if (annotations.precedence && !annotations.borrowed.empty())
            add(*annotations.precedence, annotations.borrowed);
    }
    return levels;
}

const char* grouping_in_words(Associativity associativity) {
    constexpr std::array words{"left", "right", "non-associative", "undecided"};
    return words[static_cast<std::size_t>(associativity)];
}

// In its brackets, and in the rules that it calls which are only a choice of tokens.
std::set<Precedence> levels_inside(const GrammarGraph& graph, NodeId alternate) {
    std::set<Precedence> levels;
    const auto add = [&](const Node& node) {
        if (node.terminal == no_id<TerminalId>) return;
        if (const auto& level = graph.terminals[node.terminal].precedence) levels.insert(*level);
    };
    for (std::vector<NodeId> pending{alternate}; !pending.empty();) {
        const Node& node = graph.nodes[pending.back()];
        pending.pop_back();
        add(node);
        pending.insert(pending.end(), node.children.begin(), node.children.end());
        if (node.kind != NodeKind::call || node.callee == node.owner) continue;
        for (const NodeId way : graph.alternates(graph.rules[node.callee].body)) {
            const NodeList items = syntax_of(graph, way);
            if (items.size() == 1) add(graph.nodes[items[0]]);
        }
    }
    return levels;
}

}  // namespace

std::string levels_in_words(const GrammarGraph& graph, NodeId alternate) {
    const Node& node = graph.nodes[alternate];
    if (node.kind != NodeKind::sequence || node.parent != graph.rules[node.owner].body) return "";
    const NodeList items = syntax_of(graph, alternate);
    const auto is_operand = [&](NodeId item) { return graph.nodes[item].callee == node.owner; };
    const bool is_operator =
        items.size() > 1 && (is_operand(items.front()) || is_operand(items.back()));
    if (!is_operator && !annotations_of(node).precedence) return "";
    const std::optional<Precedence> own = plain_level_of(graph, alternate);
    const std::set<Precedence> levels = own ? std::set{*own} : levels_inside(graph, alternate);
    if (levels.empty()) return "";
    const auto all = declared_levels(graph);
    const auto number_of = [&](Precedence precedence) {
        return std::distance(all.begin(), all.lower_bound(precedence.level)) + 1;
    };
    if (!all.contains(levels.begin()->level)) return "";
    if (levels.size() > 1)
        return fmt::format("levels {} to {}", number_of(*levels.begin()),
                           number_of(*levels.rbegin()));
    return fmt::format("level {}, {}", number_of(*levels.begin()),
                       grouping_in_words(levels.begin()->associativity));
}

std::string levels_as_table(const GrammarGraph& graph) {
    std::string rows;
    std::size_t number = 0;
    for (const auto& [unused, level] : declared_levels(graph)) {
        rows += fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td></tr>\n", ++number,
                            grouping_in_words(level.associativity),
                            as_markup(joined(level.members, " ")));
    }
    if (rows.empty()) return "";
    return "<section id=\"precedence\"><h2>Precedence</h2><table>\n"
           "<tr><th>Level</th><th>Grouping</th><th>Operators</th></tr>\n" +
           rows + "</table><p>A higher level binds tighter.</p></section>";
}

}  // namespace grd
