// The parts of a generated parser that are the engine's runtime, with its tables as data.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "api/errors/descriptions.hpp"
#include "compile/parse/phrase_compiler.hpp"
#include "compile/scan/scanner.hpp"
#include "compile/scan/token_copies.hpp"
#include "runtime/parse/packed_network.hpp"
#include "runtime/scan/packed_lexicon.hpp"
#include "text/utf8.hpp"
#include "tools/generate/parts.hpp"

namespace grd {
namespace {

template <class Tables>
std::vector<std::uint32_t> packed(Tables tables) {
    Packer packer;
    transfer(packer, tables);
    return std::move(packer.numbers);
}

// As runtime/lexicon.inc reads them. Most rows of a DFA are nearly copies of earlier ones.
std::vector<std::uint32_t> with_copies(const std::vector<std::uint32_t>& numbers) {
    constexpr std::uint32_t shortest_copy = 4;
    constexpr std::size_t most_tried = 256;
    std::map<std::array<std::uint32_t, shortest_copy>, std::vector<std::uint32_t>> places;
    std::vector<std::uint32_t> runs;
    std::size_t head = 0;
    for (std::uint32_t at = 0, covered = 0; at < numbers.size(); ++at) {
        std::array<std::uint32_t, shortest_copy> key{};
        std::copy_n(numbers.begin() + at, std::min(shortest_copy, size32(numbers) - at),
                    key.begin());
        std::vector<std::uint32_t>& earlier = places[key];
        std::pair<std::uint32_t, std::uint32_t> best;  // a length, and where it is from
        for (std::size_t i = 1; at == covered && i <= std::min(earlier.size(), most_tried); ++i) {
            const std::uint32_t from = earlier[earlier.size() - i];
            const auto end =
                std::mismatch(numbers.begin() + at, numbers.end(), numbers.begin() + from).first;
            best = std::max(best, {static_cast<std::uint32_t>(end - numbers.begin()) - at, from});
        }
        earlier.push_back(at);
        if (at < covered) continue;
        const bool copies = best.first >= shortest_copy;
        if (copies || runs.empty() || runs[head] % 2 == 1) {
            head = runs.size();
            runs.push_back(copies ? 1 : 0);
        }
        covered += copies ? best.first : 1;
        runs[head] += 2 * (covered - at);
        runs.push_back(copies ? at - best.second : numbers[at]);
    }
    return runs;
}

void write_numbers(const std::string& name, const std::vector<std::uint32_t>& numbers, Code& code) {
    std::vector<std::string> values;
    values.reserve(numbers.size());
    for (const std::uint32_t number : numbers) values.push_back(std::to_string(number));
    code.line();
    code.table(fmt::format("constexpr std::uint32_t {}[] =", name), values);
}

// The function NAME_linearity: what the interpreter needs to stay linear on that network.
void write_linearity(const std::string& name, const Analysis& analysis, const Network& network,
                     bool is_proved, Code& code) {
    code.embed("runtime/parse/linear_parse.hpp");
    const bool folds = is_proved && analysis.folds();
    if (folds)
        write_numbers(name + "_folds",
                      packed(folded_slots(analysis.graph, analysis.folding(), network)), code);
    code.open(fmt::format("inline grd::Linearity {}_linearity()", name));
    if (folds)
        code.line(fmt::format(
            "static const auto folds = grd::unpacked<std::vector<grd::FoldedCall>>({}_folds);",
            name));
    code.line(folds ? "return {true, true, folds};" : fmt::format("return {{{}}};", is_proved));
    code.close();
}

void write_kind_list(const std::string& name, const std::vector<std::string>& kinds, Code& code) {
    std::vector<std::string> values;
    values.reserve(kinds.size());
    for (const std::string& kind : kinds)
        values.push_back(kind.empty() ? "Kind{}" : "Kind::" + kind);
    code.table(fmt::format("constexpr Kind {}[] =", name), values);
}

void write_texts(const std::string& name, const std::vector<std::string_view>& texts, Code& code) {
    std::vector<std::string> values;
    values.reserve(texts.size() + 1);
    for (const std::string_view text : texts) values.push_back(cpp_string(text));
    values.push_back(cpp_string(""));  // an array cannot be empty
    code.table(fmt::format("constexpr std::string_view {}[] =", name), values);
}

Network tree_network_of(const Analysis& analysis) {
    return compile_network(analysis.graph, analysis.sets, analysis.recursion, {.has_marks = true});
}

// The network that the interpreter runs.
void write_tree_network(const Analysis& analysis, Code& code) {
    if (code.has_embedded("tools/generate/runtime/tree_network.inc")) return;
    code.embed("runtime/parse/packed_network.hpp");
    code.embed("support/limit.hpp");
    code.embed("tools/generate/runtime/limits.inc");
    write_numbers("tree_network", packed(tree_network_of(analysis)), code);
    code.embed("tools/generate/runtime/tree_network.inc");
}

}  // namespace

bool needs_table_scanner(const GrammarGraph& graph) {
    const auto is_unusual = [&](const ScanRule& rule) {
        const Pattern& pattern = graph.terminals[rule.terminal].pattern;
        return rule.is_prefix || !rule.changes.empty() || !pattern.is_regular() ||
               pattern.has_end_of_text();
    };
    // The search for a closing delimiter reads UTF-8.
    const auto has_wide_delimiters = [](const Terminal& terminal) {
        const auto& delimiters = terminal.delimiters;
        if (!delimiters) return false;
        const std::string marks = terminal.spelling + delimiters->closer + delimiters->escape;
        return delimiters->form == Delimiters::Form::character ||
               count_code_points(marks) < marks.size();
    };
    if (graph.has_directive("BYTES") && std::ranges::any_of(graph.terminals, has_wide_delimiters))
        return true;
    return graph.layout || has_soft_tokens(graph.terminals) ||
           spacing_of(graph.terminals).matters() || graph.modes.size() > 1 ||
           std::ranges::any_of(graph.modes[0].rules, is_unusual);
}

void write_rescanner(Code& code) {
    code.embed("runtime/recover/lexicaliser.hpp");
    code.embed("runtime/recover/soft_readings.cpp");
}

void write_plain_token_kinds(const GrammarGraph& graph, const Names& names, Code& code) {
    // The further tokens of a soft keyword have no kind but that of their name.
    std::map<std::string, std::string> by_name;
    for (const auto& [terminal, kind] : names.terminal_kinds())
        by_name.try_emplace(graph.terminals[terminal].name, kind);
    std::vector<std::string> kinds(plain_token_count(graph) + 1);
    for (const TerminalId id : graph.terminals.ids()) {
        const Terminal& terminal = graph.terminals[id];
        if (!terminal.skipped)
            kinds[index_of(terminal.own_token)] =
                terminal.spelling.empty() ? by_name[terminal.name] : names.kind(id);
    }
    write_kind_list("plain_token_kinds", kinds, code);
}

void write_lexicon(const Analysis& analysis, const Limits& limits, Code& code) {
    const GrammarGraph& graph = analysis.graph;
    code.embed("runtime/scan/packed_lexicon.hpp");
    code.embed("runtime/scan/tokeniser.hpp");
    code.include("cstring");
    code.include("new");
    write_numbers("packed_lexicon", with_copies(packed(build_lexicon(graph, limits))), code);
    code.embed("tools/generate/runtime/lexicon.inc");
    if (analysis.has_soft_tokens) {
        write_tree_network(analysis, code);
        write_rescanner(code);
    }
    code.embed(analysis.has_soft_tokens ? "tools/generate/runtime/soft_tokens.inc"
                                        : "tools/generate/runtime/plain_tokens.inc");
    code.embed("runtime/scan/skipped.hpp");
    code.embed("tools/generate/runtime/skipped_between.inc");
}

void write_table_parser(const CodegenPlan& plan, const Names& names, bool is_proved, Code& code) {
    code.embed("runtime/tree/table_parser.hpp");

    write_tree_network(plan.analysis, code);
    code.embed("tools/generate/runtime/lazy_parser.inc");
    code.line();
    write_linearity("tree_network", plan.analysis, tree_network_of(plan.analysis), is_proved, code);
    std::vector<std::string> kinds(plan.graph.terminals.size() + 1);
    for (const auto& [terminal, kind] : names.terminal_kinds()) kinds[index_of(terminal)] = kind;
    write_kind_list("terminal_kinds", kinds, code);
    code.embed("tools/generate/runtime/final_nodes.inc");
}

void write_backtracker(const CodegenPlan& plan, Code& code) {
    code.embed("runtime/parse/backtracker.hpp");
    PhraseTable table = compile_phrases(plan.analysis);
    for (const PhraseId id : table.phrases.ids()) {
        PhraseTable::Phrase& phrase = table.phrases[id];
        if (!plan.analysis.phrases[id].reachable) continue;
        phrase.is_guided = plan.is_guided(id);
        for (std::uint32_t round = phrase.first_opening; round < phrase.rounds_end; ++round)
            table.rounds[round].number = plan.number_of(table.rounds[round].alternate);
    }
    write_numbers("packed_phrases", packed(std::move(table)), code);
    code.embed("tools/generate/runtime/backtracking.inc");
}

void write_general_planner(const CodegenPlan& plan, bool is_proved, Code& code) {
    code.embed("runtime/parse/expected.hpp");
    const Analysis& analysis = plan.analysis;
    Network network =
        compile_network(analysis.graph, analysis.sets, analysis.recursion, plan.guidance());
    // The rule functions need the decisions inside a terminal's spelling too.
    for (Routine& routine : network.routines) routine.spells = no_id<TerminalId>;
    write_linearity("guiding_network", analysis, network, is_proved, code);
    write_numbers("guiding_network", packed(std::move(network)), code);
    const GrammarGraph& graph = analysis.graph;
    code.line(fmt::format("constexpr bool has_plain_trees = {};",
                          graph.tree_form == TreeForm::derivation && !graph.scannerless));
    code.embed("tools/generate/runtime/unchained.inc");
    code.embed("tools/generate/runtime/general.inc");
}

void write_tree_finisher(const GrammarGraph& graph, const Names& names, bool has_tables,
                         Code& code) {
    const bool is_shaped = graph.tree_form != TreeForm::derivation;
    std::vector<std::string> forms;
    for (const NodeForm form : graph.node_forms())
        forms.push_back(fmt::format("grd::NodeForm{{{}}}", index_of(form)));
    const bool changes = is_shaped || !forms.empty();
    if (changes || has_tables) {
        code.embed(is_shaped ? "runtime/tree/shaper.hpp" : "runtime/tree/cells.hpp");
        if (!forms.empty()) code.embed("runtime/tree/pruner.hpp");
        write_kind_list("extra_kinds", names.extra_kinds(), code);
        code.embed("tools/generate/runtime/cells.inc");
        if (!forms.empty()) code.table("constexpr grd::NodeForm node_forms[] =", forms);
        code.open("inline grd::CellTree in_final_shape(grd::CellTree tree)");
        if (is_shaped)
            code.line(fmt::format("tree = grd::shaped(tree, {});",
                                  graph.tree_form == TreeForm::shaped_with_empty_nodes));
        if (!forms.empty())
            code.line("tree = grd::pruned(tree, {node_forms, std::size(node_forms)});");
        code.line("return tree;");
        code.close();
    }
    code.line();
    code.open("inline std::vector<Node> finished(std::vector<Node> nodes)");
    code.line(changes ? "return as_nodes(in_final_shape(as_cells(nodes)));" : "return nodes;");
    code.close();
}

void write_descriptions(const Analysis& analysis, bool has_own_wording, Code& code) {
    code.embed(spacing_of(analysis.graph.terminals).matters()
                   ? "tools/generate/runtime/gaps.inc"
                   : "tools/generate/runtime/no_gaps.inc");
    const std::vector<std::string_view> of_rules = rule_descriptions(analysis.graph);
    const std::vector<std::string_view> of_terminals = terminal_descriptions(analysis.graph);
    if (has_own_wording || (of_rules.empty() && of_terminals.empty())) {
        code.embed("tools/generate/runtime/undescribed.inc");
        return;
    }
    code.embed("runtime/parse/expected.hpp");
    write_tree_network(analysis, code);
    if (!code.has_embedded("runtime/tree/table_parser.hpp"))
        write_linearity("tree_network", analysis, tree_network_of(analysis), false, code);
    write_texts("rule_descriptions", of_rules, code);
    write_texts("terminal_descriptions", of_terminals, code);
    code.embed("tools/generate/runtime/described.inc");
}

}  // namespace grd
