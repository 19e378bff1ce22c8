// Smaller views of a recorded trace.
#pragma once

#include "traces/trace.hpp"

namespace grd {

// Leaves out what failed, but for the root and the way to the error. A call whose first use goes is
// expanded where it is reused.
[[nodiscard]] Trace without_failures(const Trace& trace, const Parse& parse);

// Leaves out the alternates, brackets and continuations that were the only way on, and makes one
// node of each chain of rules that then have one child.
[[nodiscard]] Trace with_chains_folded(const Trace& trace);

}  // namespace grd
