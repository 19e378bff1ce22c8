// The texts of DESCRIBE, as syntax errors use them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grammar/graph.hpp"

namespace grd {

// By rule and by terminal, up to the last that has one. They point into the graph. A rule that
// spells a terminal has that terminal's.
[[nodiscard]] std::vector<std::string_view> rule_descriptions(const GrammarGraph& graph);
[[nodiscard]] std::vector<std::string_view> terminal_descriptions(const GrammarGraph& graph);

// The description of the token of that name, or else the name.
[[nodiscard]] std::string token_in_words(const GrammarGraph& graph, const std::string& name);
// "number" for "a number", to stand after "unexpected".
[[nodiscard]] std::string without_article(const std::string& description);

}  // namespace grd
