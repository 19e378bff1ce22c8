#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "tools/generate/c/c_parts.hpp"
#include "tools/generate/cpp_words.hpp"

namespace grd {
namespace {

struct AuthorsCode {
    explicit AuthorsCode(const GrammarGraph& graph) {
        for (const Rule& rule : graph.rules) {
            types += " " + rule.result_type;
            for (const Parameter& parameter : rule.parameters) types += " " + parameter.type;
        }
        for (const Directive& directive : graph.directives) {
            if (directive.name == "GLOBAL" || directive.name.ends_with("_PARSE"))
                statements += "\n" + directive.arguments[0];
        }
        for (const Node& node : graph.nodes) statements += "\n" + code_of(graph, node);
    }

    std::string types;
    std::string statements;
};

// Whether the word stands in a cast, or before the name of a variable.
bool is_used_as_type(const std::string& word, const std::string& code) {
    std::string marked = with_words_replaced(
        code, [&](const std::string& each) { return each == word ? "\1" : "\2"; });
    std::erase_if(marked, [](char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; });
    return marked.find("\1\2") != std::string::npos || marked.find("(\1)\2") != std::string::npos ||
           marked.find("(\1)(") != std::string::npos;
}

// Whether some `typedef ... NAME;` declares it.
bool is_declared_as_type(const std::string& word, const std::string& code) {
    const std::string marked = with_words_replaced(code, [&](const std::string& each) {
        if (each == "typedef") return "\1";
        return each == word ? "\2" : "x";
    });
    std::size_t depth = 0;
    bool is_in_typedef = false;
    for (std::size_t i = 0; i < marked.size(); ++i) {
        if (marked[i] == '{') ++depth;
        if (marked[i] == '}' && depth > 0) --depth;
        if (depth > 0) continue;
        if (marked[i] == '\1' || marked[i] == ';') is_in_typedef = marked[i] == '\1';
        const std::size_t next = marked.find_first_not_of(" \t\r\n", i + 1);
        if (is_in_typedef && marked[i] == '\2' && next != std::string::npos &&
            marked[next] != 'x' && marked[next] != '*')
            return true;
    }
    return false;
}

}  // namespace

std::map<std::string, std::string> rdp_types_of(const GrammarGraph& graph) {
    const AuthorsCode code(graph);
    std::map<std::string, std::string> types{
        {"integer", "long"}, {"real", "double"}, {"string", "char*"}};
    std::erase_if(types, [&](const auto& type) {
        return is_declared_as_type(type.first, code.statements) ||
               !(identifiers_in(code.types).contains(type.first) ||
                 is_used_as_type(type.first, code.statements));
    });
    return types;
}

CActions::CActions(CUnit& unit, const ActionDirectives& directives)
    : unit_(unit),
      directives_(directives),
      start_(unit.graph.rules[unit.graph.start]),
      rdp_types_(rdp_types_of(unit.graph)),
      functions_(c_rule_functions(unit, Functions::run, directives.context_type())) {}

// As the header names their types. The last is the result, if there is one.
std::vector<Parameter> CActions::arguments_of_run() const {
    std::vector<Parameter> arguments;
    if (!directives_.context_type().empty())
        arguments.push_back({"context", directives_.context_type() + "*"});
    for (const auto& [name, type] : start_.parameters)
        arguments.push_back({name + "_argument", type});
    if (!start_.result_type.empty()) arguments.push_back({"result", start_.result_type + "*"});
    for (Parameter& argument : arguments) {
        argument.type = with_words_replaced(argument.type, [&](const std::string& word) {
            return rdp_types_.contains(word) ? rdp_types_.at(word) : word;
        });
    }
    return arguments;
}

void CActions::write_signature(const std::string& ending, Code& code) const {
    std::string signature =
        unit_.prefixed("grd_status grd_run(grd_parser* parser, const char* text, size_t size");
    for (const auto& [name, type] : arguments_of_run())
        signature += fmt::format(", {} {}", type, name);
    code.authored(signature + ")" + ending, unit_.graph.locate(start_.where));
}

void CActions::write_declaration(Code& header) const {
    header.line();
    header.comment(
        "Runs the actions of the preferred derivation, and none if there is a syntax error.");
    write_signature(";", header);
}

// So that a first `printf` works without a word, as in RDP. The names of <math.h> and <time.h> are
// too common to bring in unasked.
void CActions::write_preamble(Code& code) const {
    const std::set<std::string> used = identifiers_in(AuthorsCode(unit_.graph).statements);
    const auto include_for = [&](std::string_view header,
                                 std::initializer_list<const char*> functions) {
        if (std::ranges::any_of(functions, [&](const char* name) { return used.contains(name); }))
            code.line(fmt::format("#include <{}>", header));
    };
    code.line();
    for (const char* header : {"ctype.h", "stdio.h"})
        code.line(fmt::format("#include <{}>", header));
    include_for("math.h", {"pow", "sqrt", "fabs", "fmod", "floor", "ceil", "exp", "log", "log10",
                           "sin", "cos", "tan", "atan", "atan2"});
    include_for("time.h", {"clock", "time_t"});
    include_for("assert.h", {"assert"});
    for (const auto& [name, type] : rdp_types_)
        code.line(fmt::format("typedef {} {};", type, name));
    directives_.write_private_globals(code);
}

void CActions::write_passes(Code& code) const {
    const std::string& context = directives_.context_type();
    const bool has_result = !start_.result_type.empty();
    const auto write_hooks = [&](std::string_view directive, unsigned long pass) {
        if (directives_.last_directive(directive) == nullptr) return;
        code.open(fmt::format("if (in_->pass == {})", pass));
        directives_.write_directives(directive, code);
        code.close();
    };
    code.open("static void grd_make_passes(grd_parser* in_)");
    code.line("grd_arguments* const call_ = (grd_arguments*)in_->call;");
    if (!context.empty()) code.line(context + "* const context = call_->context;");
    if (has_result) code.line(start_.result_type + " result;");
    if (has_result) code.line("memset(&result, 0, sizeof result);");
    code.line(context.empty() ? "(void)call_;" : "in_->context = (void*)context;");
    code.line("grd_prepare_actions(in_);");
    code.open(
        fmt::format("for (in_->pass = 1; in_->pass <= {}; ++in_->pass)", directives_.passes()));
    code.line("grd_rewind(in_, GRD_RUN_ACTIONS);");
    write_hooks("PRE_PARSE", 1);
    std::string arguments;
    for (const Parameter& parameter : start_.parameters)
        arguments += ", call_->" + parameter.name + "_argument";
    if (unit_.plan.analysis.phrases[phrase_of(unit_.graph.start)].reachable)
        code.line(fmt::format("{}grd_run_{}(in_{});", has_result ? "result = " : "",
                              unit_.names.stem(unit_.graph.start), arguments));
    write_hooks("POST_PARSE", directives_.passes());
    code.close();
    if (has_result) code.line("if (call_->result) *call_->result = result;");
    code.close();
}

void CActions::write_definitions(bool with_main, Code& source) const {
    const std::vector<Parameter> arguments = arguments_of_run();
    write_preamble(source);
    source.line();
    source.comment(
        "The rules again, with their actions. They are run only on an input that is known to be a "
        "sentence.");
    source.append(functions_);
    source.line();
    source.open("typedef struct");
    for (const auto& [name, type] : arguments) source.line(fmt::format("{} {};", type, name));
    if (arguments.empty()) source.line("char nothing;");
    source.close(" grd_arguments;");
    source.line();
    write_passes(source);
    source.line();
    write_signature("", source);
    source.open("");
    source.line("grd_arguments call_;");
    source.line("memset(&call_, 0, sizeof call_);");
    for (const Parameter& argument : arguments)
        source.line(fmt::format("call_.{0} = {0};", argument.name));
    source.line("return grd_process(parser, text, size, grd_make_passes, &call_);");
    source.close();
    if (!with_main) return;

    const std::string& context = directives_.context_type();
    source.line();
    source.comment("The program's arguments and context are all zeros.");
    source.open(
        "static grd_status grd_with_defaults(grd_parser* parser, const char* text, size_t size)");
    source.line("grd_arguments call_;");
    if (!context.empty()) source.line(context + " context;");
    source.line("memset(&call_, 0, sizeof call_);");
    if (!context.empty())
        source.line("memset((void*)(call_.context = &context), 0, sizeof context);");
    source.line("return grd_process(parser, text, size, grd_make_passes, &call_);");
    source.close();
}

}  // namespace grd
