// What there is to say of a name.
#pragma once

#include <string>

#include "lsp/draft.hpp"

namespace grdp::lsp {

// Plain text in columns: its definition, and for a rule its FIRST and FOLLOW sets, its verdict and
// a shortest example. Empty for a name that has no definition.
[[nodiscard]] std::string describe_name(Draft& draft, const grd::Mention& name);

}  // namespace grdp::lsp
