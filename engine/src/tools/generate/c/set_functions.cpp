// The functions of Johnstone and Scott's paper. Each item takes the set `current` to the positions
// after it, so an alternate is a line for each of its items.
#include <fmt/core.h>

#include <algorithm>

#include "notation/bnf/printer.hpp"
#include "tools/generate/c/c_parts.hpp"

namespace grd {
namespace {

bool is_loop(const Phrase& phrase) {
    return phrase.max > 1;
}

class SetFunctionWriter {
public:
    // The phrases of these functions are numbered from `first_row` in `grd_phrases`.
    SetFunctionWriter(CUnit& unit, bool backs_up, std::size_t first_row, Code& code)
        : unit_(unit),
          plan_(unit.plan),
          analysis_(plan_.analysis),
          graph_(unit.graph),
          backs_up_(backs_up),
          first_row_(first_row),
          code_(code) {}

    [[nodiscard]] std::string function_for(PhraseId id) const {
        return (backs_up_ ? "grd_try_" : "grd_match_") + unit_.names.stem(id);
    }
    [[nodiscard]] std::string number_of(PhraseId id) const {
        return (first_row_ == 0 ? "" : "GRD_FIRST_TRIED + ") + unit_.phrase(id);
    }

    void write_function(PhraseId id) {
        const Phrase& phrase = analysis_.phrases[id];
        const bool grows =
            !backs_up_ && phrase.rule && analysis_.recursion.beyond_direct(*phrase.rule);
        unit_.enable("GROWING", grows);
        code_.line();
        code_.comment(phrase.rule ? rule_as_written(graph_, *phrase.rule)
                                  : bnf::write_node(graph_, phrase.node));
        code_.open(
            fmt::format("static grd_set {}(grd_parser* in, grd_word entry)", function_for(id)));
        code_.line("grd_set current, return_set = 0;");
        code_.line("grd_frame frame;");
        code_.line(fmt::format("if (grd_recall{}(in, &frame, {}, entry)) return frame.known;",
                               grows ? "_or_grow" : "", number_of(id)));
        if (phrase.rule && !(backs_up_ && is_loop(phrase))) {
            write_choice(id, phrase.openings, "GRD_ONLY(entry)", "return_set");
            if (is_loop(phrase)) code_.line("current = return_set;");
        } else {
            code_.line("current = GRD_ONLY(entry);");
        }
        if (!phrase.rule) write_bracket(id);
        if (phrase.rule && is_loop(phrase)) write_loop(id);
        if (!phrase.rule || is_loop(phrase)) code_.line("return_set = current;");
        const std::string ends = backs_up_ ? "return_set" : before("return_set", follow_of(id));
        code_.line(grows ? "return " + ends + ";"
                         : "return grd_remember(in, &frame, " + ends + ");");
        code_.close();
    }

    // For `grd_phrases`.
    CUnit::Row row_of(PhraseId id, std::size_t permutation) {
        const Phrase& phrase = analysis_.phrases[id];
        const GrammarSets& sets = analysis_.sets;
        const bool has_empty_round = std::ranges::any_of(phrase.extensions, &Round::nullable);
        // Where rounds can be empty they make up the lower bound, unless a guard may bar them.
        const bool is_made_up = has_empty_round && (backs_up_ || !sets.has_guards());
        TokenSet empty_before = sets.nullable(phrase.node) ? unit_.all_tokens() : TokenSet(graph_);
        empty_before -= sets.barred_if_empty(phrase.node);
        CUnit::Row row{CUnit::word(is_made_up ? std::min(phrase.min, 1U) : phrase.min),
                       CUnit::word(phrase.max)};
        for (const std::size_t each :
             {has_ways(phrase) ? plan_.alternates(phrase.node).size() : 1, unit_.set(phrase.follow),
              unit_.set(first_of_rounds(phrase)), unit_.set(empty_before), permutation,
              phrase.rule ? analysis_.recursion.left_component(*phrase.rule) : 0,
              phrase.rule ? unit_.description(*phrase.rule) : 0,
              std::size_t{plan_.is_guided(id) ? 1U : 0U}})
            row.push_back(unit_.number(each));
        return row;
    }

private:
    // Whether a loop runs one alternate at a time.
    [[nodiscard]] bool has_ways(const Phrase& phrase) const {
        return backs_up_ || phrase.permutation;
    }

    [[nodiscard]] TokenSet first_of_rounds(const Phrase& phrase) const {
        TokenSet first(graph_);
        const auto add = [&](const Round& round) {
            first |= round.nullable ? unit_.all_tokens() : round.first;
        };
        std::ranges::for_each(phrase.extensions, add);
        if (backs_up_ || !phrase.rule) std::ranges::for_each(phrase.openings, add);
        return first;
    }

