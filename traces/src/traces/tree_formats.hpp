// Syntax trees and forests in the formats of docs/commands.md.
#pragma once

#include "api/forest/forest.hpp"
#include "traces/picture.hpp"

namespace grd {

void write_tree_as_text(const SyntaxTree& tree, Output& output);
// These two write no line end.
void write_tree_as_sexp(const SyntaxTree& tree, Output& output);
void write_tree_as_json(const SyntaxTree& tree, Output& output);

[[nodiscard]] Picture picture_of(const SyntaxTree& tree);
// A match that splits in several ways is marked, and has a dot for each way.
[[nodiscard]] Picture picture_of(const SharedForest& forest, const GrammarGraph& graph,
                                 const Network& network, const Source& source,
                                 const Tokens& tokens);

// A token's name, followed by its text unless the name already says it.
[[nodiscard]] std::string token_caption(const std::string& name, std::string_view text);

}  // namespace grd
