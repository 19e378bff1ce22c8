// Pictures of a grammar. Each is of one rule if that is given, and else of all the author's rules.
#pragma once

#include <map>

#include "analysis/analysis.hpp"
#include "traces/picture.hpp"

namespace grd {

using OnlyRule = std::optional<RuleId>;

void write_railroad_as_svg(const GrammarGraph& graph, OnlyRule only, Output& output);
void write_railroad_as_page(const GrammarGraph& graph, OnlyRule only, Output& output);
// An SVG element for a page that has railroad.css. Each call is a link to #rule-NAME.
[[nodiscard]] std::string railroad_of(const GrammarGraph& graph, RuleId rule);

enum class Transitions : std::uint8_t { plain, simplified };
[[nodiscard]] Picture transition_diagrams(const GrammarGraph& graph, OnlyRule only,
                                          Transitions form);
// Heckmann's grammar graph, with FIRST and FOLLOW.
[[nodiscard]] Picture grammar_graph(const Analysis& analysis, OnlyRule only);
// Hoffmann's: one for each class of rules that end in each other.
[[nodiscard]] Picture deriving_graphs(const GrammarGraph& graph, OnlyRule only);

[[nodiscard]] std::vector<RuleId> rules_to_draw(const GrammarGraph& graph, OnlyRule only);
// The items of a sequence, without its actions.
[[nodiscard]] NodeList syntax_of(const GrammarGraph& graph, NodeId sequence);
// Whether the node calls one of the author's rules, and nothing of its own rule can come after it.
[[nodiscard]] bool is_last_call(const GrammarGraph& graph, NodeId node);

}  // namespace grd
