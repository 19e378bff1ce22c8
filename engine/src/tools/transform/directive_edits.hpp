// Keeps INLINE, COLLAPSE, LONGEST and DESCRIBE in step with a rewrite: what is removed leaves them,
// and a variant that has become a rule of its own joins the rule that it came from.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "tools/transform/grammar_edit.hpp"

namespace grd {

// The directive's new text, if it needs one. `mentioned` has the terminals that rules still use.
[[nodiscard]] std::optional<std::string> edited_directive(const GrammarEdit& edit,
                                                          const Directive& directive,
                                                          const std::set<TerminalId>& mentioned);

}  // namespace grd
