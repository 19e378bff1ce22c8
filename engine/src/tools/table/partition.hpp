// Korenjak, "A Practical Method for Constructing LR(k) Processors", sections 6 and 7.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "tools/table/lr_table.hpp"

namespace grd {

// `starts` are rules, other than the grammar's start, that sentences use. If the method fails the
// automaton has conflicts. Throws LimitError.
[[nodiscard]] LrAutomaton partitioned_lr(const LrGrammar& grammar,
                                         const std::vector<SymbolId>& starts, const Limits& limits);

// Chooses the parts, and gives up those that cause conflicts until there are none, or no parts.
[[nodiscard]] std::unique_ptr<LrTable> partition_automatically(const LrGrammar& grammar,
                                                               const Limits& limits,
                                                               const PhaseLog& on_attempt);

}  // namespace grd
