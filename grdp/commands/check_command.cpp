#include <fmt/core.h>

#include "api/parse.hpp"
#include "api/parse_meter.hpp"
#include "commands/session.hpp"
#include "output/check_output.hpp"
#include "text/wording.hpp"
#include "tools/table/lr_table.hpp"

namespace grdp {
namespace {

class CheckCommand final : public Command {
public:
    Description describe() override {
        return {"check",
                "Analyse a grammar: what stops the fast mode, and where it is ambiguous",
                "  grdp check draft.bnf\n"
                "  grdp check draft.bnf --ambiguity\n"
                "  grdp check draft.bnf --show ell1-conflict\n"
                "  grdp check language.bnf --require production",
                {"text", "json"},
                false,
                {{"--sets", &sets_, "Print nullable, FIRST, FOLLOW and the verdict for each rule"},
                 {"-k",
                  &k_,
                  "Print FIRST and FOLLOW for N tokens of look-ahead, and test for strong ELL(N)",
                  {},
                  1},
                 {"--classes", &classes_, "Say also whether the grammar is LR(0) and LR(1)"},
                 {"--ambiguity", &ambiguity_,
                  "Search for an ambiguous sentence; exit 1 if there is one"},
                 {"--require",
                  &required_,
                  "Exit 1 unless the grammar is in this class",
                  {"ell1", "production"}},
                 {"--show", &shown_,
                  "Show every finding of this name, or 'all'; by default, the first few"}},
                "",
                true};
    }

    Exit run(Session& session) override {
        const std::vector<std::string> names = grd::finding_names();
        if (!shown_.empty() && shown_ != "all" && std::ranges::find(names, shown_) == names.end()) {
            throw grd::Failure("usage", fmt::format("--show takes all, {}",
                                                    grd::listed(names, "or", names.size())));
        }
        grd::Diagnostics loading;
        const grd::Language& language = load(session, loading);
        loading.insert(loading.end(), language.findings().begin(), language.findings().end());
        CheckResult result{
            language, grd::examine(language.analysis(), language.limits(), std::move(loading))};
        session.log().phase("examined the grammar");
        if (k_) look_ahead(result, *k_);
        if (classes_) result.classes = classify(language);
        const grd::Diagnostics where_ambiguous =
            ambiguity_ ? look_for_ambiguity(session, result) : grd::Diagnostics{};

        grd::Output& output = session.output();
        if (session.format() == "json") {
            write_check_as_json(result, output);
        } else {
            write_summary(result, output);
            if (sets_ || k_) write_sets(result, output);
            write_ambiguity(result, output);
            output.flush();
            session.terminal().show(where_ambiguous);
            show_findings(session, result);
        }
        output.flush();
        const bool is_ambiguous = result.ambiguity && result.ambiguity->search.example;
        return meets_requirement(session, result) && !is_ambiguous ? Exit::yes : Exit::no;
    }

private:
    // A faulty grammar's diagnostics are a result too.
    static const grd::Language& load(Session& session, grd::Diagnostics& loading) {
        try {
            return session.load_grammar(loading);
        } catch (const grd::Failure& failure) {
            if (session.format() == "json")
                write_faults_as_json(failure.diagnostics(), session.output());
            session.output().flush();
            throw;
        }
    }

    static void look_ahead(CheckResult& result, std::size_t k) {
        const grd::Analysis& analysis = result.language.written_analysis();
        const grd::FlatGrammar flat = analysis.flattened_for_lookahead(k);
        result.k = k;
        const auto& clash =
            result.lookahead
                .emplace(grd::find_lookahead(flat, k, result.language.limits().lookahead_strings))
                .clash;
        // The sets for k tokens ignore restrictions, which can make a grammar ELL(1).
        if (clash && !analysis.is_ell1())
            result.ell_k_breach = analysis.graph.nodes[flat[clash->first].node].owner;
    }

