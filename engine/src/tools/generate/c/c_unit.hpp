// What all the parts of one parser in C share: its prefix, its tables, and the runtime's switches.
//
// The runtime's files and the printers spell every name with `grd_` or `GRD_`. `prefixed` then puts
// the parser's own prefix there, and gives a private name a `_` at its end, so that it is unlikely
// to be one of the author's.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "tools/generate/codegen_plan.hpp"
#include "tools/generate/names.hpp"

namespace grd {

class CUnit {
public:
    using Numbers = std::vector<std::size_t>;
    using Row = std::vector<std::string>;

    CUnit(const CodegenPlan& codegen, const std::string& parser_name);

    const CodegenPlan& plan;
    const GrammarGraph& graph;
    Names names;

    [[nodiscard]] static Code new_code() { return Code(Code::Standard::c89); }
    [[nodiscard]] std::string prefixed(const std::string& line) const;

    // The runtime's `#if WITH_FEATURE` is settled here, so a parser has only what it needs.
    void enable(const std::string& feature, bool is_needed = true);
    [[nodiscard]] bool has(const std::string& feature) const { return features_.contains(feature); }
    // A file of c/runtime.
    void embed(const std::string& name, Code& code) const;

    [[nodiscard]] static std::string kind(const std::string& enumerator);
    [[nodiscard]] std::size_t kind_number(RuleId rule) const;
    [[nodiscard]] const Row& fields() const { return fields_; }
    [[nodiscard]] const Row& labels() const { return labels_; }
    [[nodiscard]] std::string token(TokenId id) const { return "grd_" + names.token(id); }
    [[nodiscard]] std::string phrase(PhraseId id) const { return "grd_phrase_" + names.stem(id); }

    // The numbers by which the runtime knows these. The empty text is 0, and so is no description.
    [[nodiscard]] std::size_t text(std::string_view bytes);
    [[nodiscard]] std::size_t set(const TokenSet& members);
    [[nodiscard]] std::size_t description(RuleId rule) const { return of_rules_[index_of(rule)]; }
    [[nodiscard]] std::size_t description(TerminalId id) const {
        return of_terminals_[index_of(id)];
    }
    // An enumerator for the set, made from `name`.
    [[nodiscard]] std::string named_set(const std::string& name, const TokenSet& members);
    [[nodiscard]] std::string set_expression(const TokenSet& members);
    // One token's name, or a set.
    [[nodiscard]] std::string tokens(const TokenSet& members);
    [[nodiscard]] TokenSet all_tokens() const;

    void define(const std::string& name, std::size_t value);
    // An array of the narrowest type. It is never empty.
    void add_numbers(const std::string& name, const Numbers& numbers);
    // A member of the type grd_number, which is as wide as the largest needs.
    [[nodiscard]] std::string number(std::size_t value);
    // A member of the type grd_word.
    [[nodiscard]] static std::string word(std::size_t value);
    void add_rows(const std::string& declarator, const std::vector<Row>& rows);
    // A row of bytes for each eight of the sets, with a bit for each.
    void add_bits(const std::string& name, std::size_t width, const std::vector<Numbers>& sets);

    // After the last use of all the above.
    void write_tables(Code& code);

private:
    void add_names();
    void add_descriptions();

    std::string prefix_;
    std::string capital_prefix_;
    std::set<std::string> features_;
    Row fields_;
    Row labels_;
    std::map<std::string, std::size_t> kind_numbers_;
    std::map<std::string, std::size_t, std::less<>> text_numbers_;
    Numbers text_bytes_;
    Numbers text_starts_{0};
    std::map<TokenSet, std::size_t> set_numbers_;
    std::vector<Numbers> sets_;
    std::map<std::string, std::size_t> set_names_;
    Numbers descriptions_{0};
    Numbers of_rules_;
    Numbers of_terminals_;
    std::size_t largest_number_ = 0;
    Code constants_ = new_code();
    Code tables_ = new_code();
};

}  // namespace grd
