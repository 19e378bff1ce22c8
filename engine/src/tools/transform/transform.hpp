// Grammar to grammar: an equivalent text that keeps the author's names, tokens and untouched rules.
#pragma once

#include <map>

#include "grammar/graph.hpp"
#include "text/limits.hpp"

namespace grd {

// By a rule's name and the text of an alternate in it, so that a profile outlives an edit.
using AlternateUses = std::map<std::pair<std::string, std::string>, std::size_t>;

struct Rewrites {
    bool reduce = false;
    bool remove_left_recursion = false;
    bool left_factor = false;
    bool to_bnf = false;
    std::optional<AlternateUses> order_by;
    Notation to = Notation::bnf;
    std::string name;  // of the grammar, for a notation that wants one
};

// Adds a diagnostic for what could not be kept.
[[nodiscard]] std::string transform(const GrammarGraph& graph, const Rewrites& rewrites,
                                    const Limits& limits, Diagnostics& notes);

}  // namespace grd
