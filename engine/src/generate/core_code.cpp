// The parts of a generated parser that are the engine's core, with its tables as data.
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "generate/parts.hpp"
#include "runtime/parse/packed_network.hpp"
#include "runtime/scan/packed_lexicon.hpp"
#include "scan/scanner.hpp"

namespace grd {
namespace {

template <class Tables>
void write_packed(const std::string& name, Tables tables, Code& code) {
    Packer packer;
    transfer(packer, tables);
    std::vector<std::string> numbers;
    numbers.reserve(packer.numbers.size());
    for (const std::uint32_t number : packer.numbers) numbers.push_back(std::to_string(number));
    code.line();
    code.open(fmt::format("constexpr std::uint32_t {}[] =", name));
    code.list(numbers);
    code.close(";");
}

void write_network(const std::string& name, Network network, Code& code) {
    code.embed("runtime/parse/packed_network.hpp");
    code.embed("runtime/parse/tables.hpp");
    code.embed("generate/runtime/limits.inc");
    write_packed(name, std::move(network), code);
}

void write_kind_list(const std::string& name, const std::vector<std::string>& kinds, Code& code) {
    std::vector<std::string> values;
    values.reserve(kinds.size());
    for (const std::string& kind : kinds)
        values.push_back(kind.empty() ? "Kind{}" : "Kind::" + kind);
    code.open(fmt::format("constexpr Kind {}[] =", name));
    code.list(values);
    code.close(";");
}

}  // namespace

bool needs_table_scanner(const GrammarGraph& graph) {
    const auto is_unusual = [&](const ScanRule& rule) {
        const Pattern& pattern = graph.terminals[rule.terminal].pattern;
        return rule.is_prefix || !rule.changes.empty() || pattern.has_reference() ||
               pattern.has_end_of_text();
    };
    return graph.layout || graph.modes.size() > 1 ||
           std::ranges::any_of(graph.modes[0].rules, is_unusual);
}

void write_lexicon(const GrammarGraph& graph, const Limits& limits, Code& code) {
    code.embed("runtime/scan/packed_lexicon.hpp");
    code.embed("runtime/scan/tokeniser.hpp");
    write_packed("packed_lexicon", build_lexicon(graph, limits), code);
    code.embed("generate/runtime/lexicon.inc");
}

void write_general_planner(const Blueprint& blueprint, Code& code) {
    code.embed("runtime/parse/expected.hpp");
    code.embed("runtime/tree/derive.hpp");
    code.embed("runtime/parse/interpreter.hpp");
    const Analysis& analysis = blueprint.analysis;
    Network network =
        compile_network(analysis.graph, analysis.sets, analysis.recursion, blueprint.guidance());
    // The rule functions need the decisions inside a terminal's spelling too.
    for (Routine& routine : network.routines) routine.spells = no_id<TerminalId>;
    write_network("guiding_network", std::move(network), code);
    code.embed("generate/runtime/general.inc");
}

void write_tree_finisher(const GrammarGraph& graph, const Names& names, bool recovers, Code& code) {
    const bool is_shaped = graph.tree_form != TreeForm::derivation;
    if (is_shaped || recovers) {
        code.embed(is_shaped ? "runtime/tree/shaper.hpp" : "runtime/tree/tree_nodes.hpp");
        write_kind_list("extra_kinds", names.extra_kinds(), code);
        code.embed("generate/runtime/cells.inc");
        code.open(
            "inline std::vector<grd::TreeCell> in_final_shape(std::vector<grd::TreeCell> cells)");
        code.line(is_shaped ? fmt::format("return grd::shaped(cells, {});",
                                          graph.tree_form == TreeForm::shaped_with_empty_nodes)
                            : "return cells;");
        code.close();
    }
    code.line();
    code.open("inline std::vector<Node> finished(std::vector<Node> nodes)");
    code.line(is_shaped ? "return as_nodes(in_final_shape(as_cells(nodes)));" : "return nodes;");
    code.close();
}

void write_recovery(const Analysis& analysis, const Names& names, Code& code) {
    code.embed("runtime/recover/repaired_tree.hpp");
    write_network(
        "tree_network",
        compile_network(analysis.graph, analysis.sets, analysis.recursion, {.has_marks = true}),
        code);
    std::vector<std::string> kinds(analysis.graph.terminals.size() + 1);
    for (const auto& [terminal, kind] : names.terminal_kinds()) kinds[index_of(terminal)] = kind;
    write_kind_list("terminal_kinds", kinds, code);
    code.embed("generate/runtime/recovery.inc");
}

}  // namespace grd
