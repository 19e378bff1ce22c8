#include "traces/trace.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "text/file.hpp"
#include "text/wording.hpp"
#include "traces/trace_filters.hpp"
#include "traces/trace_formats.hpp"

namespace grd::test {
namespace {

using Kind = Trace::Kind;

Trace trace_of(const Language& language, const std::string& text, Mode mode,
               const TraceOptions& options = {}) {
    const auto source = source_of(text);
    Parse parse(language, source, mode, Keep::kinds);
    return record_trace(language.graph(), *source, parse, options);
}

std::vector<Position> ends_of(const Trace::Node& node) {
    return node.ends.value_or(std::vector<Position>{});
}

std::string calls_in(const Trace& trace) {
    Strings calls;
    for (const Trace::Node& node : trace.nodes) {
        if (node.kind != Kind::rule && node.kind != Kind::reuse) continue;
        calls.push_back(fmt::format("{}{}@{}{}", node.kind == Kind::reuse ? "=" : "", node.label,
                                    node.at, set_as_text(ends_of(node), 9)));
    }
    return joined(calls, " ");
}

// A rule has a match exactly when one of its alternates has.
void check_outcomes(const Trace& trace) {
    std::vector<bool> has_good_child(trace.nodes.size());
    for (const Trace::Node& node : trace.nodes) {
        if (node.parent != Trace::none && node.ok) has_good_child[node.parent] = true;
    }
    for (std::size_t id = 0; id < trace.nodes.size(); ++id) {
        if (trace.nodes[id].kind == Kind::rule) REQUIRE(trace.nodes[id].ok == has_good_child[id]);
    }
}

using CallSet = std::set<std::pair<RuleId, Position>>;

// From a whole trace: the calls that begin in the focus, or have below them a token or a call that
// does, or a reuse of such a call.
CallSet near_calls_in(const Trace& whole, const TraceFocus& focus) {
    CallSet near{{whole.nodes[0].rule, 0}};
    for (const Trace::Node& node : whole.nodes) {
        const bool is_tried = node.kind == Kind::token || node.rule != no_id<RuleId>;
        if (!is_tried || !(focus.holds(node.at) || near.contains({node.rule, node.at}))) continue;
        for (const Trace::Node* above = &node; above->parent != Trace::none;
             above = &whole.nodes[above->parent]) {
            if (above->kind == Kind::rule) near.emplace(above->rule, above->at);
        }
    }
    return near;
}

void check_focus(const Trace& whole, const Trace& focused) {
    if (!focused.focus) FAIL("there is no focus");
    const TraceFocus focus = focused.focus.value_or(TraceFocus{});
    std::map<std::pair<RuleId, Position>, std::vector<Position>> ends;
    CallSet tried_there;
    for (const Trace::Node& node : whole.nodes) {
        if (node.kind != Kind::rule) continue;
        ends[{node.rule, node.at}] = ends_of(node);
        if (focus.holds(node.at)) tried_there.emplace(node.rule, node.at);
    }
    const CallSet near = near_calls_in(whole, focus);
    for (const Trace::Node& node : focused.nodes) {
        if (node.kind != Kind::rule) continue;
        REQUIRE(ends_of(node) == ends.at({node.rule, node.at}));
        if (node.folded) REQUIRE_FALSE(focus.holds(node.at));
        if (!node.folded) REQUIRE(near.contains({node.rule, node.at}));
        tried_there.erase({node.rule, node.at});
    }
    REQUIRE(tried_there.empty());
}

std::string text_read_in(const Trace& trace) {
    std::map<Position, std::string> tokens;
    for (const Trace::Node& node : trace.nodes) {
        if (node.kind == Kind::token && node.ok) tokens[node.at] = node.text;
    }
    std::string text;
    for (const auto& token : tokens) text += token.second;
    return text;
}

}  // namespace

TEST_CASE("the paper's three figures have the published calls") {
    const auto paper = load(read_file(GRD_SOURCE_DIR "/samples/paper/example.bnf"));
    CHECK(calls_in(trace_of(*paper, "abbc", Mode::prototype, {.pruning = {.first_test = false}})) ==
          "A@0{4} B@0{2, 3} A@2{} B@2{} C@2{} A@3{4} B@3{} C@3{4} C@0{}");
    CHECK(calls_in(trace_of(*paper, "abbc", Mode::prototype)) == "A@0{4} B@0{2, 3} A@3{4} C@3{4}");
    const Trace production = trace_of(*paper, "abbc", Mode::production);
    CHECK(calls_in(production) == "A@0{4} B@0{3} A@3{4} C@3{4}");
    CHECK(std::ranges::count(production.nodes, "B ::= 'a' 'b'", &Trace::Node::label) == 0);
}

TEST_CASE("repeated and left-recursive calls are reused") {
    const auto repeated = load("S ::= A 'x' | A 'y' . A ::= 'a' .");
    for (const Mode mode : {Mode::prototype, Mode::production}) {
        CHECK(calls_in(trace_of(*repeated, "ay", mode)) == "S@0{2} A@0{1} =A@0{1}");
        CHECK(calls_in(trace_of(*repeated, "ay", mode, {.pruning = {.memo = false}})) ==
              "S@0{2} A@0{1} A@0{1}");
    }
    const Trace left =
        trace_of(*load("S ::= S 'a' | 'a' ."), "aa", Mode::prototype, {.pruning = {.memo = false}});
    CHECK(calls_in(left) == "S@0{1, 2} =S@0{1, 2}");
    CHECK(left.nodes.at(2).reuses == 0);
}

TEST_CASE("filters and the cap") {
    const auto language = load("S ::= A A . A ::= B . B ::= 'b' .");
    for (const Mode mode : {Mode::prototype, Mode::production}) {
        CHECK(calls_in(trace_of(*language, "bb", mode, {.rule = RuleId{2}})) ==
              "S@0{2} B@0{1} B@1{2}");
        CHECK(calls_in(trace_of(*language, "bb", mode, {.max_depth = 2})) == "S@0{2} A@0{1}");
        const Trace capped = trace_of(*language, "bb", mode, {.max_nodes = 6});
        CHECK(calls_in(capped) == "S@0{2} A@0{1} A@1{2}");
        CHECK(capped.focus.has_value());
        CHECK(trace_of(*language, "bb", mode, {.max_nodes = 2}).reached_cap);
    }
}

TEST_CASE("traces of random grammars show the reference's return sets") {
    std::size_t calls = 0;
    for (unsigned seed = 0; seed < scaled(1000); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load(grammar.text + "X ::= 'a' 'b' 'c' .");
        for (const std::string& input : grammar.inputs(3, 5)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            const ReferenceParser reference(grammar.plain, input);
            const Trace trace = trace_of(*language, input, Mode::prototype,
                                         {.pruning = {.first_test = seed % 2 == 0}});
            check_outcomes(trace);
            for (const Trace::Node& node : trace.nodes) {
                if (node.kind != Kind::rule && node.kind != Kind::reuse) continue;
                REQUIRE(
                    ends_of(node) ==
                    reference.ends(index_of(rule_named(language->graph(), node.label)), node.at));
                ++calls;
            }
            if (!language->analysis().beyond_production.empty() || language->analysis().folds())
                continue;
            const Tokens tokens = language->scanner().scan(*source_of(input), Keep::kinds);
            const Trace descent = trace_of(*language, input, Mode::production,
                                           {.pruning = {seed % 2 == 0, seed % 3 == 0}});
            REQUIRE(ends_of(descent.nodes[0]) ==
                    return_set(*language, tokens, Mode::production, 0));
        }
    }
    CHECK(calls > scaled(10'000));
}

TEST_CASE("a focus expands what the whole trace has near the place, and nothing else") {
    std::size_t folded = 0;
    for (unsigned seed = 0; seed < scaled(400); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load(grammar.text + "X ::= 'a' 'b' 'c' .");
        for (const std::string& input : grammar.inputs(4, 14)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            for (const Mode mode : {Mode::prototype, Mode::production}) {
                if (mode == Mode::production && !language->analysis().beyond_production.empty())
                    continue;
                const Pruning pruning{.first_test = seed % 2 == 0};
                const Trace whole = trace_of(*language, input, mode, {pruning});
                const std::uint32_t at = seed % 3 == 0 ? 0 : size32(input);
                const Trace focused =
                    trace_of(*language, input, mode, {.pruning = pruning, .around = Span{at, at}});
                check_focus(whole, focused);
                for (const Trace::Node& node : focused.nodes) folded += node.folded ? 1 : 0;
            }
        }
    }
    CHECK(folded > scaled(400));
}

TEST_CASE("hiding failures and folding chains lose no token of a sentence") {
    std::size_t sentences = 0;
    for (unsigned seed = 0; seed < scaled(400); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load(grammar.text + "X ::= 'a' 'b' 'c' .");
        for (const std::string& input : grammar.inputs(3, 6)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            Parse parse(*language, source_of(input), Mode::prototype, Keep::kinds);
            if (!parse.accepted()) continue;
            const Trace shown = without_failures(
                record_trace(language->graph(), *parse.source(), parse, {}), parse);
            REQUIRE(std::ranges::all_of(shown.nodes, &Trace::Node::ok));
            REQUIRE(text_read_in(shown) == input);
            REQUIRE(text_read_in(with_chains_folded(shown)) == input);
            ++sentences;
        }
    }
    CHECK(sentences > scaled(200));
}

}  // namespace grd::test
