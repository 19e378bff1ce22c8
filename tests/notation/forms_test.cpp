// TEMPLATE and PERMUTE, against the same grammars written out as plain rules.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "runtime/parse/backtracker.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "tools/check/ambiguity.hpp"
#include "tools/check/report.hpp"
#include "tools/sample/sampler.hpp"
#include "tools/transform/transform.hpp"

namespace grd::test {
namespace {

RandomGrammar grammar_with_forms(unsigned seed) {
    return {seed,
            {.brackets = seed % 5 == 0,
             .leads_with_tokens = seed % 2 == 0,
             .permutations = seed % 3 != 0,
             .templates = seed % 3 != 1}};
}

// Null unless it has one of the two forms.
std::shared_ptr<const Language> load_with_forms(const RandomGrammar& grammar) {
    auto language = load_if_allowed(grammar.text);
    const bool has_form =
        language && (language->graph().has_permutations() ||
                     std::ranges::any_of(language->graph().rules, &Rule::is_instance));
    return has_form ? language : nullptr;
}

void compare_trees(Parse& parse, ReferenceParser& reference) {
    const std::string count = reference.count();
    REQUIRE(parse.count() == count);
    const auto wanted = count.size() <= 2 ? reference.trees() : std::nullopt;
    if (!wanted) return;
    Strings trees;
    parse.list_trees(100, [&](const SyntaxTree& tree) { trees.push_back(sexp_of(tree)); });
    REQUIRE(std::multiset(trees.begin(), trees.end()) ==
            std::multiset(wanted->begin(), wanted->end()));
    REQUIRE(parse.is_ambiguous() == (count != "1"));
}

void compare_backtracker(const Language& language, const std::string& input,
                         const std::optional<ReferenceError>& wanted) {
    const Tokens tokens = language.scanner().scan(*source_of(input), Keep::kinds);
    Backtracker<false> backtracker(language.phrase_table(), tokens.kinds, {});
    REQUIRE((backtracker.match(0) == input.size()) == !wanted);
    if (!wanted) return;
    REQUIRE(backtracker.furthest() == wanted->at);
    std::set<std::string> expected;
    for (const TokenId token : Backtracker<false>::expected_after(
             language.phrase_table(),
             {tokens.kinds.begin(),
              tokens.kinds.begin() + static_cast<std::ptrdiff_t>(wanted->at)}))
        expected.insert(language.graph().token_names[token]);
    REQUIRE(expected == wanted->expected);
}

std::string many_members(std::size_t count, const std::string& marks) {
    std::string members;
    for (std::size_t i = 0; i < count; ++i)
        members += fmt::format(" 'k{}'{}", i, marks[i % marks.size()]);
    return "PERMUTE(" + members + " )";
}

}  // namespace

TEST_CASE("templates and permutations parse as the rules that they stand for") {
    std::map<std::string, std::size_t> tally;
    for (unsigned seed = 0; seed < scaled(1500); ++seed) {
        RandomGrammar grammar = grammar_with_forms(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = load_with_forms(grammar);
        if (!language) continue;
        const bool is_proved = language->analysis().selects_production();
        for (const std::string& input : grammar.inputs(8, 7)) {
            INFO("input '" << input << "'");
            ReferenceParser reference(grammar.plain, input);
            std::optional<ReferenceError> wanted;
            if (!reference.accepts()) wanted = reference_error(grammar.plain, input);
            Parse parse(*language, source_of(input), is_proved ? Mode::production : Mode::prototype,
                        Keep::kinds_and_spans);
            REQUIRE(parse.accepted() == !wanted);
            if (const auto& error = parse.error(); error && wanted) {
                REQUIRE(error->diagnostic.location.column == wanted->at + 1);
                REQUIRE(std::set(error->expected.begin(), error->expected.end()) ==
                        wanted->expected);
            } else {
                compare_trees(parse, reference);
            }
            if (language->analysis().needs_no_folding())
                compare_backtracker(*language, input, wanted);
            ++tally[fmt::format("{} {} {}", language->graph().has_permutations(), is_proved,
                                !wanted)];
        }
    }
    CHECK(tally.size() == 8);
    for (const auto& [kind, count] : tally) CHECK(count > scaled(60));
}

TEST_CASE("what check and sample say of templates and permutations is true") {
    std::map<std::string, std::size_t> tally;
    Limits limits;
    limits.search_steps.most = 20'000;
    for (unsigned seed = 0; seed < scaled(300); ++seed) {
        RandomGrammar grammar = grammar_with_forms(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = grammar.text.size() < 240 ? load_with_forms(grammar) : nullptr;
        if (!language) continue;
        const AmbiguityReport report = look_for_ambiguity(language->graph(), limits, [](Length) {});
        if (const auto& example = report.search.example; example && example->tokens.size() < 12) {
            ReferenceParser reference(grammar.plain,
                                      letters_of(language->graph(), example->tokens));
            REQUIRE(reference.accepts());
            REQUIRE(reference.count() != "1");
            ++tally["ambiguous"];
        }
        std::set<std::string> sentences;
        for (const std::string& input : all_strings(4)) {
            ReferenceParser reference(grammar.plain, input);
            if (!reference.accepts()) continue;
            sentences.insert(input);
            if (!report.proof.empty()) REQUIRE(reference.count() == "1");
        }
        if (!report.proof.empty()) ++tally["unambiguous"];
        std::set<std::string> sampled;
        Sampler(*language, seed).shortest_first(200, 4, [&](std::string text) {
            std::erase(text, ' ');
            sampled.insert(text);
        });
        REQUIRE(sampled == sentences);
    }
    CHECK(tally["ambiguous"] > scaled(12));
    CHECK(tally["unambiguous"] > scaled(12));
}

TEST_CASE("a rewrite keeps the sentences of templates and permutations") {
    const std::vector<Rewrites> rewrites{{.reduce = true},
                                         {.remove_left_recursion = true},
                                         {.left_factor = true},
                                         {.to_bnf = true},
                                         {.to = Notation::w3c}};
    std::size_t compared = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        RandomGrammar grammar = grammar_with_forms(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = grammar.text.size() < 240 ? load_with_forms(grammar) : nullptr;
        if (!language || !language->analysis().phrases[PhraseId{}].reachable) continue;
        const Rewrites& chosen = rewrites[seed / 7 % rewrites.size()];
        Diagnostics notes;
        const std::string text = transform(language->written_graph(), chosen, {}, notes);
        INFO(text);
        const auto rewritten = load_as(chosen.to == Notation::w3c ? "w3c" : "bnf", text);
        for (const std::string& input : grammar.inputs(8, 7)) {
            INFO("input '" << input << "'");
            REQUIRE(Parse(*rewritten, source_of(input), Mode::prototype, Keep::kinds).accepted() ==
                    ReferenceParser(grammar.plain, input).accepts());
            ++compared;
        }
    }
    CHECK(compared > scaled(600));
}

TEST_CASE("samples of a large permutation are sentences") {
    for (const std::string marks : {"?", " ", " ?*+", "??? "}) {
        for (const std::string separator : {"", "@','"}) {
            const auto language = load("s ::= " + many_members(20, marks) + separator + " ';' .");
            CHECK(language->analysis().deterministic());
            std::set<std::string> firsts;
            Sampler(*language, 1).at_random(40, 60, [&](const std::string& text) {
                INFO(text);
                CHECK(Parse(*language, source_of(text), Mode::production, Keep::kinds).accepted());
                firsts.insert(text.substr(0, 3));
            });
            CHECK(firsts.size() > 5);
        }
    }
}

TEST_CASE("check finds no false witness in a large permutation") {
    // As a repeat, it could take the 'k0' that follows it.
    const auto language = load("s ::= " + many_members(9, " ??") + " { 'k0' } .");
    CHECK(language->analysis().is_ell1());
    const auto rival = load("s ::= " + many_members(9, " ??") + " | 'k0' 'k0' 'k0' .");
    Limits limits;
    limits.search_steps.most = 100'000;
    CHECK_FALSE(look_for_ambiguity(rival->graph(), limits, [](Length) {}).search.example);
    const auto ambiguous = load("s ::= " + many_members(9, " ??") + " | 'k6' 'k0' 'k3' .");
    CHECK(look_for_ambiguity(ambiguous->graph(), limits, [](Length) {}).search.example);
}

TEST_CASE("a member that comes once does not follow itself") {
    CHECK(load("s ::= PERMUTE( names 'k' ) . names ::= ID+ .")->analysis().is_ell1());
    CHECK_FALSE(load("s ::= PERMUTE( names+ 'k' ) . names ::= ID+ .")->analysis().is_ell1());
}

TEST_CASE("the last member of the largest permutation is told from the others") {
    const std::string grammar = "s ::= " + many_members(max_members, "? ?") + " .";
    std::string required;
    for (std::size_t i = 1; i + 1 < max_members; i += 3) required += fmt::format(" k{}", i);
    CHECK_FALSE(accepts(grammar, required));
    CHECK(count_of(grammar, "k55" + required) == "1");
    CHECK_FALSE(accepts(grammar, "k55" + required + " k55"));
    CHECK(faults_of("s ::= " + many_members(max_members + 1, "?") + " .") ==
          Strings{"1:7 bad-permutation"});
}

TEST_CASE("levels reach through instances, and past a permutation") {
    CHECK(tree_of("LEFT('+') LEFT('*') e ::= two(e, '+') | two(e, '*') | ID . INLINE(two) TEMPLATE "
                  "two(x, op) ::= x op x .",
                  "a+b*c+d") == R"((e (e (e "a") "+" (e (e "b") "*" (e "c"))) "+" (e "d")))");
    const std::string levels =
        "LEFT('+') LEFT('*') s ::= e(ID) ';' e(INTEGER) . TEMPLATE e(x) ::= e(x) '+' e(x) | e(x) "
        "'*' e(x) | x .";
    CHECK(count_of(levels, "a+b*c+d; 1*2+3*4") == "1");
    CHECK(load(levels)->analysis().deterministic());
    CHECK(count_of("LEFT('+') e ::= e '+' e PERMUTE( 'p'? 'q'? ) | 'x' .", "x+x+x") == "1");
    const std::string dangling =
        "PRECEDENCE('if') PRECEDENCE('else' 'finally') s ::= 'if' s PERMUTE( ( 'else' 'x' )? "
        "'finally'? ) PREC('if') | 'x' .";
    CHECK(count_of(dangling, "if if x finally") == "1");
    CHECK(count_of(dangling, "if if x") == "1");
}

TEST_CASE("a grammar's own TEMPLATE and PERMUTE win") {
    CHECK(accepts("s ::= 'a' TEMPLATE  t(n) ::= 'c' . TEMPLATE ::= 'b' .", "a b"));
    CHECK(accepts("s ::= 'a':TEMPLATE  t(n) ::= 'c' .", "a"));
    CHECK(accepts("s ::= PERMUTE( 'a' 'b' ) . PERMUTE = 'p' .", "p a b"));
    CHECK(accepts("s ::= t('p') . TEMPLATE t(PERMUTE) ::= PERMUTE( 'a' 'b' ) .", "p a b"));
}

}  // namespace grd::test
