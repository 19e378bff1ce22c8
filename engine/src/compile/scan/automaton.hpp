// The DFA for all the rules of all a grammar's scanner modes.
#pragma once

#include <cstdint>
#include <vector>

#include "compile/scan/dfa.hpp"
#include "grammar/graph.hpp"

namespace grd {

struct Automaton {
    Automaton(const GrammarGraph& graph, const Limits& limits);

    // As they are scanned, which line ends can make differ from how they are written.
    IdVector<TerminalId, Pattern> terminals;
    std::vector<Fragment> fragments;
    // The DFA's pattern numbers are places in this list. Its starts are those of the modes.
    std::vector<const ScanRule*> rules;
    // The soft rules, in their order. After those of the modes, each has a start of its own.
    struct SoftRule {
        std::uint32_t mode;
        std::uint32_t rule;
    };
    std::vector<SoftRule> soft;
    Alphabet alphabet;
    Dfa dfa;                                          // not minimised
    std::vector<std::vector<std::uint32_t>> matches;  // by state
    PatternGroups nested;  // by mode: the rules that are left out, since they are not regular
};

}  // namespace grd
