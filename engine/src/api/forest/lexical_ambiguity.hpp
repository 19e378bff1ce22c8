// For a sentence that can be cut into tokens in several ways.
#pragma once

#include <optional>
#include <string>

#include "grammar/graph.hpp"
#include "runtime/parse/tables.hpp"
#include "runtime/recover/lexicalisations.hpp"
#include "text/limits.hpp"

namespace grd {

// A warning for each of the first few places.
[[nodiscard]] Diagnostics describe_lexicalisations(const Lexicalisations& all,
                                                   const GrammarGraph& graph, const Source& source);

// The derivations of them all, in decimal; nothing if there are infinitely many. They are counted
// on one graph, so their number costs nothing, unless the grammar has preferences.
[[nodiscard]] std::optional<std::string> count_in_lexicalisations(const Lexicalisations& all,
                                                                  Tables& tables,
                                                                  const Limits& limits);

}  // namespace grd
