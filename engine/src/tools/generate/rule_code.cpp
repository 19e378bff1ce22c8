#include <fmt/core.h>

#include "notation/bnf/printer.hpp"
#include "text/wording.hpp"
#include "tools/generate/body_writer.hpp"

namespace grd {
namespace {

class RuleWriter {
public:
    explicit RuleWriter(Dialect& dialect)
        : dialect_(dialect),
          plan_(dialect.plan),
          graph_(plan_.graph),
          names_(dialect.names),
          code_(dialect.code),
          runs_(dialect.runs),
          bodies_(dialect) {}

    void write(RuleId rule) {
        const RuleClass& left = plan_.left_class(rule);
        const RuleClass& right = bodies_.right_classes().class_of(rule);
        const RuleClass& shared = left.size() > 1 ? left : right;
        code_.line();
        code_.comment(rule_as_written(graph_, rule));
        const std::size_t depth = code_.depth();
        std::vector<Parameter> parameters =
            runs_ ? graph_.rules[rule].parameters : std::vector<Parameter>();
        dialect_.open_function(rule, bodies_.function_for(rule), parameters);
        if (shared.size() <= 1) {
            write_routine({rule}, parameters);
            code_.close_to(depth);
            return;
        }
        const std::string routine =
            (runs_ ? "loop_running_" : "loop_parsing_") + names_.stem(shared[0]);

        code_.line((result_type(rule).empty() ? "" : "return ") +
                   dialect_.call(routine, left.empty() ? phrase_name(rule) : "") + ";");
        code_.close();
        if (rule != shared.back()) return;
        code_.line();
        code_.comment(
            fmt::format("The one loop of the rules that lead to each other at their {} ends.",
                        left.empty() ? "right" : "left"));
        if (left.empty()) parameters = {{"rule_", dialect_.name_of(Dialect::Type::phrase)}};
        dialect_.open_function(rule, routine, parameters);
        write_routine(shared, parameters);
        code_.close_to(depth);
    }

private:
    [[nodiscard]] std::string phrase_name(RuleId rule) const {
        return bodies_.phrase_name(phrase_of(rule));
    }
    [[nodiscard]] std::string result_type(RuleId rule) const {
        return runs_ ? graph_.rules[rule].result_type : "";
    }

    void write_one(RuleId rule) {
        dialect_.write_start_of(rule);
        if (!runs_ && !graph_.rules[rule].spells)
            bodies_.tell("open", dialect_.kind(names_.kind(rule)));
        bodies_.write_rule(rule);
    }

    void write_members(const RuleClass& members) {
        code_.open("switch (rule_)");
        for (const RuleId rule : members) {
            code_.open(fmt::format("case {}:", phrase_name(rule)));
            code_.comment(rule_as_written(graph_, rule));
            write_one(rule);
            code_.line("break;");
            code_.close();
        }
        code_.line("default: break;");
        code_.close();
    }

    // A jump is a `continue` of the loop around it all.
    void write_routine(const RuleClass& members, const std::vector<Parameter>& parameters) {
        const RuleId rule = members[0];
        const bool iterates = !bodies_.right_classes().class_of(rule).empty();
        const std::string type = result_type(rule);
        dialect_.write_entry(parameters);
        if (iterates) code_.open(dialect_.forever());
        std::vector<Dialect::Local> locals;
        if (!type.empty()) locals.push_back({type, "result"});
        if (runs_ && std::ranges::any_of(members, [&](RuleId member) {
                return plan_.bindings.reads_matches(member);
            }))
            locals.push_back({dialect_.name_of(Dialect::Type::offset), "match_begin_",
                              dialect_.ask("next_begin", "")});
        if (!locals.empty()) dialect_.declare(locals);
        if (!plan_.left_class(rule).empty()) {
            dialect_.write_start_of(rule);
            bodies_.write_left_loop(members);
        } else if (members.size() > 1) {
            write_members(members);
        } else {
            write_one(rule);
        }
        dialect_.write_exit();
        if (iterates || !type.empty()) code_.line(type.empty() ? "return;" : "return result;");
    }

    Dialect& dialect_;
    const CodegenPlan& plan_;
    const GrammarGraph& graph_;
    Names& names_;
    Code& code_;
    bool runs_;
    BodyWriter bodies_;
};

}  // namespace

std::string rule_as_written(const GrammarGraph& graph, RuleId id) {
    const Rule& rule = graph.rules[id];
    if (rule.spells) return fmt::format("Part of the terminal {}.", rule.name);
    std::vector<std::string> alternates;
    for (const NodeId alternate : graph.alternates(rule.body))
        alternates.push_back(bnf::write_node(graph, alternate));
    return fmt::format("{} ::= {} .", rule.full_name(), joined(alternates, " | "));
}

void write_rule_functions(Dialect& dialect) {
    const CodegenPlan& plan = dialect.plan;
    RuleWriter writer(dialect);
    for (const RuleId rule : plan.graph.rules.ids()) {
        if (plan.analysis.phrases[phrase_of(rule)].reachable && dialect.has_function(rule))
            writer.write(rule);
    }
}

}  // namespace grd
