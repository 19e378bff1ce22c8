// The directive INDENTATION.
#pragma once

#include <optional>
#include <string>

#include "grammar/builder.hpp"

namespace grd::bnf {

// The terminal that NEWLINE, INDENT or DEDENT names; nothing for any other name.
[[nodiscard]] std::optional<TerminalId> layout_terminal(GrammarBuilder& builder,
                                                        const std::string& name, Extent where);

// Once all the terminals are read: gives the graph its layout, and keeps line ends from being
// skipped.
void apply_indentation(GrammarBuilder& builder, Extent directive);

}  // namespace grd::bnf
