// The scanner of a parser in C: coded directly where the C++ one is, and otherwise the lexicon's
// tables.
#include <fmt/core.h>

#include <array>

#include "compile/scan/scanner.hpp"
#include "runtime/scan/open_token.hpp"
#include "tools/generate/attributes.hpp"
#include "tools/generate/c/c_parts.hpp"
#include "tools/generate/parts.hpp"
#include "tools/generate/scanner_writer.hpp"

namespace grd {
namespace {

// The form, and the texts of the opener, the closer and the escape.
std::array<std::size_t, 4> delimiter_numbers(CUnit& unit, const Terminal& terminal) {
    if (!terminal.delimiters) return {};
    unit.enable("DELIMITERS");
    const ContentMarks marks = content_marks(unit.graph, terminal, *terminal.delimiters);
    return {index_of(terminal.delimiters->form), unit.text(marks.opener), unit.text(marks.closer),
            unit.text(marks.escape)};
}

void add_character_classes(CUnit& unit, const CharacterClasses& classes, bool with_ascii) {
    if (with_ascii) unit.add_numbers("grd_ascii_classes", classes.ascii);
    unit.add_numbers("grd_wide_starts", classes.wide_starts);
    unit.add_numbers("grd_wide_classes", classes.wide);
}

class CScannerWriter final : public ScannerWriter {
public:
    CScannerWriter(CUnit& unit, const Limits& limits, Code& output)
        : ScannerWriter(unit.graph, unit.names, limits, output), unit_(unit) {}

    void write() {
        code().open("static unsigned grd_scan(grd_parser* in)");
        code().line("const grd_byte* const limit = in->limit;");
        code().line("const grd_byte *p = in->end, *after = NULL;");
        code().line(
            "const grd_byte* match_end = NULL; /* of the longest match so far, if it may be needed "
            "*/");
        code().line("int match, c = 0;");
        code().line("(void)after;");
        code().line("(void)c;");
        write_automaton();
        code().close();
        unit_.add_bits("grd_runs", 256, runs_);
        add_character_classes(unit_, classes(), false);
        unit_.enable("DEAD_ENDS", asks_for_dead_ends());
    }

private:
    [[nodiscard]] std::string variable(std::string_view name) const override {
        return fmt::format("in->{}", name);
    }
    [[nodiscard]] std::string call(std::string_view function,
                                   const std::string& arguments) const override {
        return fmt::format("grd_{}(in, {})", function, arguments);
    }
    [[nodiscard]] std::string constant(const std::string& name) const override {
        return "grd_" + name;
    }
    [[nodiscard]] std::string string_of(const std::string& text) override {
        return fmt::format("grd_text({})", unit_.text(text));
    }
    [[nodiscard]] std::string end_of_text() const override { return "limit"; }
    [[nodiscard]] std::string next_byte() const override { return "p == limit ? -1 : *p"; }
    [[nodiscard]] std::string wide_class() const override { return "grd_wide_class(in, &after)"; }

    [[nodiscard]] std::size_t run_of(const Bytes& bytes) {
        const auto [entry, is_new] = run_numbers_.try_emplace(bytes, runs_.size());
        if (is_new) runs_.emplace_back(bytes.begin(), bytes.end());
        return entry->second;
    }
    [[nodiscard]] std::string past_run(const Bytes& bytes, const Bytes& /*others*/) override {
        return fmt::format("grd_skip(p, limit, {})", run_of(bytes));
    }
    [[nodiscard]] std::string past_blanks(const Bytes& bytes) override {
        return past_run(bytes, {});
    }
    [[nodiscard]] std::string test_for(const Bytes& bytes,
                                       const std::set<int>& /*taken*/) override {
        return fmt::format("grd_within(c, {})", run_of(bytes));
    }

    void write_delimited(const Terminal& terminal, const Delimiters& /*delimiters*/) override {
        const auto [form, opener, closer, escape] = delimiter_numbers(unit_, terminal);
        code().line(fmt::format("after = grd_end_of_delimited(in, {}, {}, {}, {}, p);", form,
                                opener, closer, escape));
        code().line("if (!after) " + found("tok_none", "p"));
        code().line("p = after;");
    }

