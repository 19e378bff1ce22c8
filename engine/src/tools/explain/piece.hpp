// A piece of an input taken by itself, and repairs in words.
#pragma once

#include <optional>
#include <vector>

#include "runtime/recover/race.hpp"
#include "tools/explain/explain.hpp"
#include "tools/explain/replay.hpp"

namespace grd::explaining {

// The tokens that overlap the piece, as they were scanned in the whole input. Under INDENTATION
// they come again with their line and blocks ended, since a span cannot name those tokens.
[[nodiscard]] std::vector<Tokens> cuts_of_piece(Parse& parse, Span piece);

[[nodiscard]] InputRepair describe_repair(const GrammarGraph& graph, const Source& source,
                                          const Edit& edit, bool is_enough);

// Recovery reads whole inputs from the start rule. For a piece, this is the change of one token at
// the error that gets furthest, if any helps.
[[nodiscard]] std::optional<InputRepair> repair_of_piece(const PointGraph& graph, Stepper& stepper,
                                                         Replay& replay, const Source& source);

}  // namespace grd::explaining
