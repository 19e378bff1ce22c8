#include "output/table_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include "compile/scan/token_survey.hpp"
#include "output/json.hpp"
#include "text/utf8.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

using TextRows = std::vector<std::vector<std::vector<std::string>>>;

std::vector<std::string> dense_row(const grd::ParseTable& table, std::size_t row,
                                   std::size_t columns) {
    std::vector<std::string> cells(columns);
    for (auto& [column, text] : table.cells(row)) cells[column] = std::move(text);
    return cells;
}

// Nothing if it would be too wide to read.
std::optional<std::string> as_grid(const grd::ParseTable& table,
                                   const std::vector<std::string>& columns) {
    constexpr std::size_t widest = 200;
    constexpr std::size_t gap = 2;
    if (columns.size() * (gap + 1) > widest) return std::nullopt;
    TextRows rows;
    for (std::size_t row = 0; row <= table.size(); ++row) {
        auto& cells = rows.emplace_back();
        for (const std::string& cell :
             row == 0 ? columns : dense_row(table, row - 1, columns.size()))
            cells.push_back({cell});
    }
    std::string grid = grd::tabulated(rows, gap);
    return grd::display_width(std::string_view(grid).substr(0, grid.find('\n'))) > widest
               ? std::nullopt
               : std::optional(std::move(grid));
}

// Under each row, each action with the columns that have it.
void write_row_by_row(const BuiltTable& built, const std::vector<std::string>& columns,
                      grd::Output& output) {
    const std::size_t headings = built.lr == nullptr ? 2 : 1;
    for (std::size_t row = 0; row < built.table.size(); ++row) {
        const grd::ParseTable::Cells cells = built.table.cells(row);
        output << (row == 0 ? "" : "\n") << columns[0] << " " << row
               << (headings == 2 ? ": " + cells[1].second : "") << "\n";
        TextRows lines;
        std::map<std::string, std::size_t> line_of;
        for (const auto& [column, action] : std::span(cells).subspan(headings)) {
            const auto [entry, is_new] = line_of.try_emplace(action, lines.size());
            if (is_new) lines.push_back({{"  " + action}, {"on"}});
            lines[entry->second][1][0] += (is_new ? " " : ", ") + columns[column];
        }
        output << grd::tabulated(lines, 2);
    }
}

std::vector<std::string> lookahead_names(const grd::TableConflict& conflict,
                                         const grd::GrammarGraph& graph) {
    std::vector<std::string> names;
    names.reserve(conflict.lookaheads.size());
    for (const grd::Sentence& string : conflict.lookaheads)
        names.push_back(grd::names_of(graph, string));
    return names;
}

std::vector<std::string> rule_names(const grd::TableConflict& conflict,
                                    const grd::GrammarGraph& graph) {
    std::vector<std::string> names;
    for (const grd::RuleId rule : conflict.rules) {
        if (std::ranges::find(names, graph.rules[rule].name) == names.end())
            names.push_back(graph.rules[rule].name);
    }
    return names;
}

std::string text_with_lookahead(grd::Sentence input, const grd::Sentence& lookahead,
                                const grd::TokenSurvey& survey) {
    std::ranges::remove_copy(lookahead, std::back_inserter(input), grd::end_of_input);
    return survey.text_of(input);
}

Json conflict_as_json(const grd::TableConflict& conflict, const grd::GrammarGraph& graph,
                      const grd::TokenSurvey& survey) {
    Json object{{"state", conflict.row},
                {"lookaheads", lookahead_names(conflict, graph)},
                {"actions", conflict.actions},
                {"rules", rule_names(conflict, graph)},
                {"text", nullptr}};
    if (conflict.input)
        object["text"] = text_with_lookahead(*conflict.input, conflict.lookaheads[0], survey);
    if (!conflict.parts.empty()) object["parts"] = conflict.parts;
    return object;
}

