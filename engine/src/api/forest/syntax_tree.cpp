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

std::uint32_t kind_of_symbol(const GrammarGraph& graph, std::uint32_t symbol) {
    const TreeCell::Sort sort = TreeCell::sort_of(symbol);
    return TreeCell::number_of(symbol) + (sort == TreeCell::Sort::rule ? 0 : size32(graph.rules)) +
           (sort == TreeCell::Sort::extra ? size32(graph.terminals) : 0);
}

std::optional<std::uint32_t> kind_named(const GrammarGraph& graph, std::string_view name) {
    const auto kind = [&](TreeCell::Sort sort, auto number) {
        return kind_of_symbol(graph, TreeCell::symbol_of(sort, number));
    };
    if (const auto rule = graph.find_rule(name)) return kind(TreeCell::Sort::rule, *rule);
    for (const TerminalId terminal : graph.terminals.ids()) {
        if (graph.terminals[terminal].name == name) return kind(TreeCell::Sort::token, terminal);
    }
    for (std::uint32_t extra = 0; extra < TreeCell::first_empty_label + graph.empty_labels.size();
         ++extra) {
        if (extra_name(graph, extra) == name) return kind(TreeCell::Sort::extra, extra);
    }
    return std::nullopt;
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
