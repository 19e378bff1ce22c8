// The rule functions in C++: members of a class whose `in_` is a Reader.
#include <fmt/core.h>

#include <array>

#include "text/wording.hpp"
#include "tools/generate/attributes.hpp"
#include "tools/generate/parts.hpp"

namespace grd {
namespace {

class CppDialect final : public Dialect {
public:
    using Dialect::Dialect;

    [[nodiscard]] std::string ask(std::string_view word,
                                  const std::string& arguments) const override {
        return fmt::format("in_.{}({})", word, arguments);
    }
    // The actions live outside the parser's namespace, where its names cannot hide the author's.
    [[nodiscard]] std::string constant(const std::string& name) const override {
        return runs ? "detail_::" + name : name;
    }
    [[nodiscard]] std::string kind(const std::string& enumerator) const override {
        return "Kind::" + enumerator;
    }
    [[nodiscard]] std::string field(FieldId id) const override {
        return "Field::" + names.field(id);
    }
    [[nodiscard]] std::string label(LabelId id) const override {
        return "Label::" + names.label(id);
    }
    [[nodiscard]] std::string set(const TokenSet& tokens) override {
        return constant(names.numbered_set(tokens));
    }
    [[nodiscard]] std::string test_for(const TokenSet& tokens) override {
        constexpr std::size_t most_named = 4;
        const std::vector<TokenId> members = tokens.members();
        if (members.empty() || members.size() > most_named) return ask("at", set(tokens));
        std::vector<std::string> parts;
        parts.reserve(members.size());
        for (const TokenId token : members) parts.push_back(constant(names.token(token)));
        return ask("at", joined(parts, ", "));
    }
    [[nodiscard]] std::string question(const std::string& phrase,
                                       std::vector<std::string> done) const override {
        done.insert(done.begin(), phrase);
        return ask("choose", joined(done, ", "));
    }
    [[nodiscard]] std::string call(const std::string& function,
                                   const std::string& arguments) const override {
        return fmt::format("{}({})", function, arguments);
    }
    [[nodiscard]] std::string discarded(const std::string& value) const override {
        return "static_cast<void>(" + value + ")";
    }
    [[nodiscard]] std::string moved(const std::string& variable) const override {
        return "std::move(" + variable + ")";
    }
    [[nodiscard]] std::string pass() const override { return "pass_"; }
    [[nodiscard]] std::string name_of(Type type) const override {
        constexpr std::array types{"std::uint32_t", "[[maybe_unused]] std::uint64_t",
                                   "const std::size_t", "auto"};
        return type == Type::phrase ? constant("Phrase") : types[index_of(type)];
    }
    [[nodiscard]] std::size_t members_in_a_word() const override { return 64; }

    [[nodiscard]] std::string type_of(const Node& item) const override {
        return item.terminal == no_id<TerminalId> ? plan.graph.rules[item.callee].result_type
                                                  : grd::value_of(plan.graph, item.terminal).type;
    }
    [[nodiscard]] std::string value_of(const Node& terminal, bool declares) const override {
        return grd::value_of(plan.graph, terminal.terminal,
                             declares ? "" : annotations_of(terminal).attribute)
            .expression;
    }

    void make_room_to_declare() override {}
    void make_room_for(const Action& /*action*/) override {}
    void declare(const std::vector<Local>& locals) override {
        for (const auto& [type, name, value] : locals) {
            code.line(fmt::format("{}{} {}{};", name == "result" ? "" : "[[maybe_unused]] ", type,
                                  name, value.empty() ? "{}" : " = " + value));
        }
    }
    void open_loop(Type type, const std::vector<std::string>& variables,
                   const std::string& rest) override {
        code.open(fmt::format("for ({} {} = 0;{})", name_of(type), variables[0], rest));
    }
    void open_loop_of_ways(const std::string& question) override {
        code.open(fmt::format("while (const int way_ = {})", question));
    }
    void open_function(RuleId rule, const std::string& name,
                       const std::vector<Parameter>& parameters) override {
        const Rule& written = plan.graph.rules[rule];
        const std::string result = runs ? written.result_type : "";
        std::vector<std::string> declared;
        declared.reserve(parameters.size());
        for (const auto& [parameter, type] : parameters) {
            declared.push_back(
                fmt::format("{}{} {}", runs ? "[[maybe_unused]] " : "", type, parameter));
        }
        const std::string signature = fmt::format("{} {}({})", result.empty() ? "void" : result,
                                                  name, joined(declared, ", "));
        if (!runs || (result.empty() && written.parameters.empty())) {
            code.open(signature);
            return;
        }
        code.authored(signature, plan.graph.locate(written.where));
        code.open("");
    }

    [[nodiscard]] std::string declaring_binding() const override {
        return "[[maybe_unused]] auto ";
    }
    void take_result(const std::function<void(const std::string&)>& bind) override {
        const std::string taken = "detail_::take(result)";
        bind ? bind(taken) : code.line(discarded(taken) + ";");
    }

    void write_entry(const std::vector<Parameter>& /*parameters*/) override {
        code.line(runs ? "const detail_::Nested nested_(in_);" : "const auto frame = in_.enter();");
    }
    [[nodiscard]] std::string forever() const override { return "while (true)"; }
    void write_exit() override {
        if (!runs) code.line("in_.leave(frame);");
    }
};

}  // namespace

void write_rule_functions(const CodegenPlan& plan, Names& names, Functions functions, Code& code) {
    CppDialect dialect(plan, names, functions, code);
    write_rule_functions(dialect);
}

}  // namespace grd