grd::Diagnostic describe(const grd::TableConflict& conflict, const BuiltTable& built,
                         const grd::GrammarGraph& graph, const grd::TokenSurvey& survey) {
    constexpr std::size_t most_listed = 6;
    constexpr std::size_t longest_text = 200;
    grd::Diagnostic made{
        grd::Severity::error, "conflict",
        fmt::format("{} conflict in {}, at {} {} on {}", built.table.title(),
                    grd::listed(rule_names(conflict, graph), "and", most_listed),
                    built.lr == nullptr ? "node" : "state", conflict.row,
                    grd::listed(lookahead_names(conflict, graph), "or", most_listed)),
        graph.locate(graph.nodes[conflict.node].where)};
    for (std::size_t i = 0; i < std::min(conflict.actions.size(), most_listed); ++i)
        made.notes.push_back({(i == 0 ? "either " : "or ") + conflict.actions[i]});
    if (conflict.input) {
        const std::string before =
            grd::clipped(grd::printable(survey.text_of(*conflict.input)), longest_text);
        const std::string next =
            grd::printable(text_with_lookahead({}, conflict.lookaheads[0], survey));
        made.notes.push_back(
            {fmt::format("a shortest input that reaches it: {}{}• {}", before,
                         before.empty() ? "" : " ", next.empty() ? "(the end)" : next)});
    }
    if (built.lr != nullptr && built.lr->automaton().parts.size() > 1)
        made.notes.push_back({fmt::format("the partition fails in the part{} for {}, on {}",
                                          conflict.parts.size() == 1 ? "" : "s",
                                          grd::listed(conflict.parts, "and", most_listed),
                                          grd::names_of(graph, conflict.lookaheads[0]))});
    return made;
}

}  // namespace

void write_table_summary(const BuiltTable& built, grd::Output& output) {
    output << fmt::format("{}: {}, {}\n", built.table.title(),
                          grd::counted(built.table.size(), built.lr == nullptr ? "row" : "state"),
                          built.conflicts.empty()
                              ? "no conflicts"
                              : grd::counted(built.conflicts.size(), "conflict"));
    if (built.lr == nullptr || built.lr->automaton().parts.empty()) return;
    TextRows rows;
    for (const auto [start, states] : built.lr->automaton().parts)
        rows.push_back(
            {{"  part " + built.lr->grammar().name_of(start)}, {grd::counted(states, "state")}});
    rows.push_back({{"  unions"}, {grd::counted(built.lr->automaton().union_states, "state")}});
    output << grd::tabulated(rows, 2);
}

void write_table_as_text(const BuiltTable& built, const grd::Limit& size, grd::Output& output) {
    if (built.lr != nullptr) {
        const grd::LrGrammar& grammar = built.lr->grammar();
        const std::size_t width = std::to_string(grammar.productions().size()).size();
        for (const grd::Dot production : grammar.productions())
            output << fmt::format("{:>{}}  {}\n", grammar.number_of(production), width,
                                  grammar.production_text(production));
        output << "\n";
    }
    const std::vector<std::string> columns = built.table.columns();
    if (const auto grid = columns.size() * built.table.size() > size.most / 10
                              ? std::nullopt
                              : as_grid(built.table, columns)) {
        output << *grid;
    } else {
        write_row_by_row(built, columns, output);
    }
}

void write_csv_row(const std::vector<std::string>& cells, grd::Output& output) {
    for (const std::string& cell : cells) {
        if (&cell != cells.data()) output << ",";
        const bool could_be_formula = cell.find_first_of("=+-@\t\r") == 0;
        if (!could_be_formula && cell.find_first_of(",;\"\r\n") == std::string::npos) {
            output << cell;
            continue;
        }
        std::string quoted = could_be_formula ? "\"'" : "\"";
        for (const char byte : cell) quoted.append(byte == '"' ? 2 : 1, byte);
        output << quoted << "\"";
    }
    output << "\n";
}

void write_table_as_csv(const grd::ParseTable& table, const grd::Limit& size, grd::Output& output) {
    const std::vector<std::string> columns = table.columns();
    size.check(columns.size() * table.size());
    write_csv_row(columns, output);
    for (std::size_t row = 0; row < table.size(); ++row)
        write_csv_row(dense_row(table, row, columns.size()), output);
}

