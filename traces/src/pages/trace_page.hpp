// A trace as a page to explore. traces/web/trace-model.js describes the data that it carries.
#pragma once

#include "traces/output.hpp"
#include "traces/trace.hpp"

namespace grd {

void write_trace_as_page(const Trace& trace, const GrammarGraph& graph, const Source& source,
                         Parse& parse, Output& output);

}  // namespace grd
