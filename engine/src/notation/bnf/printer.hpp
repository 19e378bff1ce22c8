// Prints expressions in the .bnf notation: for messages, for rewritten rules, and for whole
// grammars.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "grammar/expression.hpp"

namespace grd::bnf {

// On one line, with its annotations. Equal expressions give equal texts.
[[nodiscard]] std::string print(const Expression& expression);
// A rule's alternates. Each but the first begins with its `|` or `|>`.
[[nodiscard]] std::vector<std::string> print_alternates(const Expressions& alternates);
// `separator` is empty if there is none.
[[nodiscard]] std::string write_bracket(const std::string& body, std::uint32_t min,
                                        std::uint32_t max, const std::string& separator);

// A node's syntax alone, as messages show it. Stored profiles name alternates by this text, so it
// must not change.
[[nodiscard]] std::string write_node(const GrammarGraph& graph, NodeId id);
// The same for up to `most` items of a sequence from the one at `first`; empty if there are none.
[[nodiscard]] std::string write_items(const GrammarGraph& graph, NodeId sequence, std::size_t first,
                                      std::size_t most = unbounded);
// So that it reads back as the same terminal, in a grammar that has the same definitions.
[[nodiscard]] std::string write_terminal(const Terminal& terminal);

}  // namespace grd::bnf
