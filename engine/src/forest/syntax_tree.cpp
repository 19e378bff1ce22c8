#include "forest/syntax_tree.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "runtime/tree/shaper.hpp"

namespace grd {

const std::string& extra_name(const GrammarGraph& graph, std::uint32_t number) {
    static const std::array<std::string, TreeCell::first_empty_label> fixed{"<error>", "<skipped>"};
    return number < fixed.size() ? fixed[number] : graph.empty_labels[number - fixed.size()];
}

SyntaxTree SyntaxTree::with_shaped(std::vector<Node> derivation) const {
    if (graph->tree_form == TreeForm::derivation) return {graph, source, std::move(derivation)};
    return {graph, source,
            shaped(derivation, graph->tree_form == TreeForm::shaped_with_empty_nodes)};
}

const std::string& SyntaxTree::name(const Node& node) const {
    if (node.sort() == Node::Sort::rule)
        return graph->rules[static_cast<RuleId>(node.number())].name;
    if (node.sort() == Node::Sort::token)
        return graph->terminals[static_cast<TerminalId>(node.number())].name;
    return extra_name(*graph, node.number());
}

}  // namespace grd
