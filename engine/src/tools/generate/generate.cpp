#include "tools/generate/generate.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "compile/scan/scanner.hpp"
#include "tools/generate/parts.hpp"
#include "tools/generate/production/production_code.hpp"
#include "tools/generate/semantics.hpp"

namespace grd {
namespace {

class Generator {
public:
    Generator(const Analysis& analysis, const GenerateOptions& options, const Limits& limits)
        : graph_(analysis.graph),
          options_(options),
          limits_(limits),
          plan_(analysis, options.with_actions),
          production_(choose_production(plan_, options.mode, limits)),
          machine_(production_.plan ? Machine::functions
                                    : choose_machine(plan_, options.mode, limits)),
          can_be_ambiguous_(production_.plan ? production_.plan->can_be_ambiguous
                                             : machine_ == Machine::general ||
                                                   (machine_ == Machine::backtracking &&
                                                    !is_proved_unambiguous(graph_, limits))),
          names_(analysis, options.name, options.with_recovery),
          semantics_(plan_, names_) {}

    GeneratedParser generate() {
        if (options_.with_tokens && graph_.scannerless)
            throw Failure("needs-scanner", "--tokens needs a scanner, and this grammar has none");
        Diagnostics faults;
        semantics_.check(faults);
        if (!faults.empty()) throw Failure(std::move(faults));
        return {machine_, header().text(options_.name + ".hpp"),
                source().text(options_.name + ".cpp"), fallback()};
    }

private:
    [[nodiscard]] std::string fallback() const {
        if (production_.obstacle.empty()) return "";
        return "this parser carries the interpreter although the grammar selects production mode, "
               "because " +
               production_.obstacle;
    }

    [[nodiscard]] Code banner() const {
        Code code;
        code.comment(
            fmt::format("{} {}. Change that file, not this one.", banner_opening,
                        std::filesystem::path(graph_.files[FileId{}]->name()).filename().string()));
        return code;
    }

    static void write_includes(const Code& body, Code& code) {
        for (const std::string& header : body.includes())
            code.line(fmt::format("#include <{}>", header));
        code.line();
    }

    void write_parser_class(Code& code) const {
        code.comment(fmt::format(
            "{}. A parser can be used again and again, by one thread at a time.",
            graph_.has_directive("BYTES") ? "Each byte of the input is a character"
                                          : "Input is UTF-8, with or without a byte-order mark"));
        code.open("class Parser");
        code.label("public:");
        code.line("explicit Parser(const Options& options = {});");
        code.line("Parser(Parser&&) noexcept;");
        code.line("Parser& operator=(Parser&&) noexcept;");
        code.line("~Parser();");
        code.line();
        code.line("Result<Nothing> recognise(std::string_view input);");
        code.comment("The preferred tree.");
        code.line("Result<Tree> parse(std::string_view input);");
        if (options_.with_tokens) {
            code.comment(
                "Its two halves, so that a filter can stand between them. `scan` gives the tokens "
                "before an error too. Those that are parsed must be in order, and lie within the "
                "input.");
            code.line("Result<std::vector<TokenSpan>> scan(std::string_view input);");
            code.line(
                "Result<Tree> parse_tokens(std::string_view input, std::vector<TokenSpan> "
                "tokens);");
        }
        if (options_.with_recovery) {
            code.comment(
                "Goes on after errors. In the tree, a missing token is a node of the kind `error`, "
                "and text that was passed over is its `skipped` child.");
            code.line("Recovery recover(std::string_view input);");
        }
        if (plan_.has_actions) {
            code.comment(
                "Runs the actions of the preferred derivation, and none if there is a syntax "
                "error. What an action throws is passed on.");
            code.line(semantics_.signature_of_run("") + ";");
        }
        code.line();
        code.label("private:");
        code.line("struct State;");
        code.line("std::unique_ptr<State> state_;");
        code.close(";");
    }

    [[nodiscard]] Code header() const {
        Code body;
        for (const char* name : {"atomic", "cstddef", "cstdint", "iterator", "memory", "optional",
                                 "string", "string_view", "type_traits", "vector"})
            body.include(name);
        semantics_.write_public_declarations(body);
        body.line();
        body.line(fmt::format("namespace {} {{", names_.space));
        body.line();
        names_.write_kinds(body);
        body.embed("tools/generate/runtime/interface.inc");
        write_parser_class(body);
        body.embed("tools/generate/runtime/view.inc");
        write_views(plan_, names_, body);
        body.line();
        body.line(fmt::format("}}  // namespace {}", names_.space));

        Code code = banner();
        code.line("#pragma once");
        code.line();
        write_includes(body, code);
        code.append(body);
        return code;
    }

