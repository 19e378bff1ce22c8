// The checks that `examine` runs. Each appends its diagnostics, the most telling first.
#pragma once

#include "tools/check/check_context.hpp"
#include "tools/check/report.hpp"

namespace grd {

// The proofs, and for each phrase that has none a search for a witness.
[[nodiscard]] IdVector<PhraseId, Determinism> decide_determinism(const CheckContext& context, const Limits& limits);

void report_unused_rules(const CheckContext& context, Diagnostics& found);
// Repeated alternates, and repeats of something nullable.
void report_needless_choices(const CheckContext& context, Diagnostics& found);
void report_idle_tree_operators(const CheckContext& context, Diagnostics& found);
void report_token_clashes(const CheckContext& context, Diagnostics& found);
void report_recursion(const CheckContext& context, Diagnostics& found);
void report_conflicts(CheckContext& context, Diagnostics& found);
void report_determinism(CheckContext& context, const IdVector<PhraseId, Determinism>& verdicts,
                        Diagnostics& found);

}  // namespace grd
