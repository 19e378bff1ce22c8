// Text to tokens.
#pragma once

#include <memory>

#include "grammar/graph.hpp"
#include "scan/tokens.hpp"
#include "text/limits.hpp"

namespace grd {

class Scanner {
public:
    Scanner() = default;
    Scanner(const Scanner&) = delete;
    Scanner& operator=(const Scanner&) = delete;
    virtual ~Scanner() = default;

    // Reads as far as the text scans. Cost: linear in the text, for every grammar.
    [[nodiscard]] virtual Tokens scan(const Source& source, Keep keep) const = 0;
};

// Whether a text whose lines end in CR alone is scanned as if they ended in LF: it is, unless the
// grammar sees to CR itself.
[[nodiscard]] bool reads_cr_as_lf(const GrammarGraph& graph);

// One minimal DFA for all the terminals: the longest match wins, then the earlier TerminalKind,
// then the earlier terminal.
[[nodiscard]] std::unique_ptr<Scanner> make_dfa_scanner(const GrammarGraph& graph,
                                                        const Limits& limits);

// For a SCANNERLESS grammar. Makes the graph's tokens the classes of characters that its terminals
// tell apart, and gives each terminal that is not a single character a hidden rule that spells it.
// The rules are deterministic, so a terminal has one derivation for each length that it can match.
[[nodiscard]] std::unique_ptr<Scanner> spell_out_terminals(GrammarGraph& graph,
                                                           const Limits& limits);

}  // namespace grd
