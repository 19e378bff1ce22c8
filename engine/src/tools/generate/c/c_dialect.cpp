// The rule functions in C89: static functions whose first parameter, `in_`, is the parser.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <sstream>

#include "text/wording.hpp"
#include "tools/generate/attributes.hpp"
#include "tools/generate/c/c_parts.hpp"
#include "tools/generate/cpp_words.hpp"

namespace grd {
namespace {

// By its first words: a name, and then a name or a star.
bool begins_with_declaration(const std::string& code) {
    std::istringstream text(code);
    std::string first;
    for (text >> std::ws; std::isalnum(text.peek()) != 0 || text.peek() == '_';)
        first += static_cast<char>(text.get());
    const int next = (text >> std::ws).get();
    return !first.empty() && first != "else" && first != "do" && first != "return" &&
           first != "goto" &&
           (std::isalpha(next) != 0 || next == '_' || (next == '*' && text.peek() != '='));
}

// Empty for a type that is not one of C's integers, or that C89 has no limit for.
std::string_view largest_integer(const std::string& type) {
    constexpr auto limits = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"char", "CHAR_MAX"},
         {"signed char", "SCHAR_MAX"},
         {"unsigned char", "UCHAR_MAX"},
         {"short", "SHRT_MAX"},
         {"unsigned short", "USHRT_MAX"},
         {"int", "INT_MAX"},
         {"unsigned", "UINT_MAX"},
         {"unsigned int", "UINT_MAX"},
         {"long", "LONG_MAX"},
         {"integer", "LONG_MAX"},
         {"unsigned long", "ULONG_MAX"},
         {"size_t", "(size_t)-1"}});
    for (const auto& [name, limit] : limits) {
        if (name == type) return limit;
    }
    return "";
}

class CDialect final : public Dialect {
public:
    CDialect(CUnit& unit, Functions functions, std::string context_type, Code& output,
             Code& prototypes)
        : Dialect(unit.plan, unit.names, functions, output),
          unit_(unit),
          graph_(unit.graph),
          context_type_(std::move(context_type)),
          prototypes_(prototypes) {}

    // These can come to stand in a line of the author's, so they are prefixed at once.
    [[nodiscard]] std::string ask(std::string_view word,
                                  const std::string& arguments) const override {
        if (word == "token") return "in_->token";
        if (word == "fail") word = "reject";
        if (word == "match_from") word = "matched_from";
        return call(std::string(word), arguments);
    }
    [[nodiscard]] std::string call(const std::string& function,
                                   const std::string& arguments) const override {
        return fmt::format("{}(in_{}{})", unit_.prefixed("grd_" + function),
                           arguments.empty() ? "" : ", ", arguments);
    }
    [[nodiscard]] std::string constant(const std::string& name) const override {
        return "grd_" + name;
    }
    [[nodiscard]] std::string kind(const std::string& enumerator) const override {
        return CUnit::kind(enumerator);
    }
    [[nodiscard]] std::string field(FieldId id) const override {
        return unit_.fields()[index_of(id)];
    }
    [[nodiscard]] std::string label(LabelId id) const override {
        return unit_.labels()[index_of(id)];
    }
    [[nodiscard]] std::string set(const TokenSet& tokens) override {
        return unit_.set_expression(tokens);
    }
    [[nodiscard]] std::string test_for(const TokenSet& tokens) override {
        return ask("at", unit_.tokens(tokens));
    }
    [[nodiscard]] std::string question(const std::string& phrase,
                                       std::vector<std::string> done) const override {
        done.resize(2, "0");
        return ask("choose", phrase + ", " + joined(done, ", "));
    }
    [[nodiscard]] std::string discarded(const std::string& value) const override {
        return "(void)" + value;
    }
    [[nodiscard]] std::string moved(const std::string& variable) const override { return variable; }
    [[nodiscard]] std::string pass() const override { return "in_->pass"; }
    [[nodiscard]] std::string name_of(Type type) const override {
        return unit_.prefixed(type == Type::match ? "grd_match" : "grd_word");
    }
    [[nodiscard]] std::size_t members_in_a_word() const override { return 32; }

    [[nodiscard]] std::string type_of(const Node& item) const override {
        if (item.terminal == no_id<TerminalId>) return graph_.rules[item.callee].result_type;
        const std::string& declaration = graph_.terminals[item.terminal].declaration;
        if (declaration == "INTEGER") return "long";
        return declaration == "REAL" ? "double" : "char*";
    }
    [[nodiscard]] std::string value_of(const Node& item, bool /*declares*/) const override {
        const Terminal& terminal = graph_.terminals[item.terminal];
        if (terminal.delimiters) {
            const ContentMarks marks = content_marks(graph_, terminal, *terminal.delimiters);
            return ask("content_value",
                       fmt::format("{}, {}, {}, {}", marks.opener.size(), marks.closer.size(),
                                   unit_.text(marks.doubled), unit_.text(marks.escape)));
        }
        const std::string type = type_of_variable(item);
        const std::string limit(largest_integer(type));
        const std::string cast = limit.empty() && type != "float" ? "" : "(" + type + ")";
        if (terminal.declaration == "INTEGER")
            return limit.empty() ? cast + "(long)" + ask("integer_value", "LONG_MAX")
                                 : cast + ask("integer_value", limit);
        const std::string bound = type == "float" ? "FLT_MAX" : "DBL_MAX";
        if (terminal.declaration == "REAL")
            return cast + ask("real_value", limit.empty() ? bound : "(double)" + limit);
        return ask(
            "text_value",
            terminal.declaration == "ID" && graph_.has_directive("CASE_INSENSITIVE") ? "1" : "0");
    }