    static LrClasses classify(const grd::Language& language) {
        const grd::LrGrammar written(language.written_analysis());
        LrClasses classes{grd::is_lr(written, 0, language.limits())};
        classes.lr1 = classes.lr0 == true ? true : grd::is_lr(written, 1, language.limits());
        if (&language.graph() != &language.written_graph())
            classes.lr1_with_declarations =
                grd::is_lr(grd::LrGrammar(language.analysis()), 1, language.limits());
        return classes;
    }

    // Returns what `parse` says of the sentence found.
    static grd::Diagnostics look_for_ambiguity(Session& session, CheckResult& result) {
        const grd::Language& language = result.language;
        const grd::AmbiguityReport& found = result.ambiguity.emplace(
            grd::look_for_ambiguity(language.graph(), language.limits(), [&](grd::Length length) {
                session.terminal().show_progress("searching for an ambiguity among sentences of " +
                                                 grd::counted(length, "token"));
            }));
        session.terminal().show_progress("");
        session.log().phase("looked for an ambiguity");
        if (!found.search.example) return {};
        grd::ParseMeter meter(language.graph(), language.limits(), found.text.size());
        grd::Parse parse(language, std::make_shared<grd::Source>("<sentence>", found.text),
                         grd::Mode::prototype, grd::Keep::kinds_and_spans, &meter);
        if (!parse.accepted())
            return {};  // the grammar skips nothing that could keep its tokens apart
        result.rival_trees = parse.rival_trees();
        return parse.ambiguity_warnings();
    }

    [[nodiscard]] bool is_met(const CheckResult& result) const {
        if (required_ == "ell1") return result.report.ell1;
        return required_.empty() || result.language.analysis().selects_production();
    }

    [[nodiscard]] bool meets_requirement(const Session& session, const CheckResult& result) const {
        if (is_met(result)) return true;
        session.terminal().show({grd::Severity::error,
                                 "requirement",
                                 required_ == "ell1"
                                     ? "the grammar is not ELL(1)"
                                     : "the grammar does not select production mode, because " +
                                           result.language.explain_mode(),
                                 {.file = result.language.graph().files[grd::FileId{}]->name()}});
        return false;
    }

    // How many findings of one name to show: more of those that answer the question asked.
    [[nodiscard]] std::size_t quota_for(const grd::Diagnostic& finding,
                                        const CheckResult& result) const {
        constexpr std::size_t few = 2;
        constexpr std::size_t several = 8;
        if (!shown_.empty())
            return shown_ == "all" || shown_ == finding.name ? result.report.diagnostics.size() : 0;
        if (sets_ || k_ || classes_ || ambiguity_)
            return finding.severity == grd::Severity::warning && !ambiguity_ ? few : 0;
        const bool is_about_ell1 =
            finding.name == "ell1-conflict" || finding.name == "direct-left-recursion";
        if (is_about_ell1 && required_ == "production") return 0;
        return result.report.diagnostics.size() <= several || (is_about_ell1 && required_ == "ell1")
                   ? several
                   : few;
    }

    void show_findings(const Session& session, const CheckResult& result) const {
        std::map<std::string, std::size_t> seen;
        std::size_t hidden = 0;
        for (grd::Diagnostic finding : result.report.diagnostics) {
            if (++seen[finding.name] > quota_for(finding, result)) {
                ++hidden;
                continue;
            }
            finding.message += " [" + finding.name + "]";
            session.terminal().show_apart(finding);
        }
        if (hidden == 0 || hidden == result.report.diagnostics.size() || !shown_.empty()) return;
        session.terminal().show_apart(
            {grd::Severity::note, "",
             fmt::format(
                 "{} not shown; --show NAME lists those of one name, and --show all every one",
                 grd::counted(hidden, "finding"))});
    }

    bool sets_ = false;
    bool classes_ = false;
    std::optional<std::size_t> k_;
    bool ambiguity_ = false;
    std::string required_;
    std::string shown_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() {
    return std::make_unique<CheckCommand>();
}

}  // namespace grdp
