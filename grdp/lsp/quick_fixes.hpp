// `check`'s remedies as the protocol's code actions.
#pragma once

#include "lsp/draft.hpp"

namespace grdp::lsp {

// Adds those for the findings on the lines of `range` in the file. Remedies are dear
// to try, so none is until such a line has a finding.
void add_quick_fixes(Draft& draft, const ShownFile& file, grd::Span range,
                     const Abilities& abilities, Value& actions);

}  // namespace grdp::lsp
