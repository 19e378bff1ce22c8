// A trace as a page to explore.
#pragma once

#include <string>

#include "traces/output.hpp"
#include "traces/trace.hpp"

namespace grd {

// `explanation` is the JSON of `explain`, or null.
void write_trace_as_page(const Trace& trace, Parse& parse, const std::string& explanation,
                         Output& output);

}  // namespace grd
