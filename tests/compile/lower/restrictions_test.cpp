#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "runtime/parse/backtracker.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "tools/check/ambiguity.hpp"
#include "tools/check/report.hpp"
#include "tools/transform/transform.hpp"

namespace grd::test {
namespace {

RandomGrammar restricted_grammar(unsigned seed) {
    return RandomGrammar(seed, {.brackets = seed % 4 != 0,
                                .leads_with_tokens = seed % 3 != 0,
                                .guards = seed % 5 != 0,
                                .preferences = seed % 5 < 2});
}

void check_derivations(const Language& language, const std::string& input,
                       ReferenceParser& reference) {
    Parse parse(language, source_of(input), Mode::prototype, Keep::kinds);
    REQUIRE(parse.accepted() == reference.accepts());
    const Strings wanted = reference.trees().value_or(Strings{});
    // A cycle that guards always bar still counts as endless.
    if (wanted.empty() || parse.count() == "infinite") return;
    REQUIRE(parse.count() == reference.count());
    REQUIRE(sexp_of(*parse.preferred_tree()) == wanted.front());
    REQUIRE(parse.is_ambiguous() == (wanted.size() > 1));
}

TEST_CASE("guards and preferences agree with the reference on random grammars") {
    const std::vector<std::string> inputs = all_strings(3);
    std::size_t proved = 0;
    for (unsigned seed = 0; seed < scaled(1500); ++seed) {
        RandomGrammar grammar = restricted_grammar(seed);
        const auto language = load_if_allowed(grammar.text);
        if (!language || std::ranges::any_of(language->graph().rules, &Rule::is_lowered)) continue;
        const Analysis& analysis = language->analysis();
        proved += analysis.needs_no_folding() && !analysis.deterministic() ? 1U : 0U;
        std::vector<std::string> all = grammar.inputs(8, 6);
        all.insert(all.end(), inputs.begin(), inputs.end());
        for (const std::string& input : all) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            ReferenceParser reference(grammar.plain, input);
            check_derivations(*language, input, reference);
            if (!analysis.needs_no_folding()) continue;
            const Tokens tokens = language->scanner().scan(*source_of(input), Keep::kinds);
            const auto end =
                Backtracker<false>(language->phrase_table(), tokens.kinds, {}).match(0);
            REQUIRE((end == input.size()) == reference.accepts());
        }
    }
    CHECK(proved > scaled(50));
}

TEST_CASE("check and transform mind guards and preferences on random grammars") {
    const std::vector<std::string> inputs = all_strings(3);
    Limits limits;
    limits.search_steps.most = 20'000;
    std::size_t witnesses = 0;
    std::size_t rewrites = 0;
    for (unsigned seed = 0; seed < scaled(300); ++seed) {
        const RandomGrammar grammar = restricted_grammar(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        const AmbiguityReport report = look_for_ambiguity(language->graph(), limits, {});
        witnesses += report.search.example ? 1U : 0U;
        if (report.search.example) REQUIRE(count_of(grammar.text, report.text) != "1");

        Diagnostics notes;
        std::shared_ptr<const Language> rewritten = language;
        try {
            rewritten = load(transform(language->written_graph(),
                                       {seed % 2 == 0, seed % 3 == 0, seed % 5 < 2, seed % 7 < 3},
                                       {}, notes));
            ++rewrites;
        } catch (const Failure& failure) {
            REQUIRE(failure.diagnostics().back().name == "restricted-left-recursion");
        }
        for (const std::string& input : inputs) {
            INFO(input);
            Parse parse(*language, source_of(input), Mode::prototype, Keep::kinds);
            REQUIRE(Parse(*rewritten, source_of(input), Mode::prototype, Keep::kinds).accepted() ==
                    parse.accepted());
            if (parse.accepted() && !report.proof.empty())
                REQUIRE((parse.count() == "1" || parse.count() == "infinite"));
        }
    }
    CHECK(witnesses > scaled(50));
    CHECK(rewrites > scaled(150));
}

TEST_CASE("else binds to the nearest if, whichever alternate is preferred") {
    const std::string nearest = R"((s "i" (s "i" (s "a") "e" (s "a"))))";
    for (const std::string rule : {"'i' s 'e' s |> 'i' s", "'i' s |> 'i' s 'e' s",
                                   "'i' s ( 'e' s | !'e' )", "'i' s:x 'e' s |> 'i' s:y"}) {
        const std::string grammar = "s ::= " + rule + " | 'a' .";
        INFO(grammar);
        CHECK(tree_of(grammar, "iiaea") == nearest);
        CHECK(count_of(grammar, "iiiiaeiaea") == "1");
    }
    CHECK(load("s ::= 'i' s 'e' s |> 'i' s | 'a' .")->analysis().deterministic());
    // With a conflict elsewhere, it takes the proof to see that the guard settles it.
    CHECK(load("s ::= 'i' s 'e' s |> 'i' s | 'a' | 'a' 'b' .")->analysis().needs_no_folding());
    CHECK(load("e ::= e '+' e | e '*' e | '+' e | ID | ID '(' e ')' . LEFT('+') LEFT('*')")
              ->analysis()
              .needs_no_folding());
}

TEST_CASE("restrictions give a scannerless grammar longest match and reserved words") {
    const std::string rules =
        "SCANNERLESS s ::= { ( name | IF ) gap } . gap ::= / */ !' ' . IF = 'if' !/[a-z]/ . ";
    for (const std::string name :
         {"name ::= N . N = /[a-z]+/ - ('if' | 'in') !/[a-z]/ .",
          "name ::= /[a-z]+/ - word !/[a-z]/ . word ::= 'if' | 'i' 'n' ."}) {
        const std::string grammar = rules + name;
        INFO(grammar);
        CHECK(tree_of(grammar, "if iffy") == R"((s "if" (gap " ") (name "iffy") (gap "")))");
        CHECK(count_of(grammar, "abc  ifi if") == "1");
        CHECK_FALSE(accepts(grammar, "a in"));
        CHECK(load(grammar)->analysis().needs_no_folding());
        Diagnostics notes;
        CHECK_FALSE(
            accepts(transform(load(grammar)->written_graph(), {true, true, true, true}, {}, notes),
                    "a in"));
    }
}

TEST_CASE("with a scanner, restrictions are about tokens") {
    const std::string grammar =
        "SOFT_KEYWORDS('let' 'in') s ::= 'let' ID 'in' | ID - 'let' - 'in' [ ID ] ( ';' | $ ) .";
    CHECK(accepts(grammar, "let let in"));
    CHECK(accepts(grammar, "x in"));
    CHECK_FALSE(accepts(grammar, "let x"));
    CHECK(load(grammar)->analysis().deterministic());
    CHECK(faults_of("s ::= !( 'a' 'b' ) 'c' .") == Strings{"1:8 bad-restriction"});
    CHECK(faults_of("s ::= ( 'a' 'b' ) - 'c' .") == Strings{"1:7 bad-restriction"});
    CHECK(faults_of("SCANNERLESS s ::= 'a' !'bc' .") == Strings{"1:24 bad-restriction"});
    CHECK(faults_of("SCANNERLESS s ::= 'a' - s .") == Strings{"1:19 not-regular"});
}

}  // namespace

}  // namespace grd::test
