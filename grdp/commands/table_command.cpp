#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include "api/errors/syntax_error.hpp"
#include "commands/inputs.hpp"
#include "diagrams/lr_picture.hpp"
#include "output/json.hpp"
#include "output/table_output.hpp"
#include "text/wording.hpp"
#include "tools/table/ell_table.hpp"
#include "tools/table/partition.hpp"

namespace grdp {
namespace {

// Writes the steps of a run as they come.
class StepWriter {
public:
    StepWriter(Session& session, const Input& input, const grd::Tokens& tokens)
        : session_(session), input_(input), tokens_(tokens) {
        if (session.format() != "json") add({"step", "stack", "input", "action"});
    }

    void write(const grd::TableStep& step) {
        if (session_.format() == "json") {
            session_.output() << (count_++ == 0 ? "" : ",")
                              << dump({{"stack", step.stack},
                                       {"depth", step.depth},
                                       {"position", step.position},
                                       {"action", step.action}});
            return;
        }
        std::vector<std::string> cells =
            step_as_cells(step, *input_.source, tokens_, session_.language().graph());
        cells.insert(cells.begin(), std::to_string(++count_));
        add(cells);
    }

    void flush() { session_.output() << grd::tabulated(std::exchange(rows_, {}), 2); }

private:
    // Text is aligned a page at a time.
    void add(const std::vector<std::string>& cells) {
        constexpr std::size_t page = 1000;
        if (session_.format() == "csv") {
            write_csv_row(cells, session_.output());
            return;
        }
        rows_.emplace_back();
        for (const std::string& cell : cells) rows_.back().push_back({cell});
        if (rows_.size() == page) flush();
    }

    Session& session_;
    const Input& input_;
    const grd::Tokens& tokens_;
    std::vector<std::vector<std::vector<std::string>>> rows_;
    std::size_t count_ = 0;
};

class TableCommand final : public Command {
public:
    Description describe() override {
        constexpr std::size_t longest_lookahead = 1000;
        return {
            "table",
            "Print an ELL(1) or LR(k) parse table, or run it on an input step by step",
            "  grdp table sum.bnf --method ell1\n"
            "  grdp table sum.bnf --method ell1 -e 'smd + smd'\n"
            "  grdp table language.bnf -k 2 -o table.csv\n"
            "  grdp table language.bnf --partition auto --quiet\n"
            "  grdp table expr.bnf --precedence -o automaton.svg",
            {"text", "csv", "json", "dot", "vcg", "svg"},
            true,
            {{"--method", &method_, "Heckmann's table, or Knuth's (the default)", {"ell1", "lr"}},
             {"-k", &k_, "Tokens of look-ahead for LR (default: 1)", {}, 0, longest_lookahead},
             {"--partition", &partition_,
              "Use Korenjak's method, with parts at these rules (A,B) or 'auto'"},
             {"--precedence", &applies_precedence_, "Apply precedence, preference and LONGEST"},
             {"-q,--quiet", &quiet_,
              "Leave out the steps of a run, or else the rows of the table"}}};
    }

    Exit run(Session& session) override {
        const bool has_inputs =
            !session.options().files.empty() || !session.options().texts.empty();
        check_options(session, has_inputs);
        const grd::Language& language = session.load_grammar_and_warn();
        const grd::Analysis& analysis =
            applies_precedence_ ? language.analysis() : language.written_analysis();
        std::optional<grd::LrGrammar> grammar;
        std::unique_ptr<grd::LrTable> lr;
        std::optional<grd::EllTable> ell;
        if (method_ == "lr") lr = build_lr(session, grammar.emplace(analysis));
        const grd::ParseTable& table = lr ? static_cast<const grd::ParseTable&>(*lr)
                                          : ell.emplace(analysis, language.limits());
        session.log().phase("built a table of " + grd::counted(table.size(), "row"));
        const BuiltTable built{analysis.graph, table, lr.get(), table.conflicts()};

        Exit exit = built.conflicts.empty() ? Exit::yes : Exit::no;
        if (has_inputs) {
            exit = std::max(exit, for_each_input(session, [&](Session& own, const Input& input) {
                                return run_on(own, input, built);
                            }));
        } else {
            print(session, built);
        }
        session.output().flush();
        for (const grd::Diagnostic& conflict : describe_conflicts(built, language))
            session.terminal().show_apart(conflict);
        return exit;
    }

private:
    void check_options(const Session& session, bool has_inputs) const {
        if ((method_ == "ell1" || !partition_.empty()) && k_.value_or(1) != 1)
            throw grd::Failure(
                "usage",
                "-k is for the canonical LR table; check -k N tests the strong ELL(k) condition");
        if (method_ == "ell1" && !partition_.empty())
            throw grd::Failure("usage", "--partition is for --method lr");
        if (session.wants_picture() && (method_ == "ell1" || has_inputs))
            throw grd::Failure("usage",
                               "only an LR automaton is drawn, and without an input; draw --view "
                               "graph shows the nodes of an ELL(1) table");
    }

