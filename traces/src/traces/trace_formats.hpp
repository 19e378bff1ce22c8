// Trace trees in the formats of docs/commands.md.
#pragma once

#include "traces/picture.hpp"
#include "traces/trace.hpp"

namespace grd {

[[nodiscard]] std::string_view name_of(Trace::Kind kind);

void write_trace_as_text(const Trace& trace, Output& output);
// The root node as one JSON value, with no line end.
void write_trace_as_json(const Trace& trace, Output& output);
[[nodiscard]] Picture picture_of(const Trace& trace);

void write_set_as_json(std::span<const Position> positions, Output& output);
// "{2, 3}". Past `most` positions, the middle ones are left out.
[[nodiscard]] std::string set_as_text(std::span<const Position> positions, std::size_t most);

}  // namespace grd