    void make_room_to_declare() override {
        if (!code.can_declare()) code.open("");
    }
    void make_room_for(const Action& action) override {
        if (begins_with_declaration(action.code)) make_room_to_declare();
    }
    void declare(const std::vector<Local>& locals) override {
        make_room_to_declare();
        for (const auto& [type, name, value] : locals)
            code.declaration(
                fmt::format("{} {}{};", type, name, value.empty() ? "" : " = " + value));
        for (const Local& local : locals)
            code.line(local.value.empty() ? zeroing(local.name) : discarded(local.name) + ";");
    }
    void open_loop(Type /*type*/, const std::vector<std::string>& variables,
                   const std::string& rest) override {
        make_room_to_declare();
        code.line("grd_word " + joined(variables, " = 0, ") + " = 0;");
        if (variables[0].starts_with("seen"))
            code.line("(void)" + joined(variables, ", (void)") + ";");
        code.open("for (;" + rest + ")");
    }
    void open_loop_of_ways(const std::string& question) override {
        make_room_to_declare();
        code.line("int way_;");
        code.open(fmt::format("while ((way_ = {}) != 0)", question));
    }
    void open_function(RuleId rule, const std::string& name,
                       const std::vector<Parameter>& parameters) override {
        const Rule& written = graph_.rules[rule];
        const bool has_result = runs && !written.result_type.empty();
        std::string signature = fmt::format("{} {} {}", unit_.prefixed("GRD_STATIC"),
                                            has_result ? written.result_type : "void",
                                            unit_.prefixed("grd_" + name + "(grd_parser* in_"));
        for (const auto& [parameter, type] : parameters)
            signature += fmt::format(", {} {}", type, parameter);
        if (has_result || (runs && !written.parameters.empty())) {
            prototypes_.authored(signature + ");", graph_.locate(written.where));
        } else {
            prototypes_.line(signature + ");");
        }
        code.open(signature + ")");
    }

    [[nodiscard]] std::string declaring_binding() const override { return ""; }
    void take_result(const std::function<void(const std::string&)>& bind) override {
        if (bind) bind("result");
        code.line(zeroing("result"));
    }
    [[nodiscard]] bool has_function(RuleId rule) const override {
        return !runs || !is_semantic_rule(graph_, rule);
    }
    [[nodiscard]] std::optional<std::vector<Action>> in_place_of(const Node& call) const override {
        if (has_function(call.callee)) return std::nullopt;
        const Rule& rule = graph_.rules[call.callee];
        std::vector<Action> actions;
        for (const NodeId item : graph_.nodes[graph_.alternates(rule.body)[0]].children) {
            Action& action =
                actions.emplace_back(annotations_of(graph_.nodes[item]).action.value_or(Action{}));
            action.code = with_words_replaced(action.code, [&](const std::string& word) {
                const auto found = std::ranges::find(rule.parameters, word, &Parameter::name);
                return found == rule.parameters.end()
                           ? word
                           : annotations_of(call).arguments[static_cast<std::size_t>(
                                 found - rule.parameters.begin())];
            });
        }
        return actions;
    }

    void write_entry(const std::vector<Parameter>& parameters) override {
        code.declaration("const grd_word frame_ = grd_enter(in_);");
        if (!runs) return;
        if (!context_type_.empty())
            declare(
                {{context_type_ + "* const", "context", "(" + context_type_ + "*)in_->context"}});
        for (const Parameter& parameter : parameters) code.line(discarded(parameter.name) + ";");
    }
    void write_start_of(RuleId rule) override {
        if (!runs && !unit_.has("CHOICES") && !unit_.has("SETS") && unit_.description(rule) != 0)
            code.line(ask("describe", std::to_string(unit_.description(rule))) + ";");
    }
    [[nodiscard]] std::string forever() const override { return "for (;;)"; }
    void write_exit() override { code.line("grd_leave(in_, frame_);"); }

private:
    static std::string zeroing(const std::string& variable) {
        return fmt::format("memset(&{0}, 0, sizeof {0});", variable);
    }

    // Empty unless the rule's header declares the variable that the item is bound to.
    [[nodiscard]] std::string type_of_variable(const Node& item) const {
        const Rule& rule = graph_.rules[item.owner];
        const std::string& name = annotations_of(item).attribute;
        const auto found = std::ranges::find(rule.parameters, name, &Parameter::name);
        if (found != rule.parameters.end()) return found->type;
        return name == "result" ? rule.result_type : "";
    }

    CUnit& unit_;
    const GrammarGraph& graph_;
    std::string context_type_;
    Code& prototypes_;
};

}  // namespace

Code c_rule_functions(CUnit& unit, Functions functions, const std::string& context_type) {
    Code prototypes = CUnit::new_code();
    Code bodies = CUnit::new_code();
    CDialect dialect(unit, functions, context_type, bodies, prototypes);
    write_rule_functions(dialect);
    prototypes.append(bodies);
    return prototypes;
}

}  // namespace grd
