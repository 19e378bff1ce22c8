// The checks that `examine` runs. Each appends its diagnostics, the most telling first.
#pragma once

#include "tools/check/check_context.hpp"
#include "tools/check/report.hpp"
#include "tools/check/witnesses.hpp"

namespace grd {

void report_unused_rules(const CheckContext& context, Diagnostics& found);
// Repeated alternates, and repeats of something nullable.
void report_needless_choices(CheckContext& context, Diagnostics& found);
// The same alternates and repeats. A repeated alternate has the first of its kind beside it.
[[nodiscard]] std::vector<std::pair<NodeId, std::optional<NodeId>>> needless_choices(
    const Analysis& analysis);
void report_idle_tree_operators(const CheckContext& context, Diagnostics& found);
void report_token_clashes(const CheckContext& context, Diagnostics& found);
void report_recursion(CheckContext& context, Diagnostics& found);
void report_conflicts(CheckContext& context, Diagnostics& found);
void report_blockers(CheckContext& context, WitnessFinder& finder,
                     const IdVector<PhraseId, Determinism>& verdicts, Diagnostics& found);

}  // namespace grd