    [[nodiscard]] std::unique_ptr<grd::LrTable> build_lr(Session& session,
                                                         const grd::LrGrammar& grammar) const {
        const grd::Limits& limits = session.language().limits();
        if (partition_ == "auto")
            return grd::partition_automatically(
                grammar, limits, [&](const std::string& attempt) { session.log().phase(attempt); });
        auto automaton = partition_.empty()
                             ? grd::canonical_lr(grammar, k_.value_or(1), limits)
                             : grd::partitioned_lr(grammar, parts_named(grammar), limits);
        return std::make_unique<grd::LrTable>(grammar, std::move(automaton), limits);
    }

    // The start rule always has a part, so naming it changes nothing.
    [[nodiscard]] std::vector<grd::SymbolId> parts_named(const grd::LrGrammar& grammar) const {
        std::vector<grd::SymbolId> starts;
        for (std::size_t begin = 0; begin <= partition_.size();) {
            const std::size_t end = std::min(partition_.find(',', begin), partition_.size());
            std::string name = partition_.substr(begin, end - begin);
            name.erase(0, name.find_first_not_of(' '));
            name.erase(name.find_last_not_of(' ') + 1);
            const grd::SymbolId start =
                grd::FlatGrammar::symbol_of(grd::phrase_of(grd::rule_named(grammar.graph, name)));
            if (start != grammar.flat.start() && std::ranges::find(starts, start) == starts.end()) {
                if (!grammar.flat[start].reachable)
                    throw grd::Failure(
                        "usage", fmt::format("no sentence uses {}, so it cannot be a part", name));
                starts.push_back(start);
            }
            begin = end + 1;
        }
        return starts;
    }

    void print(Session& session, const BuiltTable& built) const {
        grd::Output& output = session.output();
        const grd::Limit& size = session.language().limits().table_size;
        if (session.wants_picture()) {
            session.write(grd::picture_of(*built.lr));
        } else if (session.format() == "csv") {
            write_table_as_csv(built.table, size, output);
        } else if (session.format() == "json") {
            write_table_keys(built, session.language(), !quiet_, output << "{");
            output << "}\n";
        } else {
            write_table_summary(built, output);
            if (!quiet_) write_table_as_text(built, size, output << "\n");
        }
    }

    Exit run_on(Session& session, const Input& input, const BuiltTable& built) const {
        const grd::Tokens tokens =
            session.language().scan(*input.source, grd::Keep::kinds_and_spans, input.meter);
        const bool as_json = session.format() == "json";
        grd::Output& output = session.output();
        // A first run without the steps keeps a limit from cutting the output short.
        const grd::TableRun run = built.table.run(tokens, {});
        const bool is_accepted = run.end == grd::TableRun::End::accepted;
        const std::optional<grd::SyntaxError> error =
            error_of(run, input, tokens, built, session.language().scanner());
        if (as_json) {
            write_table_keys(built, session.language(), false,
                             session.begin_json(input.name) << ",");
            output << ",\"accepted\":" << (is_accepted ? "true" : "false")
                   << ",\"steps\":" << run.steps << ",\"errors\":" << errors_as_json(error);
        } else if (input.is_one_of_several && session.format() == "text" && !quiet_) {
            output << grd::printable(input.name) << ":\n";
        }
        if (!quiet_) {
            if (as_json) output << ",\"step_list\":[";
            StepWriter steps(session, input, tokens);
            static_cast<void>(
                built.table.run(tokens, [&](const grd::TableStep& step) { steps.write(step); }));
            steps.flush();
            if (as_json) output << "]";
        }
        (output << (as_json ? "}\n" : "")).flush();
        if (error) session.terminal().show(error->diagnostic);
        return is_accepted ? Exit::yes : Exit::no;
    }

    static std::optional<grd::SyntaxError> error_of(const grd::TableRun& run, const Input& input,
                                                    const grd::Tokens& tokens,
                                                    const BuiltTable& built,
                                                    const grd::Scanner& scanner) {
        if (run.end == grd::TableRun::End::accepted) return std::nullopt;
        grd::Rejection rejection{run.position, grd::TokenSet(built.graph)};
        for (const grd::TokenId token : run.expected) rejection.expected.insert(token);
        grd::SyntaxError error =
            grd::describe_rejection(built.graph, *input.source, tokens, rejection, scanner);
        if (run.end == grd::TableRun::End::at_conflict)
            error.diagnostic.message =
                fmt::format("the run stops at a conflict in row {}; grdp parse can go on", run.row);
        return error;
    }

    std::string method_ = "lr";
    std::optional<std::size_t> k_;
    std::string partition_;
    bool applies_precedence_ = false;
    bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> make_table_command() {
    return std::make_unique<TableCommand>();
}

}  // namespace grdp
