#include <fmt/core.h>

#include "text/wording.hpp"
#include "tools/generate/parts.hpp"

namespace grd {
namespace {

// For the calls that end a phrase of one round and can lead back to it.
Components tail_components(const Phrases& phrases) {
    Edges edges;
    for (const PhraseId id : phrases.ids()) {
        if (phrases[id].max > 1) continue;
        for (const Round& round : phrases[id].openings) {
            if (!round.steps.empty() && !round.steps.back().is_terminal()) {
                edges.emplace_back(index_of(id), index_of(round.steps.back().callee));
            }
        }
    }
    return {phrases.size(), edges};
}

class BacktrackerWriter {
public:
    BacktrackerWriter(const CodegenPlan& plan, Names& names, Code& code)
        : plan_(plan),
          phrases_(plan.analysis.phrases),
          names_(names),
          code_(code),
          tails_(tail_components(phrases_)) {}

    void write() {
        code_.embed("support/by_position.hpp");
        code_.embed("tools/generate/runtime/backtracking.inc");
        for (const PhraseId id : phrases_.ids()) {
            if (phrases_[id].reachable) write_function(id);
            add_to_tables(id);
        }
        ways_.emplace_back("{}");  // an array cannot be empty
        code_.open("constexpr WayInfo ways[] =");
        code_.list(ways_);
        code_.close(";");
        code_.line();
        code_.open("constexpr PhraseInfo phrases[] =");
        for (const std::string& row : rows_) code_.line(row + ",");
        code_.close(";");
        code_.line();
        code_.open("struct Planner : Backtracker");
        code_.line(fmt::format("Planner() : Backtracker(phrases, ways, phrase_{}) {{}}",
                               names_.stem(plan_.graph.start)));
        code_.close(";");
    }

private:
    std::string condition_for(const Step& step, bool is_tail) {
        if (step.is_terminal())
            return fmt::format("in.accept({})",
                               names_.tokens(plan_.analysis.sets.first(step.node)));
        return fmt::format("in.{}(phrase_{})", is_tail ? "go_on" : "call",
                           names_.stem(step.callee));
    }

    void write_case(PhraseId id, const Round& round) {
        std::vector<std::string> conditions;
        for (const Step& step : round.steps) {
            const bool is_tail = &step == &round.steps.back() && !step.is_terminal() &&
                                 phrases_[id].max == 1 &&
                                 tails_.of(index_of(step.callee)) == tails_.of(index_of(id));
            conditions.push_back(condition_for(step, is_tail));
        }
        code_.line(fmt::format("case {}: return {};", plan_.number_of(round.alternate),
                               conditions.empty() ? "true" : joined(conditions, " && ")));
    }

    void write_function(PhraseId id) {
        const Phrase& phrase = phrases_[id];
        const bool is_separated =
            plan_.graph.nodes[phrase.node].separator() && !phrase.extensions.empty();
        code_.comment(as_written(plan_.graph, phrase));
        code_.open(
            fmt::format("inline bool match_{}([[maybe_unused]] Backtracker& in, int way, bool{})",
                        names_.stem(id), is_separated ? " is_later_round" : ""));
        if (is_separated) {
            code_.line(fmt::format("if (is_later_round && !{}) return false;",
                                   condition_for(phrase.extensions[0].steps[0], false)));
        }
        code_.open("switch (way)");
        for (const Round& round : phrase.openings) write_case(id, round);
        for (const Round& round : phrase.extensions) {
            if (phrase.rule) write_case(id, round);
        }
        code_.line("default: return false;");
        code_.close();
        code_.close();
        code_.line();
    }

    void add_to_tables(PhraseId id) {
        const Phrase& phrase = phrases_[id];
        const std::size_t first = ways_.size();
        if (!phrase.reachable) {
            rows_.emplace_back("{nullptr, 1, 1, Set{}, 0, 0, 0, false}");
            return;
        }
        phrase.for_each_round([&](const Round& round) {
            const std::string first_set = names_.numbered_set(round.first);
            ways_.push_back(fmt::format("{{{}, {}, {}, {}}}", plan_.number_of(round.alternate),
                                        first_set, names_.numbered_set(round.select),
                                        round.nullable));
        });
        rows_.push_back(
            fmt::format("{{match_{}, {}, {}, {}, {}, {}, {}, {}}}", names_.stem(id), phrase.min,
                        phrase.max == unbounded ? "grd::unbounded" : std::to_string(phrase.max),
                        names_.numbered_set(phrase.follow), first, first + phrase.openings.size(),
                        ways_.size(), plan_.is_guided(id)));
    }

    const CodegenPlan& plan_;
    const Phrases& phrases_;
    Names& names_;
    Code& code_;
    Components tails_;
    std::vector<std::string> ways_;
    std::vector<std::string> rows_;
};

}  // namespace

void write_backtracker(const CodegenPlan& plan, Names& names, Code& code) {
    BacktrackerWriter(plan, names, code).write();
}

}  // namespace grd