    // It is a template on its reader, so it can stand first in the file, before all that it uses.
    Code descent() {
        Code code;
        code.comment(
            "The grammar: a function for each rule. `in_` is a Reader, which is defined below.");
        code.line("template <class Reader>");
        code.open("struct Descent");
        code.line("Reader in_;");
        code.line();
        code.open("void parse()");
        if (plan_.analysis.phrases[phrase_of(graph_.start)].reachable) {
            code.line(fmt::format("parse_{}();", names_.stem(graph_.start)));
            code.line("in_.expect_end();");
        } else {
            code.line(fmt::format("in_.fail({});  // the grammar has no sentence",
                                  names_.tokens(TokenSet(graph_))));
        }
        code.close();
        write_rule_functions(plan_, names_, Functions::parse, code);
        code.close(";");

        return code;
    }

    // The scanner, and what tells of errors and skipped text.
    void write_scanning(Code& code) const {
        code.embed("support/buffer.hpp");
        code.embed("tools/generate/runtime/input.inc");
        const bool has_table_scanner = options_.with_tokens || needs_table_scanner(graph_);
        if (has_table_scanner || options_.with_recovery)
            write_lexicon(plan_.analysis, limits_, code);
        const bool plans = machine_ != Machine::predictive;
        if (has_table_scanner || plans) {
            code.embed("runtime/scan/tokens.hpp");
            code.embed("tools/generate/runtime/token_list.inc");
        }
        if (has_table_scanner) {
            code.embed("tools/generate/runtime/table_scanner.inc");
        } else {
            write_scanner(graph_, names_, limits_, code);
            if (plans) code.embed("tools/generate/runtime/scan_all.inc");
        }
        code.embed("support/line_counter.hpp");
        code.embed("support/skipped_text.hpp");
        code.embed("tools/generate/runtime/indexes.inc");
        code.embed(has_table_scanner ? "tools/generate/runtime/skipped_in_tables.inc"
                                     : "tools/generate/runtime/skipped_in_code.inc");
        code.embed("tools/generate/runtime/errors.inc");
        code.embed("tools/generate/runtime/excerpt.inc");
        if (has_table_scanner) {
            std::vector<std::string> nouns = scan_rule_nouns(graph_);
            for (std::string& noun : nouns) noun = cpp_string(noun);
            nouns.emplace_back("nullptr");  // an array cannot be empty
            code.embed("runtime/scan/open_token.hpp");
            code.table("constexpr const char* scan_rule_nouns[] =", nouns);
        }
        code.embed(has_table_scanner ? "tools/generate/runtime/open_in_tables.inc"
                                     : "tools/generate/runtime/open_in_code.inc");
    }

    // The namespace `detail` after its rules and its tables. `planner` is that of plain functions.
    Code machinery(const Code& planner) {
        Code code;
        write_scanning(code);
        code.embed("tools/generate/runtime/nodes.inc");
        const bool is_plain = machine_ == Machine::functions;
        const bool is_proved =
            options_.mode != Mode::prototype && plan_.analysis.selects_production();
        const bool has_tables = (can_be_ambiguous_ && !is_plain) || options_.with_recovery;
        write_tree_finisher(graph_, names_, has_tables, code);
        if (has_tables) write_table_parser(plan_, names_, is_proved, code);
        write_descriptions(plan_.analysis, is_plain && !has_tables, code);
        if (options_.with_tokens) write_plain_token_kinds(graph_, names_, code);
        if (can_be_ambiguous_ && !is_plain) code.embed("runtime/tree/readings.hpp");
        if (machine_ == Machine::predictive) code.embed("tools/generate/runtime/predictive.inc");
        if (machine_ == Machine::backtracking) write_backtracker(plan_, code);
        if (machine_ == Machine::general) write_general_planner(plan_, is_proved, code);
        if (is_plain) code.embed("support/slice.hpp");
        code.append(planner);

        if (!is_plain || plan_.has_actions) {
            code.embed("tools/generate/runtime/node_writer.inc");
            code.embed("tools/generate/runtime/reader.inc");
        }
        code.embed("tools/generate/runtime/attempt.inc");
        code.embed(is_plain ? "tools/generate/runtime/production_driver.inc"
                            : "tools/generate/runtime/driver.inc");
        if (options_.with_recovery) {
            write_rescanner(code);
            code.embed("runtime/recover/repaired_tree.hpp");
            code.embed("tools/generate/runtime/recovery.inc");
        }
        if (plan_.has_actions) {
            code.embed("tools/generate/runtime/values.inc");
            for (const char* name : {"cerrno", "limits", "locale", "sstream", "type_traits"})
                code.include(name);
        }
        return code;
    }