    CUnit& unit_;
    std::map<Bytes, std::size_t> run_numbers_;
    std::vector<CUnit::Numbers> runs_;
};

class CLexiconWriter {
public:
    CLexiconWriter(CUnit& unit, const Limits& limits)
        : unit_(unit), graph_(unit.graph), lexicon_(build_lexicon(graph_, limits)) {
        for (const Lexicon::Mode& mode : lexicon_.modes)
            unit_.enable("NESTED", !mode.nested.empty());
        for (const char* feature : {"LEXICON", "TOKEN_LIST", "DEAD_ENDS"}) unit_.enable(feature);
    }

    void write() {
        add_automaton();
        add_rules();
        add_modes();
        if (unit_.has("NESTED")) add_nested_patterns();
        if (graph_.layout) add_layout();
        if (!lexicon_.spacing.matters()) return;
        unit_.enable("GAPS");
        unit_.define("GRD_ADJACENT", lexicon_.spacing.adjacent);
        unit_.define("GRD_AFTER_LINE_BREAK", lexicon_.spacing.after_line_break);
    }

private:
    static std::size_t class_of(std::uint32_t cell) { return cell - Lexicon::first_class_cell; }
    static std::size_t from_one(std::uint32_t rule) {
        return rule == Lexicon::no_rule ? 0 : rule + 1;
    }

    void add_automaton() {
        CUnit::Numbers open;
        for (const std::uint32_t rule : open_rules(lexicon_)) open.push_back(from_one(rule));
        width_ = lexicon_.table.size() / open.size();
        CUnit::Numbers moves;
        CUnit::Numbers accepted;
        for (std::size_t row = 0; row < lexicon_.table.size(); row += width_) {
            accepted.push_back(from_one(lexicon_.table[row + Lexicon::rule_cell]));
            for (std::size_t cell = Lexicon::first_class_cell; cell < width_; ++cell)
                moves.push_back(lexicon_.table[row + cell] / width_);
        }
        unit_.define("GRD_CLASSES", width_ - Lexicon::first_class_cell);
        unit_.define("GRD_END_CLASS", lexicon_.end_cell == 0 ? 0 : class_of(lexicon_.end_cell));
        unit_.add_numbers("grd_moves", moves);
        unit_.add_numbers("grd_accepted", accepted);
        unit_.add_numbers("grd_open_rules", open);
        const auto add_classes = [&](const std::string& name, const auto& cells) {
            CUnit::Numbers classes;
            for (const std::uint32_t cell : cells) classes.push_back(class_of(cell));
            unit_.add_numbers(name, classes);
        };
        add_classes("grd_ascii_classes", std::span(lexicon_.byte_cells).first(0x80));
        add_classes("grd_wide_classes", lexicon_.wide_cells);
        unit_.add_numbers("grd_wide_starts",
                          {lexicon_.wide_starts.begin(), lexicon_.wide_starts.end()});
    }

    void add_rules() {
        const std::vector<std::string> nouns = scan_rule_nouns(graph_);
        std::vector<CUnit::Row> rows{CUnit::Row(8, "0")};
        CUnit::Numbers changes;
        for (const ScanMode& mode : graph_.modes) {
            for (const ScanRule& rule : mode.rules) {
                const std::uint32_t yields = lexicon_.rules[rows.size() - 1].yields;
                const std::size_t special =
                    graph_.token_names.size() + (yields == Lexicon::more ? 2 : 1);
                CUnit::Row row{unit_.number(yields < Lexicon::skipped ? yields : special),
                               unit_.number(unit_.text(nouns[rows.size() - 1])),
                               unit_.number(changes.size())};
                for (const ModeChange change : rule.changes)
                    changes.insert(changes.end(), {index_of(change.kind), change.mode});
                row.push_back(unit_.number(changes.size()));
                for (const std::size_t each :
                     delimiter_numbers(unit_, graph_.terminals[rule.terminal]))
                    row.push_back(unit_.number(each));
                rows.push_back(std::move(row));
            }
        }
        unit_.add_rows("grd_scan_rule grd_scan_rules[]", rows);
        unit_.add_numbers("grd_mode_changes", changes);
    }

    [[nodiscard]] TokenSet tokens_of_mode(std::size_t mode) const {
        TokenSet tokens(graph_);
        if (mode >= graph_.modes.size()) return tokens;
        for (const ScanRule& rule : graph_.modes[mode].rules) {
            if (rule.emits) tokens.insert(graph_.terminals[*rule.emits].own_token);
        }
        return tokens;
    }

