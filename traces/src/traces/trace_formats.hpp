// Trace trees in the formats of docs/traces.md.
#pragma once

#include "traces/picture.hpp"
#include "traces/trace.hpp"

namespace grd {

[[nodiscard]] std::string_view name_of(Trace::Kind kind);
[[nodiscard]] std::string_view name_of(TraceFocus::Reason reason);
// "a > b > c" if b and c are folded into it. A long chain loses its middle.
[[nodiscard]] std::string label_with_chain(const Trace::Node& node);
void write_focus_as_json(const TraceFocus& focus, Output& output);

void write_trace_as_text(const Trace& trace, Output& output);
// The root node as one JSON value, with no line end.
void write_trace_as_json(const Trace& trace, Output& output);
[[nodiscard]] Picture picture_of(const Trace& trace);
// Throws LimitError, with advice, if Graphviz would take too long to lay the trace out.
void check_svg_size(const Trace& trace, const Limits& limits);

void write_set_as_json(std::span<const Position> positions, Output& output);
// "{2, 3}". Past `most` positions, the middle ones are left out.
[[nodiscard]] std::string set_as_text(std::span<const Position> positions, std::size_t most);

}  // namespace grd
