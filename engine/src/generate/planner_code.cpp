#include <fmt/core.h>

#include "generate/parts.hpp"
#include "text/wording.hpp"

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
    BacktrackerWriter(const Blueprint& blueprint, Names& names, Code& code)
        : blueprint_(blueprint),
          phrases_(blueprint.analysis.phrases),
          names_(names),
          code_(code),
          tails_(tail_components(phrases_)) {}

    void write() {
        code_.embed("core/ids.hpp");
        code_.embed("core/by_position.hpp");
        code_.embed("generate/runtime/backtracking.inc");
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
                               names_.stem(blueprint_.graph.start)));
        code_.close(";");
    }

private:
    std::string condition_for(const Step& step, bool is_tail) {
        if (step.is_terminal())
            return fmt::format("in.accept({})",
                               names_.tokens(blueprint_.analysis.sets.first(step.node)));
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
        code_.line(fmt::format("case {}: return {};", blueprint_.number_of(round.alternate),
                               conditions.empty() ? "true" : joined(conditions, " && ")));
    }

    void write_function(PhraseId id) {
        const Phrase& phrase = phrases_[id];
        const bool is_separated =
            blueprint_.graph.nodes[phrase.node].separator() && !phrase.extensions.empty();
        code_.comment(as_written(blueprint_.graph, phrase));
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
            ways_.push_back(fmt::format("{{{}, {}, {}, {}}}", blueprint_.number_of(round.alternate),
                                        first_set, names_.numbered_set(round.select),
                                        round.nullable));
        });
        rows_.push_back(
            fmt::format("{{match_{}, {}, {}, {}, {}, {}, {}, {}}}", names_.stem(id), phrase.min,
                        phrase.max == unbounded ? "grd::unbounded" : std::to_string(phrase.max),
                        names_.numbered_set(phrase.follow), first, first + phrase.openings.size(),
                        ways_.size(), blueprint_.is_guided(id)));
    }

    const Blueprint& blueprint_;
    const Phrases& phrases_;
    Names& names_;
    Code& code_;
    Components tails_;
    std::vector<std::string> ways_;
    std::vector<std::string> rows_;
};

// In the order in which runtime/unpacking.inc reads them.
std::vector<std::string> packed(const Network& network) {
    std::vector<std::string> numbers;
    const auto put = [&](auto... fields) {
        (numbers.push_back(std::to_string(static_cast<std::uint32_t>(fields))), ...);
    };
    put(network.start, network.no_token, network.routines.size());
    for (const Routine& r : network.routines) {
        put(r.start, r.is_rule, r.nullable, r.rounds_can_be_empty, r.endless, r.has_corners,
            r.cycle, r.min, r.max, r.first, r.follow);
    }
    put(network.points.size());
    for (const Point& p : network.points)
        put(p.kind, p.joins, p.is_corner, p.next, p.routine, p.tokens, p.first_way, p.way_count);
    put(network.ways.size());
    for (const Way& way : network.ways) put(way.to, way.next_tokens, way.decision);
    put(network.set_words.size());
    for (const std::uint64_t word : network.set_words) put(word >> 32U, word);
    return numbers;
}

}  // namespace

void write_backtracker(const Blueprint& blueprint, Names& names, Code& code) {
    BacktrackerWriter(blueprint, names, code).write();
}

void write_general_planner(const Blueprint& blueprint, Code& code) {
    for (const char* file :
         {"ids.hpp",         "slice.hpp",   "sorted.hpp", "limit.hpp",   "network.hpp",
          "closure.hpp",     "closure.cpp", "tables.hpp", "tables.cpp",  "position_bits.hpp",
          "by_position.hpp", "memo.hpp",    "agenda.hpp", "chart.hpp",   "interpreter.hpp",
          "interpreter.cpp", "walks.hpp",   "walks.cpp",  "choices.hpp", "splitter.hpp",
          "splitter.cpp",    "derive.hpp"}) {
        code.embed(std::string("core/") + file);
    }
    const Analysis& analysis = blueprint.analysis;
    code.open("constexpr std::uint32_t packed_network[] =");
    code.list(packed(
        compile_network(analysis.graph, analysis.sets, analysis.recursion, blueprint.guidance())));
    code.close(";");
    code.embed("generate/runtime/unpacking.inc");
    code.embed("generate/runtime/general.inc");
}

}  // namespace grd
