#include "tools/generate/production/production_code.hpp"

#include <fmt/format.h>

#include "api/errors/descriptions.hpp"
#include "tools/generate/production/match_functions.hpp"

namespace grd {
namespace {

class ProductionTables {
public:
    ProductionTables(const ProductionPlan& plan, const CodegenPlan& codegen, const Names& names,
                     TokenClasses& classes)
        : plan_(plan),
          graph_(codegen.graph),
          sets_(codegen.analysis.sets),

          classes_(classes),
          of_rules_(numbered(rule_descriptions(graph_), graph_.rules.size())),
          of_terminals_(numbered(terminal_descriptions(graph_), graph_.terminals.size())) {
        std::size_t shown = 0;
        for (const Rule& rule : graph_.rules) {
            rule_kinds_.push_back(shown);
            shown += rule.is_hidden() ? 0U : 1U;
        }
        for (const auto& entry : names.terminal_kinds())
            token_kinds_.try_emplace(entry.first, token_kinds_.size());
    }

    [[nodiscard]] bool has_descriptions() const { return descriptions_.size() > 1; }

    void write(bool with_steps, Code& code) {
        std::vector<std::string> rows;
        for (const TreeEvent& event : plan_.events)
            rows.push_back(row({index_of(event.kind), symbol_of(event), index_of(event.field),
                                index_of(event.label)},
                               1));
        write_rows("Event events", std::exchange(rows, {}), code);
        for (const RuleId rule : plan_.rules.ids()) rows.push_back(row_of(rule));
        write_rows("Rule rules", rows, code);
        write_places("places", plan_.places, code);
        if (with_steps) write_places("steps", plan_.steps, code);
        if (has_descriptions())
            code.table("constexpr std::string_view descriptions[] =", descriptions_);
    }

private:
    std::vector<std::size_t> numbered(const std::vector<std::string_view>& texts,
                                      std::size_t count) {
        std::vector<std::size_t> numbers(count);
        for (std::size_t i = 0; i < texts.size(); ++i) {
            if (texts[i].empty()) continue;
            numbers[i] = descriptions_.size();
            descriptions_.push_back(cpp_string(texts[i]));
        }
        return numbers;
    }

    // Zeros after the first `required` numbers are left to the members' defaults.
    static std::string row(std::vector<std::size_t> numbers, std::size_t required) {
        while (numbers.size() > required && numbers.back() == 0) numbers.pop_back();
        return fmt::format("{{{}}}", fmt::join(numbers, ","));
    }
    static void write_rows(std::string_view array, const std::vector<std::string>& rows,
                           Code& code) {
        constexpr std::size_t width = 100;
        code.line(fmt::format("constexpr {}[] = {{", array));
        std::string line;
        for (const std::string& row : rows) {
            if (line.size() + row.size() >= width) code.line(std::exchange(line, ""));
            line += row + ",";
        }
        code.line(line);
        code.line("};");
    }
    static std::size_t number_of(PlaceId place) {
        return place == no_id<PlaceId> ? 0 : index_of(place);
    }

    [[nodiscard]] std::size_t symbol_of(const TreeEvent& event) const {
        using Told = TreeEvent::Kind;
        if (event.kind == Told::token || event.kind == Told::spelled)
            return token_kinds_.at(static_cast<TerminalId>(event.symbol));
        if (event.kind == Told::close || event.kind == Told::unit || event.kind == Told::tail)
            return rule_kinds_[event.symbol];
        return event.symbol;
    }

    std::string row_of(RuleId id) {
        const PlannedRule& planned = plan_.rules[id];
        const NodeId body = graph_.rules[id].body;
        TokenSet follow = sets_.follow(body);
        if (id == graph_.start) follow.insert(end_of_input);
        return row(
            {number_of(planned.first_step), number_of(planned.first_place),
             index_of(planned.closing), classes_.number_of(sets_.first(body)),
             classes_.number_of(follow), of_rules_[index_of(id)], sets_.nullable(body) ? 1U : 0U},
            7);
    }

