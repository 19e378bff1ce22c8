#include "tools/check/report.hpp"

#include <set>

#include "tools/check/findings.hpp"

namespace grd {
namespace {

// A rule's variants share its name and text, so they share a verdict, and each finding is told
// once. So is each about the instances of a template.
void speak_of_written_rules(const GrammarGraph& graph, Report& report) {
    for (const RuleId rule : graph.rules.ids()) {
        Determinism& shown = report.determinism[phrase_of(graph.unvaried(rule))];
        const Determinism& own = report.determinism[phrase_of(rule)];
        if (own.verdict() > shown.verdict() || shown.argument == Argument::unused) shown = own;
    }
    if (std::ranges::none_of(
            graph.rules, [](const Rule& rule) { return rule.is_lowered || rule.is_instance(); }))
        return;
    std::set<std::tuple<std::string, std::string, std::size_t, std::size_t>> told;
    std::erase_if(report.diagnostics, [&](const Diagnostic& finding) {
        const Location& at = finding.location;
        return !told.emplace(finding.name, at.file, at.line, at.column).second;
    });
}

}  // namespace

std::vector<std::string> finding_names() {
    return {"guessed-encoding",
            "unsupported",
            "ignored-predicate",
            "undeclared-token",
            "same-token",
            "empty-token",
            "skipped-line-end",
            "unused-level",
            "unused-preference",
            "unused-template",
            "unused-parameter",
            "ignored-line",
            "no-effect",
            "operator-without-level",
            "idle-tree-operators",
            "unproductive-rule",
            "token-never-wins",
            "cycle",
            "nullable-repeat",
            "repeated-alternate",
            "unreachable-rule",
            "operators-not-climbed",
            "hidden-left-recursion",
            "indirect-left-recursion",
            "not-follow-determined",
            "follow-determinism-unknown",
            "too-large-to-fold",
            "tokens-overlap",
            "ell1-conflict",
            "direct-left-recursion"};
}

std::string_view name_of(Verdict verdict) {
    if (verdict == Verdict::unknown) return "unknown";
    return verdict == Verdict::yes ? "yes" : "no";
}

std::string_view name_of(Argument argument) {
    switch (argument) {
        case Argument::unused: return "unused";
        case Argument::only_end_follows: return "only the end follows";
        case Argument::longest: return "LONGEST";
        case Argument::ell1_below: return "ELL(1)";
        case Argument::outer_tokens: return "no follower fits";
        case Argument::pairs: return "pairs of derivations";
        case Argument::lr1: return "LR(1)";
        case Argument::exhausted: return "exhaustive search";
        case Argument::none: break;
    }
    return "";
}

Report examine(const Analysis& analysis, const Limits& limits, Diagnostics loading) {
    CheckContext context(analysis, limits);
    WitnessFinder finder(context, limits);
    // Levels that do not run as one loop may still be folded.
    if (analysis.selects_production())
        std::erase_if(loading,
                      [](const Diagnostic& d) { return d.name == "operators-not-climbed"; });
    Report report{.determinism = finder.decide_all(), .diagnostics = std::move(loading)};
    for (const Determinism& determinism : report.determinism) {
        report.follow_determined = std::max(report.follow_determined, determinism.verdict());
    }
    report.ell1 = analysis.is_ell1();

    report_unused_rules(context, report.diagnostics);
    report_needless_choices(context, report.diagnostics);
    report_idle_tree_operators(context, report.diagnostics);
    report_token_clashes(context, report.diagnostics);
    report_recursion(context, report.diagnostics);
    report_conflicts(context, report.diagnostics);
    report_blockers(context, finder, report.determinism, report.diagnostics);
    speak_of_written_rules(analysis.graph, report);

    const std::vector<std::string> names = finding_names();
    std::ranges::stable_sort(report.diagnostics, {}, [&](const Diagnostic& diagnostic) {
        return std::ranges::find(names, diagnostic.name);
    });
    for (const Diagnostic& finding : report.diagnostics)
        report.subjects.push_back(context.subject_of(finding));
    report.remedies.resize(report.diagnostics.size());
    return report;
}

}  // namespace grd
