#include "tools/check/remedies.hpp"

#include <map>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

std::string text_with(const std::string& grammar, const Remedy& remedy) {
    return with_edits("test.bnf", grammar, remedy.edits);
}

std::string text_after_fix(const std::string& grammar, Aim aim = Aim::production) {
    const FixedGrammar fixed = fix_grammar(*load(grammar), aim);
    return fixed.changed_files.empty() ? grammar : std::string(fixed.changed_files[0]->text());
}

bool takes(const Language& language, const std::string& text) {
    return language.accepts(language.scan(Source("", text), Keep::kinds));
}

std::string with_spaces(const std::string& text) {
    std::string spaced;
    for (const char letter : text) spaced += {letter, ' '};
    return spaced;
}

void check_remedy(const RandomGrammar& grammar, const Language& before, const Remedy& remedy) {
    INFO(remedy.title << "\n" << text_with(grammar.text, remedy));
    const auto after = load(text_with(grammar.text, remedy));
    REQUIRE(after->analysis().selects_production() ==
            (remedy.reaches_production || before.analysis().selects_production()));
    REQUIRE(remedy.lost_sentence.has_value() == (remedy.sentences == Remedy::Sentences::lost));
    if (const auto& lost = remedy.lost_sentence) {
        REQUIRE(takes(before, *lost));
        REQUIRE_FALSE(takes(*after, *lost));
    }
    if (remedy.sentences != Remedy::Sentences::kept) return;
    for (const std::string& text : all_strings(6)) {
        INFO(text);
        REQUIRE(takes(*after, with_spaces(text)) == ReferenceParser(grammar.plain, text).accepts());
    }
}

bool is_about_the_mode(const Diagnostic& finding, const Subject& subject) {
    return !subject.is_only_about_ell1 && finding.severity == Severity::note &&
           finding.name != "tokens-overlap";
}

}  // namespace

TEST_CASE("on random grammars, findings explain the mode, and remedies do what they say") {
    std::map<Remedy::Sentences, std::size_t> tally;
    for (unsigned seed = 0; seed < scaled(120); ++seed) {
        const RandomGrammar grammar(seed, {seed % 4 != 0, seed % 3 == 0, seed % 5 == 0});
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        Report report = examine(language->analysis(), {}, language->findings());
        add_remedies(*language, report, seed % 2 == 0 ? Aim::ell1 : Aim::production);
        bool is_explained = false;
        for (std::size_t i = 0; i < report.diagnostics.size(); ++i) {
            is_explained |= is_about_the_mode(report.diagnostics[i], report.subjects[i]);
            for (const Remedy& remedy : report.remedies[i]) {
                check_remedy(grammar, *language, remedy);
                ++tally[remedy.sentences];
            }
        }
        REQUIRE(is_explained != language->analysis().selects_production());
    }
    CHECK(tally[Remedy::Sentences::kept] > scaled(24));
    CHECK(tally[Remedy::Sentences::lost] >= scaled(1));
}

TEST_CASE("a fix keeps the layout and the comments") {
    CHECK(text_after_fix("s ::= 'a'\n    | 'b'  // one\n    | 'a'\n    | 'c' .") ==
          "s ::= 'a'\n    | 'b'  // one\n    | 'c' .");
    CHECK(text_after_fix("s ::= 'a' | 'b' | 'a' /* again */ .") == "s ::= 'a' | 'b' /* again */ .");
    CHECK(text_after_fix("s ::= { [ 'a' | 'b' ] } 'c' .") == "s ::= { ( 'a' | 'b' ) } 'c' .");
    CHECK(text_after_fix("s ::= 'a'?* 'c' .") == "s ::= ( 'a' )* 'c' .");
    CHECK(text_after_fix("s ::= [ 'a' | # ] [ t ] .  t ::= { 'b' } .") ==
          "s ::= [ 'a' ] t .  t ::= { 'b' } .");
    CHECK(text_after_fix("e ::= e '*' e | e '+' e | ID .  // sums\r\n") ==
          "e ::= e '*' e | e '+' e | ID .  // sums\r\nLEFT('+')\r\nLEFT('*')\r\n");
    CHECK(text_after_fix("LEFT('+')\nLEFT('*')\ne ::= e ( '<' | '+' | '-' | '*' ) e | ID .") ==
          "LEFT('<')\nLEFT('+' '-')\nLEFT('*')\ne ::= e ( '<' | '+' | '-' | '*' ) e | ID .");
    CHECK(text_after_fix("s ::= 'if' ID s [ 'else' s ] | ID .") ==
          "s ::= 'if' ID s ( 'else' s | !'else' ) | ID .");
    CHECK(text_after_fix("s ::= 'a' 'b' | 'a' 'c' | 'a' | 'd' .", Aim::ell1) ==
          "s ::= 'a' [ 'b' | 'c' ] | 'd' .");
}

TEST_CASE("a fix leaves what only the author can decide") {
    for (const char* grammar : {
             "s ::= 'a' -> one | 'a' -> other .",
             "s ::= { [ 'a' /* rare */ ] } 'c' .",
             "s ::= ID:x | ID:y .",
             // Binding to the nearest would lose sentences: the token has another use.
             "p ::= s 'else' .  s ::= 'if' s [ 'else' s ] | ID .",
             "NONASSOC('<')  e ::= e '<' e | e '+' e | ID .",
         }) {
        CHECK(text_after_fix(grammar) == grammar);
    }
}

}  // namespace grd::test