    void write_program(Code& code) const {
        for (const char* name : {"cerrno", "cstring", "exception", "new", "type_traits"})
            code.include(name);
        code.line();
        code.line(fmt::format("namespace {}::program {{", names_.space));
        code.line();
        code.line(fmt::format("constexpr bool has_actions = {};", plan_.has_actions));
        code.line();
        code.open(
            "inline std::optional<Error> run_if_it_has_actions([[maybe_unused]] Parser& parser, "
            "[[maybe_unused]] std::string_view input)");
        semantics_.write_run_for_program(code);
        code.close();
        code.line();
        code.line(fmt::format("constexpr bool can_recover = {};", options_.with_recovery));
        code.open(
            "inline Recovery recover([[maybe_unused]] Parser& parser, [[maybe_unused]] "
            "std::string_view input)");
        code.line(options_.with_recovery ? "return parser.recover(input);" : "return {};");
        code.close();
        code.embed("support/json_string.hpp");
        code.embed("tools/generate/runtime/program.inc");
        code.line(fmt::format("}}  // namespace {}::program", names_.space));
        code.line();
        code.open("int main(int argc, char** argv)");
        code.line(fmt::format("return {}::program::run_program(argc, argv);", names_.space));
        code.close();
    }

    // Only the functions of `Descent` and those with the actions name phrases.
    void write_enumerations(Code& code) const {
        if (!production_.plan || plan_.has_actions) {
            names_.write_enumerations(code);
            return;
        }
        std::vector<std::string> tokens;
        for (const TokenId token : graph_.token_names.ids()) tokens.push_back(names_.token(token));
        tokens.emplace_back("tok_none");
        code.table("enum Token : std::uint16_t", tokens);
        code.line("enum class Set : std::uint32_t {};");
    }

    Code source() {
        const ProductionCode rules = production_.plan
                                         ? write_production(*production_.plan, plan_, names_)
                                         : ProductionCode{descent(), {}};
        const Code detail = machinery(rules.planner);
        Code last;
        semantics_.write_private_declarations(last);
        semantics_.write_actions(last);
        if (options_.with_main) write_program(last);

        Code body;
        for (const char* name : {"algorithm", "cstdio", "cstdlib", "iterator", "stdexcept",
                                 "unordered_set", "utility"})
            body.include(name);
        body.line(fmt::format("namespace {} {{", names_.space));
        body.line("namespace detail {");
        body.line();
        write_enumerations(body);
        body.append(rules.functions);
        body.line();
        body.comment(
            "The rest of this file is tables, the scanner, and code that every parser of this kind "
            "has.");
        body.line();
        names_.write_tables(body);
        body.append(detail);
        body.line("}  // namespace detail");
        body.line();
        body.open("struct Parser::State");
        body.line("Options options;");
        body.line("detail::Planner planner;");
        if (options_.with_recovery)
            body.line(
                "detail::LazyParser recovery_parser{detail::tree_network, "
                "detail::grd::Decisions::kept};");
        body.close(";");
        body.embed("tools/generate/runtime/parser.inc");
        body.embed("tools/generate/runtime/tree_methods.inc");
        const char* const readings = production_.plan
                                         ? "tools/generate/runtime/production_readings.inc"
                                         : "tools/generate/runtime/readings.inc";
        body.embed(can_be_ambiguous_ ? readings : "tools/generate/runtime/one_reading.inc");
        if (options_.with_recovery) body.embed("tools/generate/runtime/parser_recover.inc");
        if (options_.with_tokens) body.embed("tools/generate/runtime/parser_tokens.inc");
        body.line(fmt::format("}}  // namespace {}", names_.space));
        body.line();
        body.append(last);

        Code code = banner();
        code.comment(fmt::format("{} The rules are the functions {}.", describe(machine_),
                                 production_.plan ? "`match_`" : "of `Descent`"));
        if (!production_.obstacle.empty()) code.comment("Note that " + fallback() + ".");
        code.line(fmt::format("#include \"{}.hpp\"", options_.name));
        code.line();
        write_includes(body, code);
        for (const char* line : {"#if defined(__SSE2__)", "#include <emmintrin.h>", "#endif"})
            code.line(line);
        for (const char* line : {"#if defined(__linux__)", "#include <sys/mman.h>",
                                 "#include <sys/stat.h>", "#endif"}) {
            if (options_.with_main) code.line(line);
        }
        code.line();
        code.append(body);
        return code;
    }

    const GrammarGraph& graph_;
    const GenerateOptions& options_;
    const Limits& limits_;
    CodegenPlan plan_;
    ProductionChoice production_;
    Machine machine_;
    bool can_be_ambiguous_;
    Names names_;
    Semantics semantics_;
};

}  // namespace

std::string_view describe(Machine machine) {
    if (machine == Machine::predictive) return "The next token makes every choice.";
    if (machine == Machine::functions)
        return "Choices that the next token leaves open are settled by backing up in plain code.";
    return machine == Machine::backtracking
               ? "Choices that the next token leaves open are settled by backing up."
               : "Choices that the next token leaves open are settled with position sets.";
}

GeneratedParser generate(const Analysis& analysis, const GenerateOptions& options,
                         const Limits& limits) {
    return Generator(analysis, options, limits).generate();
}

}  // namespace grd
