// Short ways for tests to load a grammar and parse with it.
#pragma once

#include "api/parse.hpp"
#include "support/present.hpp"

namespace grd::test {

using Strings = std::vector<std::string>;

[[nodiscard]] std::shared_ptr<const Language> load(const std::string& grammar,
                                                   const Limits& limits = {});
// As with --no-fold.
[[nodiscard]] std::shared_ptr<const Language> load_unfolded(const std::string& grammar);
// Null for the few random grammars whose restrictions are refused.
[[nodiscard]] std::shared_ptr<const Language> load_if_allowed(const std::string& grammar);
[[nodiscard]] std::shared_ptr<const Language> load_as(const std::string& notation,
                                                      const std::string& grammar);

// Each as "line:column name", errors and warnings alike.
[[nodiscard]] Strings faults_of(const std::string& grammar);
[[nodiscard]] std::shared_ptr<const Source> source_of(const std::string& text);
[[nodiscard]] Tokens tokens_of(const Language& language, const std::string& text);
[[nodiscard]] std::string sexp_of(const SyntaxTree& tree);
[[nodiscard]] std::vector<SyntaxTree::Node> nodes_of(const CellTree& tree);  // in preorder
// The letters of a random grammar's tokens, with $ for the end of input.
[[nodiscard]] std::string letters_of(const GrammarGraph& graph, const Sentence& tokens);
// The preferred tree, or "rejected".
[[nodiscard]] std::string tree_of(const std::string& grammar, const std::string& text);
[[nodiscard]] bool accepts(const std::string& grammar, const std::string& text);
[[nodiscard]] std::string count_of(const std::string& grammar, const std::string& text);

}  // namespace grd::test
