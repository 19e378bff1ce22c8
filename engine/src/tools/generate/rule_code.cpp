#include <fmt/core.h>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/generate/body_writer.hpp"

namespace grd {
namespace {

// A rule in the grammar's notation, for a comment.
std::string as_written(const GrammarGraph& graph, RuleId id) {
    const Rule& rule = graph.rules[id];
    if (rule.spells) return fmt::format("Part of the terminal {}.", rule.name);
    std::vector<std::string> alternates;
    for (const NodeId alternate : graph.alternates(rule.body))
        alternates.push_back(bnf::write_node(graph, alternate));
    return fmt::format("{} ::= {} .", rule.name, joined(alternates, " | "));
}

class RuleWriter {
public:
    RuleWriter(const CodegenPlan& plan, Names& names, Functions functions, Code& code)
        : plan_(plan),
          graph_(plan.graph),
          names_(names),
          code_(code),
          runs_(functions == Functions::run),
          bodies_(plan, names, functions, code) {}

    void write(RuleId rule) {
        const RuleClass& left = plan_.left_class(rule);
        const RuleClass& right = bodies_.right_classes().class_of(rule);
        const RuleClass& shared = left.size() > 1 ? left : right;
        code_.line();
        code_.comment(as_written(graph_, rule));
        open_function(rule, bodies_.function_for(rule), parameters_of(rule));
        if (shared.size() <= 1) {
            write_routine({rule});
            return;
        }
        const std::string routine =
            (runs_ ? "loop_running_" : "loop_parsing_") + names_.stem(shared[0]);
        const std::string phrase_type = runs_ ? "detail_::Phrase" : "Phrase";
        code_.line(fmt::format("return {}({});", routine, left.empty() ? phrase_name(rule) : ""));
        code_.close();
        if (rule != shared.back()) return;
        code_.line();
        code_.comment(
            fmt::format("The one loop of the rules that lead to each other at their {} ends.",
                        left.empty() ? "right" : "left"));
        open_function(rule, routine, left.empty() ? phrase_type + " rule_" : "");
        write_routine(shared);
    }

private:
    [[nodiscard]] std::string phrase_name(RuleId rule) const {
        return (runs_ ? "detail_::phrase_" : "phrase_") + names_.stem(rule);
    }
    [[nodiscard]] std::string result_type(RuleId rule) const {
        return runs_ ? graph_.rules[rule].result_type : "";
    }

    [[nodiscard]] std::string parameters_of(RuleId rule) const {
        std::vector<std::string> parameters;
        for (const auto& [name, type] : graph_.rules[rule].parameters) {
            if (runs_) parameters.push_back(fmt::format("[[maybe_unused]] {} {}", type, name));
        }
        return joined(parameters, ", ");
    }

    void open_function(RuleId rule, const std::string& name, const std::string& parameters) {
        const std::string type = result_type(rule);
        const std::string signature =
            fmt::format("{} {}({})", type.empty() ? "void" : type, name, parameters);
        if (!runs_ || (type.empty() && graph_.rules[rule].parameters.empty())) {
            code_.open(signature);
            return;
        }
        code_.authored(signature, graph_.locate(graph_.rules[rule].where));
        code_.open("");
    }

    void write_one(RuleId rule) {
        if (!runs_ && !graph_.rules[rule].spells)
            code_.line(fmt::format("in_.open(Kind::{});", names_.kind(rule)));
        bodies_.write_rule(rule);
    }

    void write_members(const RuleClass& members) {
        code_.open("switch (rule_)");
        for (const RuleId rule : members) {
            code_.open(fmt::format("case {}:", phrase_name(rule)));
            code_.comment(as_written(graph_, rule));
            write_one(rule);
            code_.line("break;");
            code_.close();
        }
        code_.line("default: break;");
        code_.close();
    }

    // The body and the closing brace. A jump is a `continue` of the loop around it all.
    void write_routine(const RuleClass& members) {
        const RuleId rule = members[0];
        const bool iterates = !bodies_.right_classes().class_of(rule).empty();
        const std::string type = result_type(rule);
        code_.line(runs_ ? "const detail_::Nested nested_(in_);"
                         : "const auto frame = in_.enter();");
        if (iterates) code_.open("while (true)");
        if (!type.empty()) code_.line(type + " result{};");
        if (runs_ && std::ranges::any_of(members, [&](RuleId member) {
                return plan_.bindings.reads_matches(member);
            }))
            code_.line("[[maybe_unused]] const std::size_t match_begin_ = in_.next_begin();");
        if (!plan_.left_class(rule).empty()) {
            bodies_.write_left_loop(members);
        } else if (members.size() > 1) {
            write_members(members);
        } else {
            write_one(rule);
        }
        if (!runs_) code_.line("in_.leave(frame);");
        if (iterates || !type.empty()) code_.line(type.empty() ? "return;" : "return result;");
        if (iterates) code_.close();
        code_.close();
    }

    const CodegenPlan& plan_;
    const GrammarGraph& graph_;
    Names& names_;
    Code& code_;
    bool runs_;
    BodyWriter bodies_;
};

}  // namespace

void write_rule_functions(const CodegenPlan& plan, Names& names, Functions functions, Code& code) {
    RuleWriter writer(plan, names, functions, code);
    for (const RuleId rule : plan.graph.rules.ids()) {
        if (plan.analysis.phrases[phrase_of(rule)].reachable) writer.write(rule);
    }
}

}  // namespace grd