    [[nodiscard]] std::string follow_of(PhraseId id) {
        return unit_.named_set("follow_of_" + unit_.names.stem(id), analysis_.phrases[id].follow);
    }
    [[nodiscard]] static std::string before(const std::string& positions,
                                            const std::string& tokens) {
        return fmt::format("grd_before(in, {}, {})", positions, tokens);
    }
    void step(std::string_view word, const std::string& operand) {
        code_.line(fmt::format("current = grd_{}(in, current, {});", word, operand));
    }

    // The FIRST test.
    [[nodiscard]] std::string starting(PhraseId id, const Round& round, const std::string& from) {
        if (round.nullable) return from;
        return before(from, unit_.named_set(fmt::format("first_of_{}_{}", unit_.names.stem(id),
                                                        plan_.number_of(round.alternate)),
                                            round.first));
    }

    // Recurses over the brackets, whose nesting is limited.
    void write_step(const Step& item) {
        const Node& node = graph_.nodes[item.node];
        if (item.is_terminal()) {
            step("shift", unit_.tokens(analysis_.sets.first(item.node)));
        } else if (node.kind == NodeKind::call) {
            step("call", function_for(item.callee));
        } else if (node.guard() != nullptr) {
            step("not_before", unit_.tokens(analysis_.sets.barred_if_empty(item.node)));
            if (backs_up_) step("before", follow_of(item.callee));
        } else {
            write_bracket(item.callee);
        }
    }

    void write_choice(PhraseId id, const std::vector<Round>& rounds, const std::string& from,
                      const std::string& ends) {
        const auto settle = [&](const std::string& end, std::uint32_t way) {
            const std::string fitting = before(end, follow_of(id));
            return fmt::format("{} = {};", ends,
                               plan_.is_guided(id) ? fmt::format("grd_chosen(in, {}, {}, {}, {})",
                                                                 number_of(id), from, way, fitting)
                                                   : fitting);
        };
        for (const Round& round : rounds) {
            const bool is_later = backs_up_ && &round != rounds.data();
            if (rounds.size() > 1) code_.comment(bnf::write_node(graph_, round.alternate));
            code_.open(fmt::format("if ({}(current = {}) != 0)", is_later ? ends + " == 0 && " : "",
                                   starting(id, round, from)));
            for (const Step& item : round.steps) write_step(item);
            code_.line(backs_up_ ? settle("current", plan_.number_of(round.alternate))
                                 : fmt::format("{0} = grd_unite(in, {0}, current);", ends));
            code_.close();
        }
        const Phrase& phrase = analysis_.phrases[id];
        if (phrase.min > 0 || is_loop(phrase)) return;
        code_.line(backs_up_ ? fmt::format("if ({} == 0) {}", ends, settle(from, 0))
                             : fmt::format("{0} = grd_unite(in, {0}, {1});", ends, from));
    }

    // Leaves the ends in `current`.
    void write_inner_choice(PhraseId id, const std::vector<Round>& rounds) {
        const Phrase& phrase = analysis_.phrases[id];
        if (!backs_up_ && rounds.size() == 1 && (phrase.min > 0 || is_loop(phrase))) {
            for (const Step& item : rounds[0].steps) write_step(item);
            return;
        }
        const std::string from = fmt::format("from_{}", code_.depth());
        const std::string ends = fmt::format("ends_{}", code_.depth());
        code_.open("if (current != 0)");
        code_.line(fmt::format("const grd_set {} = current;", from));
        code_.line(fmt::format("grd_set {} = 0;", ends));
        if (rounds.empty()) code_.line(fmt::format("(void){};", from));
        write_choice(id, rounds, from, ends);
        code_.line(fmt::format("current = {};", ends));
        code_.close();
    }

    void write_bracket(PhraseId id) {
        const Phrase& phrase = analysis_.phrases[id];
        is_loop(phrase) ? write_loop(id) : write_inner_choice(id, phrase.openings);
    }

    void write_ways(PhraseId id, const std::string& loop) {
        const Phrase& phrase = analysis_.phrases[id];
        code_.open(fmt::format("switch ({}.way)", loop));
        const auto write_way = [&](const Round& round, std::string_view test) {
            code_.label(fmt::format("case {}:", plan_.number_of(round.alternate)));
            code_.comment(bnf::write_node(graph_, round.alternate));
            if (phrase.rule) code_.line(fmt::format("if ({}.done {} 0) current = 0;", loop, test));
            for (const Step& item : round.steps) write_step(item);
            code_.line("break;");
        };
        for (const Round& round : phrase.openings) write_way(round, ">");
        for (const Round& round : phrase.extensions) {
            if (phrase.rule) write_way(round, "==");
        }
        code_.close();
    }

