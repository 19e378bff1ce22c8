// The C++ names of a grammar's parts. None is a keyword or a common macro.
#pragma once

#include <map>

#include "analysis/analysis.hpp"
#include "tools/generate/code.hpp"

namespace grd {

class Names {
public:
    struct KindName {
        std::string enumerator;
        std::string shown;
    };

    Names(const Analysis& analysis, const std::string& parser_name, bool recovers);

    const std::string space;         // the namespace
    const std::string action_space;  // beside it, where the author's types keep their meaning

    // The stem of a rule's or bracket's names: parse_STEM, run_STEM, rule_STEM, phrase_STEM.
    [[nodiscard]] const std::string& stem(PhraseId phrase) const { return stems_[phrase]; }
    [[nodiscard]] const std::string& stem(RuleId rule) const { return stems_[phrase_of(rule)]; }
    [[nodiscard]] const std::string& token(TokenId token) const { return tokens_[token]; }
    // The enumerator of a terminal that can be a leaf of a tree.
    [[nodiscard]] const std::string& kind(TerminalId terminal) const { return kinds_.at(terminal); }
    [[nodiscard]] const std::map<TerminalId, std::string>& terminal_kinds() const { return kinds_; }

    // By TreeCell::Extra and then by label; empty for those that the parser cannot give.
    [[nodiscard]] const std::vector<std::string>& extra_kinds() const { return extra_kinds_; }
    // The enumerator of a rule, which its variants share.
    [[nodiscard]] std::string kind(RuleId rule) const {
        return "rule_" + stem(analysis_.graph.original(rule));
    }
    // By the numbers of the kinds. The first `rule_count` are not tokens.
    [[nodiscard]] const std::vector<KindName>& all_kinds() const { return all_kinds_; }
    [[nodiscard]] std::size_t rule_count() const { return rule_count_; }
    // Pairs of a further enumerator and the one that it stands for.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> readable_aliases() const;
    // The enumerators of Field and Label. That of a field names its accessors too.
    [[nodiscard]] const std::string& field(FieldId id) const { return fields_[index_of(id)]; }
    [[nodiscard]] const std::string& label(LabelId id) const { return labels_[index_of(id)]; }
    // Whether a Node has a field and a label.
    [[nodiscard]] bool has_namings() const { return fields_.size() > 1 || labels_.size() > 1; }
    // The enumerations Kind, Field and Label, and the struct Node, for the header.
    void write_kinds(Code& code) const;

    // An expression for the tokens: one token's name, or `Set{N}`.
    [[nodiscard]] std::string tokens(const TokenSet& set);
    [[nodiscard]] std::string numbered_set(const TokenSet& set);

    // The tokens and phrases, which the rule functions name.
    void write_enumerations(Code& code) const;
    // What the runtime looks up. Call it after the last use of a set.
    void write_tables(Code& code);

private:
    void list_kinds(bool recovers);

    void write_node(Code& code) const;

    const Analysis& analysis_;
    IdVector<PhraseId, std::string> stems_;
    IdVector<TokenId, std::string> tokens_;
    std::map<TerminalId, std::string> kinds_;
    std::vector<std::string> extra_kinds_;
    std::vector<std::string> fields_;
    std::vector<std::string> labels_;
    std::vector<KindName> all_kinds_;
    std::size_t rule_count_ = 0;
    std::map<TokenSet, std::size_t> set_numbers_;
};

}  // namespace grd
