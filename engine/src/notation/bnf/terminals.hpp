// The terminals of the .bnf notation: literals, regexes, definitions and RDP's built-ins.
#pragma once

#include <map>

#include "notation/bnf/cursor.hpp"

namespace grd::bnf {

class TerminalReader {
public:
    TerminalReader(Cursor& cursor, GrammarBuilder& builder) : cursor_(cursor), builder_(builder) {}

    [[nodiscard]] static std::vector<std::string> builtin_names();

    // For a literal or a regex.
    TerminalId spelled(const Lexeme& lexeme);
    // At `NAME = ...`.
    void read_definition();
    // After a name: its terminal if it is a built-in, whose arguments are then taken too.
    std::optional<TerminalId> read_builtin(const Lexeme& name);
    // For SKIP, or with `replaces_space` for WHITESPACE.
    void skip(const Lexeme& lexeme, bool replaces_space);
    // Adds white space, names the built-ins, and reports what clashes.
    void finish();

private:
    TerminalId delimited(const Lexeme& name, std::size_t builtin);
    void report_clashes();

    Cursor& cursor_;
    GrammarBuilder& builder_;
    std::map<TerminalId, Extent> plain_uses_;  // the first use as an ordinary token
    std::map<TerminalId, const Lexeme*> defined_by_;
    std::map<std::string, Extent> definitions_;
    std::map<std::string, std::vector<TerminalId>> delimited_by_name_;
    bool space_replaced_ = false;
};

}  // namespace grd::bnf
