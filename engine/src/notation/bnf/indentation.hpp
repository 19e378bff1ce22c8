// The directive INDENTATION.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grammar/builder.hpp"
#include "notation/bnf/lexer.hpp"

namespace grd::bnf {

// As in INDENTATION('(' ')' BLOCK('=>')). They may name tokens that are defined later.
struct LayoutArguments {
    std::optional<std::vector<const Lexeme*>> brackets;  // in pairs
    std::vector<const Lexeme*> block_openers;

    void add(const std::vector<const Lexeme*>& arguments, Extent directive,
             GrammarBuilder& builder);
};

// The terminal that NEWLINE, INDENT or DEDENT names; nothing for any other name.
[[nodiscard]] std::optional<TerminalId> layout_terminal(GrammarBuilder& builder,
                                                        const std::string& name, Extent where);

// Once all the terminals are read: gives the graph its layout, and keeps line ends from being
// skipped.
void apply_indentation(GrammarBuilder& builder, Extent directive, const LayoutArguments& arguments);

}  // namespace grd::bnf
