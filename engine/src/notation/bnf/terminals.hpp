// The terminals of the .bnf notation: literals, regexes, definitions and RDP's built-ins.
#pragma once

#include <map>

#include "notation/bnf/cursor.hpp"
#include "notation/bnf/indentation.hpp"
#include "notation/regex/regex_reader.hpp"

namespace grd::bnf {

class TerminalReader {
public:
    TerminalReader(Cursor& cursor, GrammarBuilder& builder) : cursor_(cursor), builder_(builder) {}

    [[nodiscard]] static std::vector<std::string> builtin_names();
    // The message for a built-in that is written as a directive, or inside one.
    [[nodiscard]] static std::string where_builtin_goes(const Lexeme& name,
                                                        const std::string& written);

    // For a literal or a regex.
    TerminalId spelled(const Lexeme& lexeme);
    // The same, where no rule is meant to see it.
    TerminalId mentioned(const Lexeme& lexeme);
    // Every fragment is declared before any regex is read.
    void declare_fragment(const Lexeme& name);
    void define_fragment(const Lexeme& name, const Lexeme& regex);
    void soften(const Lexeme& keyword);
    void declare_soft(const Lexeme& token);
    void expect_indentation(Extent directive) { indentation_ = directive; }
    void declare_layout(const std::vector<const Lexeme*>& arguments, Extent directive) {
        layout_arguments_.add(arguments, directive, builder_);
    }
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
    Pattern pattern_for(const Lexeme& lexeme);
    std::vector<const Lexeme*> read_operands();
    TerminalId read_restricted(const Lexeme& whole);
    void report_clashes();
    void mark_soft_tokens();

    Cursor& cursor_;
    GrammarBuilder& builder_;
    std::map<TerminalId, Extent> plain_uses_;  // the first use as an ordinary token
    std::map<TerminalId, const Lexeme*> defined_by_;
    std::map<std::string, Extent> definitions_;
    std::map<std::string, std::vector<TerminalId>> delimited_by_name_;
    FragmentNumbers fragments_;
    std::vector<const Lexeme*> soft_;
    std::optional<Extent> indentation_;
    LayoutArguments layout_arguments_;
    bool space_replaced_ = false;
};

}  // namespace grd::bnf
