#include "scan/automaton.hpp"

#include <vector>

namespace grd {
namespace {

Alphabet alphabet_for(const GrammarGraph& graph) {
    std::vector<const Pattern*> patterns;
    for (const Terminal& terminal : graph.terminals) patterns.push_back(&terminal.pattern);
    for (const Fragment& fragment : graph.fragments) patterns.push_back(&fragment.pattern);
    return Alphabet(patterns);
}

}  // namespace

Automaton::Automaton(const GrammarGraph& graph, const Limits& limits)
    : alphabet(alphabet_for(graph)) {
    std::vector<const Pattern*> patterns;
    PatternGroups regular;
    for (const ScanMode& mode : graph.modes) {
        regular.emplace_back();
        nested.emplace_back();
        for (const ScanRule& rule : mode.rules) {
            const Pattern& pattern = graph.terminals[rule.terminal].pattern;
            (pattern.has_reference() ? nested : regular).back().push_back(size32(rules));
            rules.push_back(&rule);
            patterns.push_back(&pattern);
        }
    }
    dfa = build_subsets(patterns, regular, alphabet, limits.scanner_states, matches);
}

}  // namespace grd
