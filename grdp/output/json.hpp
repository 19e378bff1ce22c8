// The small JSON values that several subcommands write. Trees and traces are streamed instead.
#pragma once

#include <grd/grammar.hpp>
#include <nlohmann/json_fwd.hpp>

#include "text/source.hpp"
#include "traces/output.hpp"

namespace grdp {

using Json = nlohmann::ordered_json;

// On one line. Bytes that are not UTF-8, as a file's name may have, are replaced.
[[nodiscard]] std::string dump(const Json& value);
[[nodiscard]] std::string string_as_json(const std::string& text);
// An array of the error, if there is one.
[[nodiscard]] std::string errors_as_json(const std::optional<grd::SyntaxError>& error);
[[nodiscard]] std::string errors_as_json(const std::vector<grd::SyntaxError>& errors);
// An array with the `text`, `span`, `line` and `column` of each.
void write_spans_as_json(const grd::Source& source, const std::vector<grd::Span>& spans,
                         grd::Output& output);
[[nodiscard]] Json diagnostics_as_json(const std::vector<grd::Diagnostic>& diagnostics);

}  // namespace grdp
