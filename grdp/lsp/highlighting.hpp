// Highlighting by token. A grammar does not say what its tokens are for, so that is told from
// their declarations, their names and their texts.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include "lsp/input_file.hpp"

namespace grdp::lsp {

inline constexpr auto token_types = std::to_array<std::string_view>(
    {"keyword", "operator", "variable", "number", "string", "regexp", "comment"});

// The protocol's semantic tokens: for each, its line and start relative to the one before, its
// length, its index in `token_types`, and no modifiers. None goes past a line's end.
[[nodiscard]] std::vector<std::size_t> semantic_tokens(InputFile& input);

}  // namespace grdp::lsp
