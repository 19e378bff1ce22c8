// Grammar to grammar: an equivalent text that keeps the author's names, tokens and untouched rules.
#pragma once

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

struct Rewrites {
    bool reduce = false;
    bool remove_left_recursion = false;
    bool left_factor = false;
    bool to_bnf = false;
};

// Adds a diagnostic for what could not be kept.
[[nodiscard]] std::string transform(const GrammarGraph& graph, const Rewrites& rewrites,
                                    const Limits& limits, Diagnostics& notes);

}  // namespace grd
