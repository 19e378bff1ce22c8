// Holds an example's expectations against what the grammar does.
#pragma once

#include "api/parse.hpp"
#include "tools/examples/example_file.hpp"

namespace grdp {

struct Mismatch {
    std::string message;
    grd::Span heading;   // to point at
    grd::Span replaced;  // by `correction`, with --update
    std::string correction;
};

[[nodiscard]] std::vector<Mismatch> mismatches_in(const grd::NamedExample& example,
                                                  grd::Parse& parse);
// The file with the corrections, in its own line ends. All else stays byte for byte.
[[nodiscard]] std::string corrected(std::string_view file, const std::vector<Mismatch>& mismatches);

}  // namespace grdp
