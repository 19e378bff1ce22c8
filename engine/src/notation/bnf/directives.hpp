// The directives of the .bnf notation: ours and RDP's.
#pragma once

#include "notation/bnf/descriptions.hpp"
#include "notation/bnf/levels.hpp"
#include "notation/bnf/modes.hpp"
#include "notation/bnf/terminals.hpp"

namespace grd::bnf {

[[nodiscard]] std::vector<std::string> directive_names();
[[nodiscard]] bool is_directive(std::string_view name);
// Whether the names among its arguments are those of rules or tokens.
[[nodiscard]] bool names_symbols(std::string_view directive);

// The parts of the reader that directives speak to.
struct DirectiveTargets {
    TerminalReader& terminals;
    LevelReader& levels;
    ModeReader& modes;
    DescriptionReader& descriptions;
};

// At the name of a directive: reads it and applies it, or keeps it in the graph.
void read_directive(Cursor& cursor, GrammarBuilder& builder, const DirectiveTargets& targets);

}  // namespace grd::bnf
