// The rewrites. Each keeps the language, and notes what else it could not keep.
#pragma once

#include "text/limits.hpp"
#include "tools/transform/grammar_edit.hpp"
#include "tools/transform/transform.hpp"

namespace grd {

enum class Remove : std::uint8_t { unproductive, unproductive_and_unreachable };

// For an edit of a lowered graph: writes out the rules that its declarations stand for.
void write_out_declarations(GrammarEdit& edit, Losses& losses);
// Each instance becomes a rule. Throws Failure for one that a restriction names.
void write_out_templates(GrammarEdit& edit, Losses& losses);
// Each becomes brackets, with the same trees. All must be small.
void write_out_permutations(GrammarEdit& edit, const Limit& items);

// Both need an edit of productive alternates only.
void remove_useless_rules(GrammarEdit& edit, Remove remove);
void remove_left_recursion(GrammarEdit& edit, Losses& losses, const Limit& items);

// Removes the added rules that none of the author's leads to.
void remove_unused_additions(GrammarEdit& edit);

// Alternates that begin alike share their beginning, and choose in a bracket after it.
void left_factor(GrammarEdit& edit, Losses& losses);
// Each bracket becomes rules. Loops become right recursion, which keeps an ELL(1) grammar LL(1).
void replace_brackets(GrammarEdit& edit, Losses& losses);

// Puts the most used alternates first, where that cannot change a verdict or a tree.
void order_by_use(GrammarEdit& edit, const AlternateUses& uses);

}  // namespace grd
