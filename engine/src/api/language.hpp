// A grammar that is ready to parse with: the whole pipeline from its text to its tables.
#pragma once

#include <grd/grammar.hpp>

#include "analysis/analysis.hpp"
#include "parse/table_pool.hpp"
#include "scan/scanner.hpp"

namespace grd {

struct LoadSettings {
    LoadOptions options;
    Limits limits;
    PhaseLog on_phase = [](const std::string&) {};
};

class Language {
public:
    // Throws Failure, with all the grammar's diagnostics, if any is an error.
    [[nodiscard]] static std::shared_ptr<const Language> load(const std::string& name,
                                                              std::string bytes,
                                                              const LoadSettings& settings,
                                                              Diagnostics& warnings);
    Language(GrammarGraph graph, const LoadSettings& settings);

    [[nodiscard]] const GrammarGraph& graph() const { return *graph_; }
    [[nodiscard]] std::shared_ptr<const GrammarGraph> shared_graph() const { return graph_; }
    [[nodiscard]] const Scanner& scanner() const { return *scanner_; }
    [[nodiscard]] const Analysis& analysis() const { return analysis_; }
    [[nodiscard]] const Network& network() const { return network_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] const TablePool& tables(Returns returns) const {
        return returns == Returns::filtered ? filtered_ : unfiltered_;
    }

    // The mode to run in. Forcing production on a grammar that is not proved adds a warning, and on
    // one with left recursion that is not direct it throws Failure.
    [[nodiscard]] Mode choose_mode(Mode wanted, Diagnostics& warnings) const;
    // Why auto selects the mode that it does.
    [[nodiscard]] std::string explain_mode() const;

private:
    Limits limits_;
    std::shared_ptr<GrammarGraph> graph_;
    std::unique_ptr<Scanner> scanner_;
    Analysis analysis_;
    Network network_;
    TablePool filtered_;
    TablePool unfiltered_;
};

[[nodiscard]] std::string_view name_of(Mode mode);
// The rule of that name. Throws Failure, with a near spelling, if there is none.
[[nodiscard]] RuleId rule_named(const GrammarGraph& graph, const std::string& name);

}  // namespace grd
