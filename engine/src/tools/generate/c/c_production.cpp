// A ProductionPlan in C. Its functions and their words are the C++ printer's, which are C89 too, so
// only their names change. The log gives the decisions that the parse functions then follow.
#include <fmt/core.h>

#include <map>
#include <set>

#include "tools/generate/c/c_parts.hpp"
#include "tools/generate/cpp_words.hpp"
#include "tools/generate/production/match_functions.hpp"

namespace grd {
namespace {

// The words that a line at file scope declares: a function's name, a type's, or an enumerator.
std::set<std::string> file_scope_names(const std::string& text) {
    std::vector<std::string> words;
    const std::string marked = with_words_replaced(text, [&](const std::string& word) {
        words.push_back(word);
        return "\1";
    });
    // Two are types that it is given, and the third a static array inside a function.
    std::set<std::string> names{"Word", "Symbol", "rungs"};
    std::size_t next = 0;
    std::size_t depth = 0;
    bool is_in_enum = false;
    for (const char each : marked) {
        if (each == '{' || each == '(') ++depth;
        if (each == '}' || each == ')') --depth;
        if (each == ';') is_in_enum = false;
        if (each != '\1') continue;
        const std::string& word = words[next++];
        const bool is_given = is_cpp_keyword(word) || word.starts_with("GRD_") ||
                              word == "size_t" || (word[0] >= '0' && word[0] <= '9');
        if ((depth == 0 || is_in_enum) && !is_given) names.insert(word);
        is_in_enum = is_in_enum || (depth == 0 && word == "enum");
    }
    return names;
}

Code with_c_names(const Code& code, const std::set<std::string>& names) {
    Code renamed = CUnit::new_code();
    renamed.paste(with_words_replaced(code.text(""), [&](const std::string& word) {
        if (word.starts_with("tok_")) return "grd_" + word;
        if (names.contains(word)) return "grd_m_" + word;
        if (word == "malloc" || word == "calloc" || word == "realloc" || word == "free")
            return "GRD_M_" + word;
        return word.starts_with("match_") ? "grd_find_end_of_" + word.substr(word.find('_') + 1)
                                          : word;
    }));
    return renamed;
}

void add_place_rows(CUnit& unit, const std::string& name, const Places& places) {
    using Kind = Place::Kind;
    const auto number_of = [](PlaceId place) {
        return place == no_id<PlaceId> ? 0 : index_of(place);
    };
    std::vector<CUnit::Row> rows;
    for (const Place& place : places) {
        CUnit::Row& row = rows.emplace_back();
        const bool is_token = place.kind == Kind::token;
        for (const std::size_t each :
             {index_of(place.kind), unit.set(place.tokens), number_of(place.next),
              is_token || place.kind == Kind::emit ? index_of(place.event) : index_of(place.rule),
              is_token ? unit.description(place.terminal) : number_of(place.other)})
            row.push_back(unit.number(each));
    }
    unit.add_rows("grd_place " + name + "[]", rows);
}

void add_planned_rules(CUnit& unit, const ProductionPlan& plan) {
    const GrammarSets& sets = unit.plan.analysis.sets;
    const auto number_of = [](PlaceId place) {
        return place == no_id<PlaceId> ? 0 : index_of(place);
    };
    std::vector<CUnit::Row> rows;
    for (const RuleId id : plan.rules.ids()) {
        const NodeId body = unit.graph.rules[id].body;
        CUnit::Row& row = rows.emplace_back();
        for (const std::size_t each :
             {number_of(plan.rules[id].first_step), number_of(plan.rules[id].first_place),
              unit.set(sets.first(body)), unit.description(id),
              std::size_t{sets.nullable(body) ? 1U : 0U}})
            row.push_back(unit.number(each));
    }
    unit.add_rows("grd_planned_rule grd_planned_rules[]", rows);
}

}  // namespace

CProduction c_production(CUnit& unit, const ProductionPlan& plan) {
    add_place_rows(unit, "grd_places", plan.places);
    if (unit.has("DESCRIPTIONS")) add_place_rows(unit, "grd_steps", plan.steps);
    add_planned_rules(unit, plan);
    CUnit::Numbers decided;
    for (const TreeEvent& event : plan.events)
        decided.push_back(event.kind == TreeEvent::Kind::decide ? event.symbol + 1 : 0);
    unit.add_numbers("grd_decided", decided);

    TokenClasses classes;
    Code functions = CUnit::new_code();
    Code matcher = CUnit::new_code();
    write_match_functions(plan, unit.graph, unit.names, classes, functions);
    write_matcher(plan, unit.graph, classes, matcher);
    const std::set<std::string> names = file_scope_names(matcher.text(""));
    CProduction made{with_c_names(matcher, names), with_c_names(functions, names)};
    made.functions.line(fmt::format("#define GRD_START_FUNCTION grd_find_end_of_{}",
                                    unit.names.stem(unit.graph.start)));
    return made;
}

}  // namespace grd
