// The tokens of a graph, as the definitions that a target notation can say. Patterns become
// expressions, and what the target lacks, such as a difference, is first rewritten through a DFA.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "notation/writing/export.hpp"

namespace grd {

class TokenExporter {
public:
    // `used` has the terminals that rules mention.
    TokenExporter(Translation& translation, ExportedGrammar& exported, std::set<TerminalId> used);

    // What a rule says for the terminal.
    [[nodiscard]] Expression mention(TerminalId id) const;

private:
    void add_character_tokens();
    void add_terminals_as_rules();
    void add_mode(std::uint32_t mode);
    void find_ties(std::size_t first_token, const std::vector<ScanRule>& rules);
    void add_fragments();
    const std::string& name_of(TerminalId id);
    [[nodiscard]] Expression spelling_of(TerminalId id);
    [[nodiscard]] Expression fitted(const Pattern& pattern);
    [[nodiscard]] Expression convert(const Pattern& pattern);
    [[nodiscard]] Expression convert_characters(CodePointSet set);

    Translation& translation_;
    const GrammarGraph& graph_;
    ExportedGrammar& exported_;
    std::set<TerminalId> used_;
    std::vector<Fragment> fragments_;  // the graph's, and one for each nested comment
    std::vector<std::string> fragment_names_;
    IdVector<TerminalId, Pattern> patterns_;
    std::map<TerminalId, std::string> names_;
    std::set<TerminalId> defined_;
    std::map<TerminalId, Expression> mentions_;
    std::map<TokenId, Expression> token_mentions_;
};

}  // namespace grd
