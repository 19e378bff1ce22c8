// The checks that `examine` runs. Each appends its diagnostics, the most telling first.
#pragma once

#include "tools/check/check_context.hpp"
#include "tools/check/report.hpp"

namespace grd {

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