    // A left-recursive rule that returns every end comes here with its first round done.
    void write_loop(PhraseId id) {
        const Phrase& phrase = analysis_.phrases[id];
        const bool has_begun = phrase.rule && !backs_up_;
        const bool may_be_passed =
            !backs_up_ && !phrase.permutation && (has_begun || phrase.min == 0);
        const std::string loop = fmt::format("loop_{}", code_.depth());
        const char* const sort = backs_up_ ? "try" : "round";
        code_.open(fmt::format(
            "if ({} != 0)",
            may_be_passed ? before("current", unit_.named_set("round_of_" + unit_.names.stem(id),
                                                              first_of_rounds(phrase)))
                          : "current"));
        code_.line(fmt::format("grd_loop {};", loop));
        code_.line(fmt::format("grd_begin_{}(in, &{}, {}, {}, current);",
                               backs_up_ ? "trying" : "loop", loop, number_of(id),
                               has_begun ? 1 : 0));
        code_.open(fmt::format("while (grd_next_{}(in, &{}, &current))", sort, loop));
        if (graph_.nodes[phrase.node].separator()) {
            code_.open(fmt::format("if ({}.done > 0)", loop));
            write_step(phrase.extensions[0].steps[0]);
            code_.close();
        }
        has_ways(phrase) ? write_ways(id, loop)
                         : write_inner_choice(id, has_begun ? phrase.extensions : phrase.openings);
        code_.line(fmt::format("grd_end_{}(in, &{}, current);", sort, loop));
        code_.close();
        code_.close();
    }

    CUnit& unit_;
    const CodegenPlan& plan_;
    const Analysis& analysis_;
    const GrammarGraph& graph_;
    bool backs_up_;
    std::size_t first_row_;
    Code& code_;
};

// For each token, the lowest that no guard tells from it.
void add_guard_classes(CUnit& unit) {
    std::set<TokenSet> guards;
    for (const NodeId id : unit.graph.nodes.ids()) {
        if (unit.graph.nodes[id].guard() != nullptr)
            guards.insert(unit.plan.analysis.sets.barred_if_empty(id));
    }
    std::map<std::vector<bool>, std::size_t> lowest;
    CUnit::Numbers classes;
    for (const TokenId token : unit.graph.token_names.ids()) {
        std::vector<bool> barred;
        barred.reserve(guards.size());
        for (const TokenSet& guard : guards) barred.push_back(guard.contains(token));
        classes.push_back(lowest.try_emplace(barred, index_of(token)).first->second);
    }
    unit.add_numbers("grd_guard_classes", classes);
}

// Gives each phrase the number of its permutation, or 0.
IdVector<PhraseId, std::size_t> add_permutations(CUnit& unit) {
    const auto halves = [](MemberSet set) {
        return fmt::format("{{{:#x}UL,{:#x}UL}}", set & 0xFFFFFFFFU, set >> 32U);
    };
    std::vector<CUnit::Row> rows{{halves(0), halves(0), "0"}};
    IdVector<PhraseId, std::size_t> numbers;
    for (const Phrase& phrase : unit.plan.analysis.phrases) {
        numbers.add(phrase.permutation ? rows.size() : 0);
        if (const auto& permutation = phrase.permutation)
            rows.push_back({halves(permutation->required), halves(permutation->repeatable),
                            permutation->may_be_empty ? "1" : "0"});
    }
    unit.enable("MEMBER_SETS", rows.size() > 1);
    if (rows.size() > 1) unit.add_rows("grd_permutation grd_permutations[]", rows);
    return numbers;
}

}  // namespace

Code c_set_functions(CUnit& unit, SetFunctions wanted, const std::set<PhraseId>& brackets) {
    const Phrases& phrases = unit.plan.analysis.phrases;
    const IdVector<PhraseId, std::size_t> permutations = add_permutations(unit);
    add_guard_classes(unit);
    Code code = CUnit::new_code();
    Code bodies = CUnit::new_code();
    std::vector<CUnit::Row> rows;
    std::vector<std::string> cases;
    for (const bool backs_up : {false, true}) {
        if (!(backs_up ? wanted.back_up : wanted.match)) continue;
        if (backs_up) unit.define("GRD_FIRST_TRIED", rows.size());
        SetFunctionWriter writer(unit, backs_up, rows.size(), bodies);
        for (const PhraseId id : phrases.ids()) {
            rows.push_back(writer.row_of(id, permutations[id]));
            const bool has_function = phrases[id].rule || (!backs_up && brackets.contains(id));
            if (!phrases[id].reachable || !has_function) continue;
            code.line(fmt::format("static grd_rule {};", writer.function_for(id)));
            cases.push_back(fmt::format("case {}: return {}(in, entry);", writer.number_of(id),
                                        writer.function_for(id)));
            writer.write_function(id);
        }
    }
    unit.add_rows("grd_phrase grd_phrases[]", rows);
    code.append(bodies);
    code.line();
    code.open("static grd_set grd_dispatch(grd_parser* in, grd_word phrase, grd_word entry)");
    if (cases.empty()) code.line("(void)in, (void)entry;");
    code.open("switch (phrase)");
    for (const std::string& each : cases) code.line(each);
    code.line("default: return 0;");
    code.close();
    code.close();
    return code;
}

}  // namespace grd
