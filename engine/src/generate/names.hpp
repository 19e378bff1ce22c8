// The C++ names of a grammar's parts. Each has a prefix, so none is a keyword or a common macro.
#pragma once

#include <map>

#include "analysis/analysis.hpp"
#include "generate/code.hpp"

namespace grd {

class Names {
public:
    Names(const Analysis& analysis, const std::string& parser_name);

    const std::string space;         // the namespace
    const std::string action_space;  // beside it, where the author's types keep their meaning

    // The stem of a rule's or bracket's names: parse_STEM, run_STEM, rule_STEM, phrase_STEM.
    [[nodiscard]] const std::string& stem(PhraseId phrase) const { return stems_[phrase]; }
    [[nodiscard]] const std::string& stem(RuleId rule) const { return stems_[phrase_of(rule)]; }
    [[nodiscard]] const std::string& token(TokenId token) const { return tokens_[token]; }
    // The enumerator of a terminal that can be a leaf of a tree.
    [[nodiscard]] const std::string& kind(TerminalId terminal) const { return kinds_.at(terminal); }
    [[nodiscard]] const std::map<TerminalId, std::string>& terminal_kinds() const { return kinds_; }

    // An expression for the tokens: one token's name, or `Set{N}`.
    [[nodiscard]] std::string tokens(const TokenSet& set);
    [[nodiscard]] std::string numbered_set(const TokenSet& set);

    // The enumerations and tables that the runtime needs. It comes after every use of a set.
    void write_definitions(Code& code);

private:
    const Analysis& analysis_;
    IdVector<PhraseId, std::string> stems_;
    IdVector<TokenId, std::string> tokens_;
    std::map<TerminalId, std::string> kinds_;
    std::map<TokenSet, std::size_t> set_numbers_;
};

}  // namespace grd
