// One derivation as a tree of rules and tokens.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/graph.hpp"
#include "runtime/tree/cells.hpp"

namespace grd {

struct SyntaxTree : CellTree {
    std::shared_ptr<const GrammarGraph> graph;
    std::shared_ptr<const Source> source;

    // Takes a derivation with its marks, and shapes it if the grammar says so.
    [[nodiscard]] SyntaxTree with_shaped(CellTree derivation) const;

    [[nodiscard]] std::vector<Node> children(const Node& node) const;
    [[nodiscard]] const std::string& name(const Node& node) const;
    // These two are empty for a node that has none.
    [[nodiscard]] const std::string& field(const Node& node) const {
        return graph->field_names[index_of(node.naming.field)];
    }
    [[nodiscard]] const std::string& label(const Node& node) const {
        return graph->label_names[index_of(node.naming.label)];
    }
    [[nodiscard]] std::string_view text(const Node& node) const { return source->text(node.span); }
};

// The public number of a symbol: the rules, then the terminals, then the rest.
[[nodiscard]] std::uint32_t kind_of_symbol(const GrammarGraph& graph, std::uint32_t symbol);
[[nodiscard]] std::optional<std::uint32_t> kind_named(const GrammarGraph& graph,
                                                      std::string_view name);

// `number` is a TreeCell::Extra, or past those the label of an empty node.
[[nodiscard]] const std::string& extra_name(const GrammarGraph& graph, std::uint32_t number);

}  // namespace grd
