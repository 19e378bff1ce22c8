// Gives tokens the copies that runtime/scan/spacing.hpp describes.
#pragma once

#include <cstddef>
#include <string>

#include "grammar/graph.hpp"

namespace grd {

// Once every plain token is there. It does nothing unless a guard asks about a gap.
void add_token_copies(GrammarGraph& graph);

// Without the copies and the end of the input.
[[nodiscard]] std::size_t plain_token_count(const GrammarGraph& graph);

// A copy goes by its plain token's name. Where they must be told apart, as in the columns of a
// table, this puts `~` or LINE_BREAK before it.
[[nodiscard]] std::string name_with_gap(const GrammarGraph& graph, TokenId token);

}  // namespace grd
