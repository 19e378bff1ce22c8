// Writes parts of the graph in the .bnf notation, on one line and without annotations.
#pragma once

#include <string>

#include "grammar/graph.hpp"

namespace grd::bnf {

[[nodiscard]] std::string write_node(const GrammarGraph& graph, NodeId id);
// Up to `most` items of a sequence from the one at `first`; empty if there are none.
[[nodiscard]] std::string write_items(const GrammarGraph& graph, NodeId sequence, std::size_t first,
                                      std::size_t most = unbounded);
// So that it reads back as the same terminal, in a grammar that has the same definitions.
[[nodiscard]] std::string write_terminal(const Terminal& terminal);
// `separator` is empty if there is none.
[[nodiscard]] std::string write_bracket(const std::string& body, std::uint32_t min,
                                        std::uint32_t max, const std::string& separator);
// A rule's name, or the name of the terminal that it spells.
[[nodiscard]] const std::string& shown_name(const GrammarGraph& graph, RuleId rule);

}  // namespace grd::bnf
