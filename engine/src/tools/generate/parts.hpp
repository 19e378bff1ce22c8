// The parts of a generated parser that depend on the grammar.
#pragma once

#include "text/limits.hpp"
#include "tools/generate/codegen_plan.hpp"
#include "tools/generate/names.hpp"

namespace grd {

// The class Scanner: the minimal DFA as code, with a label for each state.
void write_scanner(const GrammarGraph& graph, const Names& names, const Limits& limits, Code& code);

// The other way to scan, and the one that recovery uses: the runtime's tokeniser and its tables.
[[nodiscard]] bool needs_table_scanner(const GrammarGraph& graph);
void write_lexicon(const Analysis& analysis, const Limits& limits, Code& code);
// What soft tokens and recovery both scan with.
void write_rescanner(Code& code);
// For a parser that hands out its tokens.
void write_plain_token_kinds(const GrammarGraph& graph, const Names& names, Code& code);

// The function `finished`, which shapes and prunes a tree if the grammar says so.
void write_tree_finisher(const GrammarGraph& graph, const Names& names, bool has_tables,
                         Code& code);

// What recovery, other readings and the general planner all run on.
void write_table_parser(const CodegenPlan& plan, const Names& names, bool is_proved, Code& code);
// The functions `in_words`, which put the texts of DESCRIBE into messages.
void write_descriptions(const Analysis& analysis, bool has_own_wording, Code& code);

// The class Planner, for each machine that has one.
void write_backtracker(const CodegenPlan& plan, Code& code);
void write_general_planner(const CodegenPlan& plan, bool is_proved, Code& code);

// For the header: a view for each rule and label, and the class Visitor.
void write_views(const CodegenPlan& plan, const Names& names, Code& code);

// A member function for each rule: `parse_` ones that recognise and build trees, or `run_` ones.
enum class Functions : std::uint8_t { parse, run };
void write_rule_functions(const CodegenPlan& plan, Names& names, Functions functions, Code& code);

}  // namespace grd
