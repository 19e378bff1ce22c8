// The checks that `examine` runs. Each appends its diagnostics, the most telling first.
#pragma once

#include "tools/check/check_context.hpp"
#include "tools/check/report.hpp"

namespace grd {

void report_unused_rules(const Subject& subject, Diagnostics& found);
// Repeated alternates, and repeats of something nullable.
void report_needless_choices(const Subject& subject, Diagnostics& found);
void report_idle_tree_operators(const Subject& subject, Diagnostics& found);
void report_token_clashes(const Subject& subject, Diagnostics& found);
void report_recursion(const Subject& subject, Diagnostics& found);
void report_conflicts(Subject& subject, Diagnostics& found);
void report_determinism(Subject& subject, const IdVector<PhraseId, Determinism>& verdicts,
                        Diagnostics& found);

}  // namespace grd