void write_table_keys(const BuiltTable& built, const grd::Language& language, bool in_full,
                      grd::Output& output) {
    output << "\"method\":" << (built.lr == nullptr ? "\"ell1\"" : "\"lr\"")
           << ",\"k\":" << (built.lr == nullptr ? 1 : built.lr->automaton().k)
           << ",\"states\":" << built.table.size() << ",\"conflicts\":" << built.conflicts.size();
    if (built.lr != nullptr && !built.lr->automaton().parts.empty()) {
        Json parts = Json::array();
        for (const auto [start, states] : built.lr->automaton().parts)
            parts.push_back({{"rule", built.lr->grammar().name_of(start)}, {"states", states}});
        output << ",\"parts\":" << dump(parts)
               << ",\"union_states\":" << built.lr->automaton().union_states;
    }
    if (!in_full) return;
    output << ",\"conflict_list\":[";
    if (!built.conflicts.empty()) {
        const grd::TokenSurvey survey(built.graph, language.limits());
        for (const grd::TableConflict& conflict : built.conflicts)
            output << (&conflict == built.conflicts.data() ? "" : ",")
                   << dump(conflict_as_json(conflict, built.graph, survey));
    }
    Json productions = Json::array();
    for (const grd::Dot production :
         built.lr == nullptr ? std::vector<grd::Dot>{} : built.lr->grammar().productions())
        productions.push_back(built.lr->grammar().production_text(production));
    output << "],\"productions\":" << dump(productions)
           << ",\"columns\":" << dump(built.table.columns()) << ",\"rows\":[";
    for (std::size_t row = 0; row < built.table.size(); ++row)
        output << (row == 0 ? "" : ",") << dump(built.table.cells(row));
    output << "]";
}

grd::Diagnostics describe_conflicts(const BuiltTable& built, const grd::Language& language) {
    constexpr std::size_t most_shown = 5;
    if (built.conflicts.empty()) return {};
    const grd::GrammarGraph& graph = built.graph;
    const grd::TokenSurvey survey(graph, language.limits());
    grd::Diagnostics all;
    // A canonical table repeats one clash in many states.
    std::set<std::vector<std::string>> told;
    for (const grd::TableConflict& conflict : built.conflicts) {
        if (all.size() < most_shown && told.insert(conflict.actions).second)
            all.push_back(describe(conflict, built, graph, survey));
    }
    const auto note = [&](std::string message) {
        all.push_back({.severity = grd::Severity::note, .message = std::move(message)});
    };
    if (all.size() < built.conflicts.size())
        note(fmt::format("{} not shown; --format json lists them all",
                         grd::counted(built.conflicts.size() - all.size(), "conflict")));
    if (built.lr != nullptr && built.lr->automaton().parts.size() > 1)
        note("the grammar may still be LR(1): try other parts, or none");
    if (&graph != &language.graph())
        note("precedence and preference are ignored; --precedence applies them");
    return all;
}

std::vector<std::string> step_as_cells(const grd::TableStep& step, const grd::Source& source,
                                       const grd::Tokens& tokens, const grd::GrammarGraph& graph) {
    constexpr grd::Position most_tokens = 6;
    constexpr std::size_t longest_token = 12;
    std::vector<std::string> input;
    grd::Position at = step.position;
    for (; at < tokens.count() && input.size() < most_tokens; ++at) {
        const std::string_view text = source.text(tokens.spans[at]);
        input.push_back(text.empty() ? graph.token_names[tokens.kinds[at]]
                                     : grd::printable(grd::clipped(text, longest_token)));
    }
    input.emplace_back(at < tokens.count() || tokens.error ? "..." : "$");
    return {(step.depth > step.stack.size() ? "... " : "") + grd::joined(step.stack, " "),
            grd::joined(input, " "), step.action};
}

}  // namespace grdp
