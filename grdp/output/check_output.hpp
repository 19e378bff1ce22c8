// What `check` writes, as text and as JSON.
#pragma once

#include "analysis/sets/lookahead.hpp"
#include "api/forest/syntax_tree.hpp"
#include "api/language.hpp"
#include "tools/check/ambiguity.hpp"
#include "tools/check/remedies.hpp"
#include "traces/output.hpp"

namespace grdp {

// Of the grammar as it is written. Each is empty if the table is past its limit.
struct LrClasses {
    std::optional<bool> lr0;
    std::optional<bool> lr1;
    std::optional<bool> lr1_with_declarations;  // only if it has some
};

struct CheckResult {
    const grd::Language& language;
    grd::Report report;
    std::optional<grd::Lookahead> lookahead;
    std::optional<grd::AmbiguityReport> ambiguity;
    std::vector<grd::SyntaxTree> rival_trees;  // of the ambiguous sentence
    std::size_t k = 1;                         // of `lookahead`
    std::optional<grd::RuleId> ell_k_breach;   // the rule with its clash
    std::optional<LrClasses> classes;
    std::optional<std::vector<grd::FixedGrammar::Step>> fixed;  // with --fix

    [[nodiscard]] std::string_view mode() const {
        return grd::name_of(language.analysis().selects_production() ? grd::Mode::production
                                                                     : grd::Mode::prototype);
    }
    // What production mode folds, if it is selected: the calls, but for plain left recursion, and
    // the brackets that are not proved follow-determined. Each place in the text comes once.
    [[nodiscard]] std::vector<grd::NodeId> folded_calls() const;
    [[nodiscard]] std::vector<grd::NodeId> folded_brackets() const;
    // The names of the tokens.
    [[nodiscard]] std::vector<std::string> names_of(std::span<const grd::TokenId> tokens) const;
};

void write_fixes(const CheckResult& result, grd::Output& output);
void write_summary(const CheckResult& result, grd::Output& output);
void write_sets(const CheckResult& result, grd::Output& output);
void write_ambiguity(const CheckResult& result, grd::Output& output);
void write_check_as_json(const CheckResult& result, grd::Output& output);
void write_faults_as_json(const grd::Diagnostics& faults, grd::Output& output);

}  // namespace grdp