    void write_places(std::string_view name, const Places& places, Code& code) {
        using Kind = Place::Kind;
        std::vector<std::string> rows;
        for (const Place& place : places) {
            const bool tells = place.kind == Kind::token || place.kind == Kind::emit;
            std::size_t operand = tells ? index_of(place.event) : index_of(place.rule);
            if (place.kind == Kind::rank)
                operand = chains_.try_emplace(place.chain, chains_.size()).first->second;
            rows.push_back(row(
                {index_of(place.kind), classes_.number_of(place.tokens),
                 place.kind == Kind::tail ? index_of(place.event) : number_of(place.next), operand,
                 place.kind == Kind::token ? of_terminals_[index_of(place.terminal)]
                                           : number_of(place.other),
                 place.kind == Kind::rank ? place.rank : place.depth},
                2));
        }
        write_rows(fmt::format("Place {}", name), rows, code);
    }

    const ProductionPlan& plan_;
    const GrammarGraph& graph_;
    const GrammarSets& sets_;

    TokenClasses& classes_;
    std::vector<std::string> descriptions_{cpp_string("")};
    std::vector<std::size_t> of_rules_;
    std::vector<std::size_t> of_terminals_;
    std::map<std::uint32_t, std::size_t> chains_;
    // The numbers of the enumerators of Kind. Those of tokens count from `rule_count`.
    std::vector<std::size_t> rule_kinds_;
    std::map<TerminalId, std::size_t> token_kinds_;
};

}  // namespace

ProductionCode write_production(const ProductionPlan& plan, const CodegenPlan& codegen,
                                const Names& names) {
    TokenClasses classes;
    Code functions;
    write_match_functions(plan, codegen.graph, names, classes, functions);
    ProductionTables tables(plan, codegen, names, classes);

    ProductionCode code;
    Code& planner = code.planner;
    for (const char* name : {"cstring", "map", "tuple", "unordered_map"}) planner.include(name);
    planner.line("namespace production {");
    planner.embed("tools/generate/runtime/places.inc");
    planner.line();
    tables.write(plan.can_be_ambiguous || tables.has_descriptions(), planner);
    std::uint32_t folded_depth = 0;
    for (const Place& place : plan.places) folded_depth = std::max(folded_depth, place.depth);
    planner.line(fmt::format("constexpr std::size_t most_folded_depth = {};", folded_depth));
    planner.line(fmt::format("constexpr bool has_actions = {};", codegen.has_actions));
    planner.line(fmt::format("constexpr Word start_rule = {};", index_of(codegen.graph.start)));
    planner.line(fmt::format("constexpr Function* start_function = match_{};",
                             names.stem(codegen.graph.start)));
    planner.embed("tools/generate/runtime/sweep.inc");
    planner.embed(tables.has_descriptions() ? "tools/generate/runtime/wording.inc"
                                            : "tools/generate/runtime/no_wording.inc");
    planner.embed(plan.can_be_ambiguous ? "tools/generate/runtime/forest.inc"
                                        : "tools/generate/runtime/no_forest.inc");
    planner.embed("tools/generate/runtime/replay.inc");
    planner.embed("tools/generate/runtime/production.inc");
    planner.line("}  // namespace production");
    planner.line("using production::Planner;");

    code.functions.line("namespace grd {");
    code.functions.line("enum class TokenId : std::uint16_t;");
    code.functions.line("}");
    code.functions.line("namespace production {");
    code.functions.embed("tools/generate/runtime/matcher_types.inc");
    code.functions.line();
    write_matcher(plan, codegen.graph, classes, code.functions);
    code.functions.line();
    code.functions.comment(
        "The grammar: a function for each rule that has one end wherever it is called.");
    code.functions.append(functions);
    code.functions.line();
    code.functions.line("}  // namespace production");
    return code;
}

}  // namespace grd
