// A grammar that is ready to parse with: the whole pipeline from its text to its tables.
#pragma once

#include <grd/grammar.hpp>

#include "analysis/analysis.hpp"
#include "api/parser_pool.hpp"
#include "compile/scan/scanner.hpp"
#include "runtime/parse/linear_parse.hpp"
#include "runtime/recover/lexicalisations.hpp"
#include "text/encoding.hpp"

namespace grd {

struct LoadSettings {
    LoadOptions options;
    Limits limits;
    Selection selection = Selection::with_folding;
    PhaseLog on_phase = [](const std::string&) {};
    // Told of each file that the grammar includes. It may throw Failure.
    std::function<void(const std::string&)> before_reading = [](const std::string&) {};
    // If it is set, it gives those files in place of the disk.
    OpenPart open_part{};
};

class Language {
public:
    // Throws Failure, with all the grammar's diagnostics, if any is an error.
    [[nodiscard]] static std::shared_ptr<const Language> load(const std::string& name,
                                                              std::string bytes,
                                                              const LoadSettings& settings,
                                                              Diagnostics& warnings);
    Language(GrammarGraph graph, const LoadSettings& settings);

    // With its declarations lowered, which is what every parse runs.
    [[nodiscard]] const GrammarGraph& graph() const { return *graph_; }
    // The same rules, terminals and tokens, as the author wrote them.
    [[nodiscard]] const GrammarGraph& written_graph() const { return *written_; }
    [[nodiscard]] const Analysis& written_analysis() const;
    // What lowering has to say to `check`.
    [[nodiscard]] const Diagnostics& findings() const { return findings_; }
    [[nodiscard]] std::shared_ptr<const GrammarGraph> shared_graph() const { return graph_; }
    [[nodiscard]] const Scanner& scanner() const { return *scanner_; }
    [[nodiscard]] const Analysis& analysis() const { return analysis_; }
    [[nodiscard]] const Network& network() const { return network_; }
    // What the backtracker runs on. It is made on first use.
    [[nodiscard]] const PhraseTable& phrase_table() const;
    // What production mode may rely on. It is worked out on first use.
    [[nodiscard]] Linearity linearity() const;
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] const ParserPool& tables(Returns returns) const {
        return returns == Returns::filtered ? filtered_ : unfiltered_;
    }

    // Then an ambiguous input is what the author expects, and draws no warning unless one is asked
    // for.
    [[nodiscard]] bool chooses_by_order() const { return network_.order == Order::first_found; }

    [[nodiscard]] bool keeps_byte_order_mark() const { return keeps_byte_order_mark_; }

    // With soft tokens, the parser says which tokens a text has: those of its preferred
    // lexicalisation. Without them there is nothing to lexicalise.
    [[nodiscard]] Tokens scan(const Source& source, Keep keep, Meter* meter = nullptr) const;
    [[nodiscard]] std::optional<Lexicalisations> lexicalise(const Source& source,
                                                            Meter* meter) const;

    // The verdict alone, with no error to explain it.
    [[nodiscard]] bool accepts(const Tokens& tokens) const;
    [[nodiscard]] bool accepts(const Tokens& tokens, Meter& meter) const;
    // The meter counts the scanning too.
    [[nodiscard]] bool accepts_text(const std::string& text, Meter& meter) const;

    // The mode to run in. Forcing production on a grammar that is not proved adds a warning, and on
    // such a grammar with left recursion that is not direct it throws Failure.
    [[nodiscard]] Mode choose_mode(Mode wanted, Diagnostics& warnings) const;
    [[nodiscard]] Mode selected_mode() const {
        return analysis_.selects_production() ? Mode::production : Mode::prototype;
    }
    // Why auto selects the mode that it does.
    [[nodiscard]] std::string explain_mode() const;

private:
    Limits limits_;
    std::shared_ptr<GrammarGraph> written_;
    std::unique_ptr<Scanner> scanner_;
    Diagnostics warnings_;  // of lowering
    Diagnostics findings_;
    std::shared_ptr<const GrammarGraph> graph_;
    Analysis analysis_;
    bool keeps_byte_order_mark_;
    Network network_;
    ParserPool filtered_;
    ParserPool unfiltered_;
    mutable std::once_flag analysed_as_written_;
    mutable std::unique_ptr<Analysis> written_analysis_;
    mutable std::once_flag compiled_phrases_;
    mutable PhraseTable phrase_table_;
    mutable std::once_flag found_folds_;
    mutable std::vector<FoldedCall> folds_;
};

[[nodiscard]] std::string_view name_of(Mode mode);
// The rule of that name. Throws Failure, with a near spelling, if there is none.
[[nodiscard]] RuleId rule_named(const GrammarGraph& graph, const std::string& name);

}  // namespace grd
