#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "analysis/unused_rules.hpp"
#include "json.hpp"
#include "session.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

class CheckCommand final : public Command {
public:
    Description describe() override {
        return {"check",
                "Analyse a grammar",
                "  grdp check expr.bnf\n  grdp check expr.bnf --sets",
                {"text", "json"},
                false,
                {{"--sets", &sets_, "Print nullable, FIRST and FOLLOW for each rule"}}};
    }

    Exit run(Session& session) override {
        grd::Diagnostics diagnostics;
        const grd::Language& language = session.load_grammar(diagnostics);
        const grd::GrammarGraph& graph = language.graph();
        const grd::Analysis& analysis = language.analysis();
        for (grd::Diagnostic& unused : find_unused_rules(graph, analysis.sets))
            diagnostics.push_back(std::move(unused));
        session.terminal().show(diagnostics);

        const std::string_view mode = analysis.selects_production() ? "production" : "prototype";
        Json rules = Json::object();
        std::string table;
        for (const grd::RuleId id : graph.rules.ids()) {
            const grd::Rule& rule = graph.rules[id];
            if (rule.spells) continue;
            const auto first = analysis.sets.first(rule.body).names(graph);
            const auto follow = analysis.sets.follow(rule.body).names(graph);
            rules[rule.name] = {{"nullable", analysis.sets.nullable(rule.body)},
                                {"first", first},
                                {"follow", follow},
                                {"left_recursive", analysis.recursion.left_recursive(id)}};
            table += fmt::format("{}{}\n  FIRST   {}\n  FOLLOW  {}\n", rule.name,
                                 analysis.sets.nullable(rule.body) ? " (nullable)" : "",
                                 grd::joined(first, " "), grd::joined(follow, " "));
        }
        if (session.format() == "json") {
            session.output() << dump({{"mode", mode},
                                      {"rules", rules},
                                      {"diagnostics", diagnostics_as_json(diagnostics)}})
                             << "\n";
        } else {
            session.output() << fmt::format("auto selects {} mode, because {}\n", mode,
                                            language.explain_mode())
                             << (sets_ ? table : "");
        }
        return Exit::yes;
    }

private:
    bool sets_ = false;
};

}  // namespace

std::unique_ptr<Command> make_check_command() {
    return std::make_unique<CheckCommand>();
}

}  // namespace grdp
