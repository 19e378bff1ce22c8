// Syntax trees and forests in the formats of docs/commands.md.
#pragma once

#include "api/forest/forest.hpp"
#include "traces/picture.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace grd {

void write_tree_as_text(const SyntaxTree& tree, Output& output);
// With `labelled`, a child is `field:child`, and a label stands in place of its rule's name.
enum class SexpForm : std::uint8_t { plain, labelled };
// These two write no line end.
void write_tree_as_sexp(const SyntaxTree& tree, Output& output, SexpForm form = SexpForm::plain);
void write_tree_as_json(const SyntaxTree& tree, Output& output);
// A line of JSON for each node, in preorder. Each begins with `keys`, which is empty or ends in a
// comma.
void write_tree_as_nodes(const SyntaxTree& tree, std::string_view keys, Output& output);

[[nodiscard]] Picture picture_of(const SyntaxTree& tree);
// A match that splits in several ways is marked, and has a dot for each way.
[[nodiscard]] Picture picture_of(const SharedForest& forest, const GrammarGraph& graph,
                                 const Network& network, const Source& source,
                                 const Tokens& tokens);

// A token's name, followed by its text unless the name already says it.
[[nodiscard]] std::string token_caption(const std::string& name, std::string_view text);

}  // namespace grd
