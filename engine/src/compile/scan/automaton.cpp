#include "compile/scan/automaton.hpp"

#include <vector>

#include "compile/scan/line_ends.hpp"

namespace grd {
namespace {

IdVector<TerminalId, Pattern> scanned_terminals(const GrammarGraph& graph) {
    const bool joins_crlf = reads_cr_as_lf(graph);
    IdVector<TerminalId, Pattern> patterns;
    for (const Terminal& terminal : graph.terminals) {
        const bool is_written =
            terminal.kind == TerminalKind::literal || terminal.kind == TerminalKind::regex;
        patterns.add(joins_crlf && is_written ? with_crlf_as_lf(terminal.pattern)
                                              : terminal.pattern);
    }
    return patterns;
}

std::vector<Fragment> scanned_fragments(const GrammarGraph& graph) {
    std::vector<Fragment> fragments = graph.fragments;
    if (fragments.empty() || !reads_cr_as_lf(graph)) return fragments;
    for (Fragment& fragment : fragments)
        fragment.pattern = with_crlf_as_lf(std::move(fragment.pattern));
    return fragments;
}

Alphabet alphabet_for(const IdVector<TerminalId, Pattern>& terminals,
                      const std::vector<Fragment>& fragments) {
    std::vector<const Pattern*> patterns;
    for (const Pattern& pattern : terminals) patterns.push_back(&pattern);
    for (const Fragment& fragment : fragments) patterns.push_back(&fragment.pattern);
    return Alphabet(patterns);
}

}  // namespace

Automaton::Automaton(const GrammarGraph& graph, const Limits& limits)
    : terminals(scanned_terminals(graph)),
      fragments(scanned_fragments(graph)),
      alphabet(alphabet_for(terminals, fragments)) {
    std::vector<const Pattern*> patterns;
    PatternGroups regular;
    for (const ScanMode& mode : graph.modes) {
        regular.emplace_back();
        nested.emplace_back();
        for (const ScanRule& rule : mode.rules) {
            const Pattern& pattern = terminals[rule.terminal];
            if (graph.terminals[rule.terminal].softness == Softness::none) {
                (pattern.is_regular() ? regular : nested).back().push_back(size32(rules));
            } else {
                soft.push_back({size32(regular) - 1, size32(rules)});
            }
            rules.push_back(&rule);
            patterns.push_back(&pattern);
        }
    }
    for (const SoftRule own : soft) {
        regular.emplace_back();
        nested.emplace_back();
        (patterns[own.rule]->is_regular() ? regular : nested).back().push_back(own.rule);
    }
    dfa = build_subsets(patterns, regular, alphabet, limits.scanner_states, matches);
}

}  // namespace grd
