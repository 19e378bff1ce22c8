#include "tools/transform/transform.hpp"

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

std::string transformed(const std::string& grammar, const Rewrites& rewrites) {
    Diagnostics notes;
    return transform(load(grammar)->graph(), rewrites, {}, notes);
}

Strings notes_on(const std::string& grammar, const Rewrites& rewrites) {
    Diagnostics notes;
    static_cast<void>(transform(load(grammar)->graph(), rewrites, {}, notes));
    Strings names;
    for (const Diagnostic& note : notes) names.push_back(note.name);
    return names;
}

bool alternates_begin_apart(const GrammarGraph& graph, const Node& choice) {
    std::set<std::pair<TerminalId, RuleId>> beginnings;
    return std::ranges::all_of(choice.children, [&](NodeId alternate) {
        const NodeList& items = graph.nodes[alternate].children;
        if (items.empty()) return true;
        const Node& first = graph.nodes[items[0]];
        return first.is_bracket() || first.kind == NodeKind::action ||
               beginnings.emplace(first.terminal, first.callee).second;
    });
}

void check_form(const Language& language, const Rewrites& rewrites) {
    const GrammarGraph& graph = language.graph();
    const Analysis& analysis = language.analysis();
    const bool has_sentences = analysis.sets.productive(graph.rules[graph.start].body);
    for (const RuleId rule : graph.rules.ids()) {
        if (rewrites.remove_left_recursion) REQUIRE_FALSE(analysis.recursion.left_recursive(rule));
        if (rewrites.reduce && has_sentences)
            REQUIRE(analysis.sets.reachable(graph.rules[rule].body));
    }
    for (const Node& node : graph.nodes) {
        if (rewrites.to_bnf) REQUIRE((!node.is_bracket() || node.parent == no_id<NodeId>));
        if (rewrites.left_factor && !rewrites.to_bnf && node.kind == NodeKind::choice)
            REQUIRE(alternates_begin_apart(graph, node));
    }
}

}  // namespace

TEST_CASE("every rewrite keeps the language of random grammars, and does what it says") {
    constexpr std::size_t longest = 4;
    const std::vector<std::string> strings = all_strings(longest);
    for (unsigned seed = 0; seed < scaled(1000); ++seed) {
        const RandomGrammar grammar(seed);
        const std::set<std::string> sentences = reference_languages(grammar.plain, longest)[0];
        for (const unsigned flags : {2U, 1U << (seed % 4), seed % 16}) {
            const Rewrites rewrites{(flags & 1U) != 0, (flags & 2U) != 0, (flags & 4U) != 0,
                                    (flags & 8U) != 0};
            INFO("seed " << seed << ", flags " << flags << "\n" << grammar.text);
            const std::string text = transformed(grammar.text, rewrites);
            INFO("became\n" << text);
            const auto language = load(text);
            check_form(*language, rewrites);
            std::set<std::string> accepted;
            for (const std::string& string : strings) {
                const Tokens tokens = language->scanner().scan(*source_of(string), Keep::kinds);
                const std::vector<Position> ends =
                    return_set(*language, tokens, Mode::prototype, 0);
                if (!ends.empty() && ends.back() == string.size()) accepted.insert(string);
            }
            REQUIRE(accepted == sentences);
        }
    }
}

TEST_CASE("rules that a rewrite does not touch keep their text") {
    const std::string before = "(* head *)\ns ::= e   // mine\n  ';' .\n";
    const std::string after = "\nN = /[0-9]+/ ; SKIP(/#.*/)\n";
    CHECK(
        transformed(before + "e ::= e '+' N\ne ::= N ." + after, {.remove_left_recursion = true}) ==
        before + "e ::= N e_tail .\ne_tail ::= '+' N e_tail | # ." + after);
    CHECK(transformed(before + "e ::= N ." + after, {true, true, true, true}) ==
          before + "e ::= N ." + after);
}

TEST_CASE("a rewrite keeps the scanner as it was") {
    const std::string reduced = transformed(
        "s ::= <ID> . spare ::= 'stop' '+' COMMENT_LINE('--') . c ::= COMMENT('{' '}') .",
        {.reduce = true});
    CHECK(accepts(reduced, "go {x} on -- y"));
    CHECK_FALSE(accepts(reduced, "stop"));
    CHECK(reduced.find("spare") == std::string::npos);
    CHECK(reduced.find('+') == std::string::npos);

    const std::string reordered =
        transformed("s ::= s /[ab]/ | /[bc]/ .", {.remove_left_recursion = true});
    CHECK(accepts(reordered, "cb"));
    CHECK_FALSE(accepts(reordered, "b"));
    CHECK(accepts(transformed("a ::= 'a' . b ::= 'b' . PARSER(b)", {.reduce = true}), "b"));
}

TEST_CASE("a regex that can be empty hides left recursion without a scanner") {
    const std::string text =
        transformed("SCANNERLESS s ::= /(ab)*/ s 'x' | 'y' .", {.remove_left_recursion = true});
    check_form(*load(text), {.remove_left_recursion = true});
    CHECK(accepts(text, "ababyxx"));
    CHECK_FALSE(accepts(text, "aby"));
}

TEST_CASE("large counts and long shared prefixes stay small") {
    const std::string counted = transformed("s ::= ('a')37@2000000000',' .", {.to_bnf = true});
    CHECK(std::ranges::count(counted, '\n') < 200);
    const std::string bounded = transformed("s ::= ('a')5@45# .", {.to_bnf = true});
    for (std::size_t length = 0; length < 50; ++length) {
        REQUIRE(count_of(bounded, std::string(length, 'a')) ==
                (length >= 5 && length <= 45 ? "1" : "0"));
    }
    std::string staircase = "s ::= 'b'";
    std::string steps;
    for (int i = 0; i < 40; ++i) staircase += " | " + (steps += " 'a'");
    const std::string factored = transformed(staircase, {.left_factor = true});
    CHECK(load(factored)->analysis().deterministic());
    CHECK(accepts(factored, std::string(40, 'a')));
    CHECK_FALSE(accepts(factored, std::string(41, 'a')));
}

TEST_CASE("a densely left-recursive component does not explode") {
    std::string grammar;
    for (int i = 0; i < 12; ++i) {
        grammar += "r" + std::to_string(i) + " ::= 'x'";
        for (int j = 0; j < 12; ++j)
            grammar += " | r" + std::to_string(j) + " 't" + std::to_string(i) + "'";
        grammar += " .\n";
    }
    const std::string text = transformed(grammar, {.remove_left_recursion = true});
    CHECK(text.size() < 200'000);
    CHECK(accepts(text, "x t7 t11 t0"));
    CHECK_FALSE(accepts(text, "x t7 t11"));
}

TEST_CASE("what cannot be kept is said") {
    const std::string annotated =
        "s(n: int): int ::= ID:a [* f(a); *] t(n + 1):b^ | ID:a [* f(a); *] ['x']:[* g(); *] . "
        "t(m) ::= 'y' .";
    CHECK(notes_on(annotated, {.left_factor = true}).empty());
    CHECK(transformed(annotated, {.left_factor = true})
              .starts_with(
                  "s(n: int): int ::= ID:a [* f(a); *] ( t(n + 1):b^ | [ 'x' ]:[* g(); *] ) ."));
    CHECK(notes_on(annotated, {.to_bnf = true}) == Strings{"actions-not-kept", "trees-not-kept"});
    CHECK(notes_on("s ::= s 'a' [* f(); *] | 'b' .", {.remove_left_recursion = true}) ==
          Strings{"actions-not-kept", "trees-not-kept"});
}

}  // namespace grd::test