    // Each mode has a row of `grd_leads`, with a bit for each of these.
    static void add_leads(const Lexicon::Mode& mode, std::vector<CUnit::Numbers>& leads) {
        std::array<CUnit::Numbers, 8> bytes;
        for (std::size_t byte = 0; byte < mode.leads.size(); ++byte) {
            // The lexicon keeps its last byte for a sentinel, which is a character with BYTES.
            const std::size_t like = std::min<std::size_t>(byte, 0xFE);
            if (mode.leads[like] == Lexicon::Lead::nested) bytes[0].push_back(byte);
            if (mode.nested_seconds[like]) bytes[1].push_back(byte);
            if (mode.leads[like] == Lexicon::Lead::blank) bytes[2].push_back(byte);
            if (mode.soft_leads[like]) bytes[3].push_back(byte);
        }
        leads.insert(leads.end(), bytes.begin(), bytes.end());
    }

    void add_modes() {
        std::vector<CUnit::Row> rows;
        CUnit::Numbers nested;
        CUnit::Numbers soft;
        std::vector<CUnit::Numbers> leads;
        for (const Lexicon::Mode& mode : lexicon_.modes) {
            CUnit::Row row{unit_.number(mode.start / width_),
                           unit_.number(unit_.set(tokens_of_mode(rows.size()))),
                           unit_.number(nested.size())};
            for (const auto [rule, start] : mode.nested)
                nested.insert(nested.end(), {from_one(rule), start});
            row.insert(row.end(), {unit_.number(nested.size()), unit_.number(soft.size())});
            for (const Lexicon::SoftRule& rule : mode.soft)
                soft.insert(soft.end(),
                            {from_one(rule.rule), rule.own_mode, rule.wins_ties ? 1U : 0U});
            row.push_back(unit_.number(soft.size()));
            rows.push_back(std::move(row));
            add_leads(mode, leads);
        }
        unit_.add_rows("grd_mode grd_modes[]", rows);
        unit_.add_bits("grd_leads", 256, leads);
        if (unit_.has("NESTED")) unit_.add_numbers("grd_nested_rules", nested);
        if (unit_.has("SOFT_TOKENS")) unit_.add_numbers("grd_soft_rules", soft);
    }

    void add_nested_patterns() {
        std::vector<CUnit::Row> rows;
        CUnit::Numbers lists;
        for (const NestedState& state : lexicon_.nested_states) {
            CUnit::Row row{unit_.number(index_of(state.kind)), unit_.number(state.group),
                           unit_.number(lists.size())};
            lists.insert(lists.end(), state.next.begin(), state.next.end());
            row.push_back(unit_.number(lists.size()));
            for (const std::uint32_t cell : state.cells) lists.push_back(class_of(cell));
            row.push_back(unit_.number(lists.size()));
            rows.push_back(std::move(row));
        }
        unit_.add_rows("grd_pattern_state grd_pattern_states[]", rows);
        unit_.add_numbers("grd_pattern_lists", lists);
    }

    void add_layout() {
        constexpr std::size_t opens_block = 4;
        const Layout& layout = lexicon_.layout;
        unit_.enable("LAYOUT");
        CUnit::Numbers roles(graph_.token_names.size() + 2);
        for (const TokenId token : graph_.token_names.ids())
            roles[index_of(token)] = index_of(layout.roles[index_of(token)]) +
                                     (layout.opens_block(token) ? opens_block : 0);
        unit_.add_numbers("grd_roles", roles);
        unit_.define("GRD_NEWLINE", index_of(layout.newline));
        unit_.define("GRD_INDENT", index_of(layout.indent));
        unit_.define("GRD_DEDENT", index_of(layout.dedent));
    }

    CUnit& unit_;
    const GrammarGraph& graph_;
    const Lexicon lexicon_;
    std::size_t width_ = 1;  // of a row of its table
};

}  // namespace

Code c_scanner(CUnit& unit, const Limits& limits) {
    Code code = CUnit::new_code();
    if (unit.graph.scannerless) {
        unit.enable("CHARACTERS");
        add_character_classes(unit, CharacterClasses(unit.graph), true);
    } else if (needs_table_scanner(unit.graph)) {
        CLexiconWriter(unit, limits).write();
    } else {
        CScannerWriter(unit, limits, code).write();
    }
    return code;
}

}  // namespace grd
