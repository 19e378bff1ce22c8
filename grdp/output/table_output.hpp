// What `table` writes: tables, conflicts and steps, as text, CSV and JSON.
#pragma once

#include <string>
#include <vector>

#include "commands/session.hpp"
#include "tools/table/lr_table.hpp"

namespace grdp {

struct BuiltTable {
    const grd::GrammarGraph& graph;
    const grd::ParseTable& table;
    const grd::LrTable* lr = nullptr;  // the same, if it is one
    std::vector<grd::TableConflict> conflicts;
};

// One line, and for a partition a line for each part.
void write_table_summary(const BuiltTable& built, grd::Output& output);
void write_table_as_text(const BuiltTable& built, const grd::Limit& size, grd::Output& output);
void write_table_as_csv(const grd::ParseTable& table, const grd::Limit& size, grd::Output& output);

// The keys without their braces. `in_full` adds the columns and rows.
void write_table_keys(const BuiltTable& built, const grd::Language& language, bool in_full,
                      grd::Output& output);

// The first few, each with its place.
[[nodiscard]] grd::Diagnostics describe_conflicts(const BuiltTable& built,
                                                  const grd::Language& language);

// The step's stack, the next few tokens and the action.
[[nodiscard]] std::vector<std::string> step_as_cells(const grd::TableStep& step,
                                                     const grd::Source& source,
                                                     const grd::Tokens& tokens,
                                                     const grd::GrammarGraph& graph);

// A spreadsheet takes every cell for text or a number, never a formula.
void write_csv_row(const std::vector<std::string>& cells, grd::Output& output);

}  // namespace grdp
