// What `check` writes, as text and as JSON.
#pragma once

#include "analysis/lookahead.hpp"
#include "api/language.hpp"
#include "check/ambiguity.hpp"
#include "check/report.hpp"
#include "forest/syntax_tree.hpp"
#include "traces/output.hpp"

namespace grdp {

struct CheckResult {
    const grd::Language& language;
    grd::Report report;
    std::optional<grd::Lookahead> lookahead;
    std::optional<grd::AmbiguityReport> ambiguity;
    std::vector<grd::SyntaxTree> rival_trees;  // of the ambiguous sentence

    [[nodiscard]] std::string_view mode() const {
        return grd::name_of(language.analysis().selects_production() ? grd::Mode::production
                                                                     : grd::Mode::prototype);
    }
    // The names of the tokens.
    [[nodiscard]] std::vector<std::string> names_of(std::span<const grd::TokenId> tokens) const;
};

void write_summary(const CheckResult& result, grd::Output& output);
void write_sets(const CheckResult& result, grd::Output& output);
void write_ambiguity(const CheckResult& result, grd::Output& output);
void write_check_as_json(const CheckResult& result, grd::Output& output);
void write_faults_as_json(const grd::Diagnostics& faults, grd::Output& output);

}  // namespace grdp
