// The directive MODE. It may name tokens and modes that are defined later, so it is applied last.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "notation/bnf/terminals.hpp"

namespace grd::bnf {

class ModeReader {
public:
    ModeReader(GrammarBuilder& builder, TerminalReader& terminals)
        : builder_(builder), terminals_(terminals) {}

    // The mode's name, and then tokens, each with its commands.
    void declare(const std::vector<const Lexeme*>& arguments, Extent where);
    // After the terminals are finished.
    void finish();

private:
    struct Command {
        const Lexeme* name;
        const Lexeme* argument;
    };
    struct Entry {
        std::uint32_t mode;
        const Lexeme* token;
        std::vector<Command> commands;
    };

    [[nodiscard]] std::optional<TerminalId> terminal_for(const Lexeme& token);
    void apply(const Command& command, ScanRule& rule);
    void skip_those_without_a_token();

    GrammarBuilder& builder_;
    TerminalReader& terminals_;
    std::vector<std::string> names_{"main"};
    std::vector<Entry> entries_;
};

}  // namespace grd::bnf
