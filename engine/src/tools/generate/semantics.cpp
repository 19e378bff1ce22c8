#include "tools/generate/semantics.hpp"

#include <fmt/core.h>

#include <array>
#include <sstream>

#include "text/wording.hpp"
#include "tools/generate/cpp_words.hpp"
#include "tools/generate/parts.hpp"

namespace grd {
namespace {

// So that the usual types and a first `printf` work without a word.
void write_standard_includes(const std::string& code, Code& out) {
    constexpr auto headers = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"std::map", "map"},
         {"std::set", "set"},
         {"std::unordered_map", "unordered_map"},
         {"std::variant", "variant"},
         {"std::tuple", "tuple"},
         {"std::array", "array"},
         {"std::function", "functional"},
         {"std::cout", "iostream"},
         {"std::cerr", "iostream"},
         {"std::pow", "cmath"},
         {"std::runtime_error", "stdexcept"}});
    for (const auto& [name, header] : headers) {
        if (code.find(name) != std::string::npos) out.include(std::string(header));
    }
}

}  // namespace

bool declares_any(std::string code, const std::set<std::string>& names) {
    std::ranges::replace_if(
        code,
        [](char c) { return std::string_view("{}:;=<>()*&,[]").find(c) != std::string_view::npos; },
        ' ');
    const std::set<std::string> keywords{"struct", "class", "enum", "union", "using", "namespace"};
    const bool has_typedef = identifiers_in(code).contains("typedef");
    std::istringstream words(code);
    for (std::string previous, word; words >> word; previous = word) {
        if (names.contains(word) && (has_typedef || keywords.contains(previous))) return true;
    }
    return false;
}

ActionDirectives::ActionDirectives(const CodegenPlan& plan) : plan_(plan), graph_(plan.graph) {
    if (const Directive* context = last_directive("CONTEXT")) context_type_ = context->arguments[0];
}

const Directive* ActionDirectives::last_directive(std::string_view name) const {
    const auto found = std::find_if(graph_.directives.rbegin(), graph_.directives.rend(),
                                    [&](const Directive& d) { return d.name == name; });
    return found == graph_.directives.rend() ? nullptr : &*found;
}

void ActionDirectives::check(Code::Standard standard, Diagnostics& diagnostics) const {
    if (!plan_.has_actions) return;
    const bool is_c = standard == Code::Standard::c89;
    const char* const table = is_c ? "the table" : "a std::map";
    const auto report = [&](Severity severity, const char* name, std::string message,
                            Extent where) {
        diagnostics.push_back({severity, name, std::move(message), graph_.locate(where)});
    };
    for (const Directive& directive : graph_.directives) {
        const std::string& name = directive.name;
        if (name == "SYMBOL_TABLE" || (name.starts_with("ARG_") && name != "ARG_BLANK")) {
            report(Severity::error, "needs-rdp-library",
                   fmt::format("{} needs RDP's C support library, which generated parsers do not "
                               "have; keep {} in the "
                               "CONTEXT object instead, or generate with --no-actions",
                               name, name == "SYMBOL_TABLE" ? table : "the option's value"),
                   directive.where);
        } else if (name == "USES" &&
                   directive.arguments[0].find_first_of("\"\r\n") != std::string::npos) {
            report(Severity::error, "bad-arguments",
                   "a header's name cannot have a quote or a line end", directive.where);
        }
    }
    for (const RuleId id : graph_.rules.ids()) {
        const Rule& rule = graph_.rules[id];
        if (is_c && is_semantic_rule(graph_, id)) continue;
        for (const Parameter& parameter : rule.parameters) {
            if (!parameter.type.empty()) continue;
            report(Severity::error, "untyped-parameter",
                   fmt::format("the parameter {0} needs a {2} type, as in {1}({0}: int)",
                               parameter.name, rule.name, is_c ? "C" : "C++"),
                   rule.where);
        }
    }
    plan_.bindings.check(diagnostics);
}

