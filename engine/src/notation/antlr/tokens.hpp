// The terminals and scanner modes of an ANTLR grammar. Of two matches of one length, the literals
// of the parser rules win, and then the earlier rule.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "notation/antlr/channels.hpp"
#include "notation/antlr/syntax.hpp"
#include "notation/reading/importer.hpp"

namespace grd::antlr {

class TokenTable {
public:
    TokenTable(const File& file, GrammarBuilder& builder, Importer& importer)
        : file_(file), builder_(builder), graph_(builder.graph()), importer_(importer) {}

    void fill();

    // For a literal or a token's name in a parser rule.
    [[nodiscard]] TerminalId terminal_for(const Expression& token);
    // Those that the scanner can give.
    [[nodiscard]] const std::set<TerminalId>& emitted() const { return emitted_; }

private:
    void add_literals_of_parser_rules();
    TerminalId named(const std::string& name, Extent where);
    void number_tokens();
    // For the argument of `type`; `own` is the token of the rule.
    TerminalId typed(const Command& command, TerminalId own);
    void add_mode_after_end();
    void add_rule(const Rule& rule);
    TerminalId add_part(const Rule& rule, const Expression& body,
                        const std::vector<Command>& commands);
    void soften(const Rule& rule, TerminalId if_true, const Expression& if_false,
                const std::vector<Command>& commands);
    // Returns the terminal that it gives.
    std::optional<TerminalId> add_scan_rule(const Rule& rule, TerminalId matched,
                                            const std::vector<Command>& commands);
    void apply(const Command& command, TerminalId own, ScanRule& rule);
    [[nodiscard]] std::optional<std::uint32_t> mode_named(const std::string& name) const;

    const File& file_;
    GrammarBuilder& builder_;
    GrammarGraph& graph_;
    Importer& importer_;
    std::map<std::string, TerminalId> literals_;
    std::set<TerminalId> emitted_;
    std::vector<TerminalId> numbered_;            // as ANTLR numbers them, from 1
    std::vector<std::vector<Channel>> channels_;  // of each scan rule, by mode
    std::optional<Extent> ending_;                // a command `type(EOF)`, if there is one
};

}  // namespace grd::antlr
