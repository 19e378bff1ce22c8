#include "tools/check/ambiguity.hpp"

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

AmbiguityReport ambiguity_of(const std::string& grammar) {
    Limits limits;
    limits.search_steps.most = 100'000;
    return look_for_ambiguity(load(grammar)->graph(), limits, {});
}

}  // namespace

TEST_CASE("the ambiguity search agrees with brute force on random grammars") {
    constexpr std::size_t longest = 5;
    std::size_t proved = 0;
    std::size_t found = 0;
    for (unsigned seed = 0; seed < scaled(1200); ++seed) {
        const RandomGrammar grammar(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto languages = reference_languages(grammar.plain, longest);
        std::size_t shortest = longest + 1;
        for (const std::string& sentence : languages[0]) {
            if (sentence.size() < shortest &&
                ReferenceParser(grammar.plain, sentence).count() != "1")
                shortest = sentence.size();
        }
        const AmbiguityReport report = ambiguity_of(grammar.text);
        if (const auto& example = report.search.example) {
            const std::string count = count_of(grammar.text, report.text);
            REQUIRE((count != "0" && count != "1"));
            if (report.search.is_shortest())
                REQUIRE(std::min(example->tokens.size(), longest + 1) == shortest);
            ++found;
        } else {
            REQUIRE(shortest > longest);
            proved += report.proof.empty() ? 0U : 1U;
        }
    }
    CHECK(found > scaled(300));
    CHECK(proved > scaled(300));
}

TEST_CASE("an ambiguous sentence is real text") {
    CHECK(ambiguity_of("e ::= e OP e | ID STRING('\"') . OP = /[*+]{2}/").text ==
          R"(x "x" ** x "x" ** x "x")");
    CHECK(ambiguity_of("SCANNERLESS s ::= /[0-9]+/ /[5-9a]+/ .").text == "155");
    CHECK(ambiguity_of("WHITESPACE(/_/) s ::= 'a' 'b' | 'a' 'b' .").text == "a_b");
    CHECK_FALSE(ambiguity_of("s ::= A | B | B . A = /a+/ B = /aa/").proof.empty());
}

TEST_CASE("grammars that are not LR(1) can be proved unambiguous, and others are left open") {
    CHECK(ambiguity_of("S ::= S 'a' | S 'b' 'c' | S 'b' | 'd' .").proof == "it is LR(1)");
    CHECK_FALSE(
        ambiguity_of("S ::= A {'x'} 'a' | B {'x'} 'b' . A ::= 'c' . B ::= 'c' .").proof.empty());
    const AmbiguityReport palindromes = ambiguity_of("P ::= 'a' P 'a' | 'b' P 'b' | # .");
    CHECK(palindromes.proof.empty());
    CHECK_FALSE(palindromes.search.example);
    CHECK(palindromes.search.none_below > 10);
}

}  // namespace grd::test