void ActionDirectives::write_directives(std::string_view name, Code& code, std::size_t first,
                                        std::size_t last) const {
    for (std::size_t i = first; i < std::min(last, graph_.directives.size()); ++i) {
        const Directive& directive = graph_.directives[i];
        if (directive.name == name)
            code.authored(directive.arguments[0], graph_.locate(directive.first_argument));
    }
}

// GLOBAL code goes into the source, where it may define anything. But the header needs whatever
// declares the types of `run`, and all that comes before it. Returns how many directives that takes
// in.
std::size_t ActionDirectives::public_globals() const {
    const Rule& start = graph_.rules[graph_.start];
    std::string types = start.result_type + " " + context_type_;
    for (const Parameter& parameter : start.parameters) types += " " + parameter.type;
    std::set<std::string> names = identifiers_in(types);
    for (const char* known :
         {"std", "const", "int", "long", "unsigned", "char", "double", "bool", "float"})
        names.erase(known);
    std::size_t count = 0;
    for (std::size_t i = 0; i < graph_.directives.size(); ++i) {
        const Directive& directive = graph_.directives[i];
        if (directive.name == "GLOBAL" && declares_any(directive.arguments[0], names))
            count = i + 1;
    }
    return count;
}

void ActionDirectives::write_public_globals(Code& code) const {
    for (const Directive& directive : graph_.directives) {
        const std::string argument = directive.arguments.empty() ? "" : directive.arguments[0];
        if (directive.name == "USES") {
            code.authored(
                "#include " + (argument.starts_with('<') ? argument : "\"" + argument + "\""),
                graph_.locate(directive.where));
        }
        std::istringstream lines(directive.name == "GLOBAL" ? argument : "");
        for (std::string line; std::getline(lines >> std::ws, line) && !line.starts_with("#if");) {
            if (line.starts_with("#include"))
                code.line(line.substr(0, line.find_last_not_of(" \r") + 1));
        }
    }
    write_directives("GLOBAL", code, 0, public_globals());
}

unsigned long ActionDirectives::passes() const {
    const Directive* const given = last_directive("PASSES");
    return given == nullptr
               ? 1
               : std::clamp(std::strtoul(given->arguments[0].c_str(), nullptr, 10), 1UL, 1000UL);
}

Semantics::Semantics(const CodegenPlan& plan, Names& names)
    : plan_(plan),
      graph_(plan.graph),
      start_(graph_.rules[graph_.start]),
      names_(names),
      directives_(plan) {}

void Semantics::write_public_declarations(Code& code) const {
    if (!plan_.has_actions) return;
    for (const auto& file : graph_.files) write_standard_includes(std::string(file->text()), code);
    directives_.write_public_globals(code);
    code.line();
    code.comment("The grammar's own types, named where nothing of the parser's can hide them.");
    code.line(fmt::format("namespace {} {{", names_.action_space));
    const Location header = graph_.locate(start_.where);
    if (!start_.result_type.empty())
        code.authored(fmt::format("using Result_ = {};", start_.result_type), header);
    if (const Directive* context = directives_.last_directive("CONTEXT")) {
        code.authored(fmt::format("using Context_ = {};", context_type_),
                      graph_.locate(context->where));
    }
    for (std::size_t i = 0; i < start_.parameters.size(); ++i) {
        code.authored(fmt::format("using Parameter{}_ = {};", i, start_.parameters[i].type),
                      header);
    }
    code.line(fmt::format("}}  // namespace {}", names_.action_space));
}

std::vector<Semantics::Argument> Semantics::arguments_of_run() const {
    std::vector<Argument> arguments;
    if (!context_type_.empty())
        arguments.push_back({names_.action_space + "::Context_&", "context"});
    for (std::size_t i = 0; i < start_.parameters.size(); ++i) {
        arguments.push_back({fmt::format("{}::Parameter{}_", names_.action_space, i),
                             start_.parameters[i].name + "_argument"});
    }
    return arguments;
}

