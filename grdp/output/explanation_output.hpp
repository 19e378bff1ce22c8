// An explanation for a terminal, and as JSON. docs/explain.md describes both.
#pragma once

#include <string>

#include "output/json.hpp"
#include "tools/explain/explain.hpp"

namespace grdp {

// About a screenful: long lists are cut. It does not have the error itself, which is a diagnostic.
[[nodiscard]] std::string explanation_as_text(const grd::Explanation& explanation);

// An object with `accepted`, `errors` and a key for each part. Nothing is cut.
[[nodiscard]] Json explanation_as_json(const grd::Explanation& explanation);
// The same as text, for a caller that has no use for a Json.
[[nodiscard]] std::string explanation_as_json_text(const grd::Explanation& explanation);

}  // namespace grdp
