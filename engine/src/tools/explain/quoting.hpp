// The author's own text for parts of a grammar, whatever its notation. A node that lowering has
// copied, or that belongs to an instance of a template, still has the extent of the written one.
#pragma once

#include <string>
#include <vector>

#include "tools/explain/explain.hpp"
#include "tools/explain/point_graph.hpp"

namespace grd::explaining {

// On one line, and clipped if it is long.
[[nodiscard]] std::string quoted_node(const GrammarGraph& graph, NodeId node);
[[nodiscard]] std::string quoted_terminal(const GrammarGraph& graph, TerminalId terminal);
// A token of the input: its text in quotes, or its name if it has none.
[[nodiscard]] std::string quoted_token(const GrammarGraph& graph, TokenId kind,
                                       std::string_view text);
// By the rules of the grammar's notation.
[[nodiscard]] std::string quoted_literal(const GrammarGraph& graph, std::string_view text);
[[nodiscard]] std::string quoted_repeat(const GrammarGraph& graph, const std::string& items,
                                        bool is_one_item, bool is_loop);

// The mark is before an item, or at the end of a sequence.
[[nodiscard]] MarkedAlternate marked_at(const GrammarGraph& graph, NodeId node);

// The terminals and calls that stand at the points, each once.
[[nodiscard]] std::vector<std::string> items_at(const PointGraph& graph,
                                                const std::vector<PointId>& points);
// Those that could come next at the points, within their own rule.
[[nodiscard]] std::vector<std::string> next_items(const PointGraph& graph,
                                                  std::vector<PointId> points);

}  // namespace grd::explaining