std::string Semantics::signature_of_run(const std::string& prefix) const {
    std::string parameters = "std::string_view input";
    for (const auto& [type, name] : arguments_of_run())
        parameters += fmt::format(", {} {}", type, name);
    return fmt::format("Result<{}> {}run({})",
                       start_.result_type.empty() ? "Nothing" : names_.action_space + "::Result_",
                       prefix, parameters);
}

void Semantics::write_private_declarations(Code& code) const {
    if (plan_.has_actions) directives_.write_private_globals(code);
}

void Semantics::write_actions(Code& code) const {
    if (!plan_.has_actions) return;
    code.line();
    code.line(fmt::format("namespace {} {{", names_.action_space));
    code.line();
    code.line(fmt::format("namespace detail_ = ::{}::detail;", names_.space));
    code.line();
    code.comment(
        "The rules again, with their actions. They are run only on an input that is known to be a "
        "sentence.");
    code.open("struct Actions_");
    code.line("detail_::Reader<detail_::Job::run_actions> in_;");
    code.line("int pass_;");
    if (!context_type_.empty()) code.line("Context_& context;");
    for (const auto& [function, directive] :
         {std::pair("before_", "PRE_PARSE"), std::pair("after_", "POST_PARSE")}) {
        code.line();
        const bool has_result =
            function == std::string_view("after_") && !start_.result_type.empty();
        code.open(fmt::format("void {}({})", function,
                              has_result ? "[[maybe_unused]] Result_& result" : ""));
        directives_.write_directives(directive, code);
        code.close();
    }
    write_rule_functions(plan_, names_, Functions::run, code);
    code.close(";");
    code.line();
    code.line(fmt::format("}}  // namespace {}", names_.action_space));
    write_run(code);
}

void Semantics::write_run(Code& code) const {
    const unsigned long last_pass = directives_.passes();
    const bool has_result = !start_.result_type.empty();
    std::vector<std::string> arguments;
    for (const auto& [type, name] : arguments_of_run()) {
        if (name != "context")
            arguments.push_back(last_pass > 1 ? name
                                              : fmt::format("std::forward<{}>({})", type, name));
    }
    code.line();
    code.line(fmt::format("namespace {} {{", names_.space));
    code.line();
    code.open(signature_of_run("Parser::"));
    code.line("const detail::Input text(input);");
    code.line(fmt::format("Result<{}> result;",
                          has_result ? names_.action_space + "::Result_" : "Nothing"));
    code.line("result.error = detail::recognise(text, state_->planner, state_->options, true);");
    code.line("if (result.error) return result;");
    code.open("result.error = detail::attempt(text, state_->planner, state_->options, [&]");
    code.open(fmt::format("for (int pass = 1; pass <= {}; ++pass)", last_pass));
    code.line(fmt::format(
        "{}::Actions_ actions{{{{text, state_->planner, state_->options.max_depth}}, pass{}}};",
        names_.action_space, context_type_.empty() ? "" : ", context"));
    code.line("if (pass == 1) actions.before_();");
    if (plan_.analysis.phrases[phrase_of(graph_.start)].reachable) {
        code.line(fmt::format("{}actions.run_{}({});", has_result ? "result.value = " : "",
                              names_.stem(graph_.start), joined(arguments, ", ")));
    } else {
        for (const std::string& argument : arguments)
            code.line(fmt::format("static_cast<void>({});", argument));
    }
    code.line(fmt::format("if (pass == {}) actions.after_({});", last_pass,
                          has_result ? "result.value" : ""));
    code.close();
    code.line("return std::optional<Error>();");
    code.close(");");
    code.line("return result;");
    code.close();
    code.line();
    code.line(fmt::format("}}  // namespace {}", names_.space));
}

void Semantics::write_run_for_program(Code& code) const {
    if (!plan_.has_actions) {
        code.line("return std::nullopt;");
        return;
    }
    std::string arguments = "input";
    for (const auto& [type, name] : arguments_of_run()) {
        code.line(fmt::format("std::decay_t<{}> {}{{}};", type, name));
        arguments += fmt::format(", std::forward<{}>({})", type, name);
    }
    code.line(fmt::format("return parser.run({}).error;", arguments));
}

}  // namespace grd
