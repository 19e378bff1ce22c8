// Whether the levels of a grammar mean the same to Bison as they do in the .bnf notation.
//
// Here an operator has one level. Bison compares the level of a finished rule with that of the next
// token, and does so in every conflict, whether it is between operators or not.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

struct BisonReading {
    std::size_t conflicts = 0;  // that the levels leave
    bool levels_agree = true;
};

// Of a grammar that was read from Yacc.
[[nodiscard]] BisonReading read_as_bison(const GrammarGraph& graph, const Limits& limits);
// Nothing if the automaton is too large.
[[nodiscard]] std::optional<BisonReading> read_as_bison(const std::string& text,
                                                        const Limits& limits);

// With a PREC on each alternate whose last token does not have its level, for Bison's %prec.
[[nodiscard]] GrammarGraph with_rule_levels(GrammarGraph graph);

}  // namespace grd
