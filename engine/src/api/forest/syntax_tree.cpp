#include "api/forest/syntax_tree.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "runtime/tree/pruner.hpp"
#include "runtime/tree/shaper.hpp"

namespace grd {

const std::string& extra_name(const GrammarGraph& graph, std::uint32_t number) {
    static const std::array<std::string, TreeCell::first_empty_label> fixed{"<error>", "<skipped>"};
    return number < fixed.size() ? fixed[number] : graph.empty_labels[number - fixed.size()];
}

SyntaxTree SyntaxTree::with_shaped(CellTree derivation) const {
    if (graph->tree_form != TreeForm::derivation)
        derivation = shaped(derivation, graph->tree_form == TreeForm::shaped_with_empty_nodes);
    if (const std::vector<NodeForm> forms = graph->node_forms(); !forms.empty())
        derivation = pruned(derivation, forms);
    return {std::move(derivation), graph, source};
}

std::vector<SyntaxTree::Node> SyntaxTree::children(const Node& node) const {
    std::vector<Node> all;
    all.reserve(node.child_count);
    for (std::uint32_t index = 0; index < node.child_count; ++index)
        all.push_back(child(node, index));
    return all;
}

const std::string& SyntaxTree::name(const Node& node) const {
    if (node.sort() == Node::Sort::rule)
        return graph->rules[static_cast<RuleId>(node.number())].name;
    if (node.sort() == Node::Sort::token)
        return graph->terminals[static_cast<TerminalId>(node.number())].name;
    return extra_name(*graph, node.number());
}

}  // namespace grd
