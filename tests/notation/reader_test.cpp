#include "notation/bnf/printer.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace grd::test {
namespace {

std::string first_rule(const std::string& grammar) {
    const auto language = load(grammar);
    return bnf::write_node(language->graph(), language->graph().rules[RuleId{}].body);
}

std::vector<Annotations> annotations_of(const GrammarGraph& graph) {
    std::vector<Annotations> all;
    for (const Node& node : graph.nodes) {
        if (node.annotations) all.push_back(*node.annotations);
    }
    return all;
}

}  // namespace

TEST_CASE("brackets, postfix operators and iterators") {
    CHECK(first_rule("s ::= ('a'|'b') ['c'] {'d'} <'e'> .") ==
          "( ( 'a' | 'b' ) [ 'c' ] { 'd' } < 'e' > )");
    CHECK(first_rule("s ::= 'a'? ('b'|'c')* ['d']+ .") == "( [ 'a' ] { 'b' | 'c' } < [ 'd' ] > )");
    CHECK(first_rule("s ::= ('a')@',' ('a')0x2@1_0# ('a')0@\";\".") ==
          "( ( 'a' )1@0',' ( 'a' )2@10# ( 'a' )0@0';' )");
    CHECK(first_rule("s ::= # | ε | | () .") == "( # | # | # | ( # ) )");
}

TEST_CASE("a rule ends at a full stop, a semicolon or the next definition") {
    CHECK(first_rule("s ::= t; t ::= 'a' s ::= T T = /b/ s ::= 'c' SKIP(/x/)") ==
          "( t | T | 'c' )");
    CHECK(first_rule("s ::= u:v u:int ::= 'a'") == "( u )");
}

TEST_CASE("literals take escapes and curly quotes, and a no-break space is a space") {
    CHECK(first_rule(R"(s ::= '\x2b' "\101" '\u{1D11E}' '\n' '\q' '\'' .)") ==
          R"(( '+' 'A' '𝄞' '\n' 'q' '\'' ))");
    CHECK(first_rule("s\u00A0::= ‘a’ “b” ’c’ '’' .") == "( 'a' 'b' 'c' '’' )");
    CHECK(first_rule("(* a *) s // b\n ::= /* c */ 'a' .") == "( 'a' )");
}

TEST_CASE("directives and built-ins reserve no name") {
    CHECK(accepts("s ::= TREE SKIP . TREE ::= 'a' . SKIP ::= 'b' . SKIP(/x/)", "axb"));
    CHECK(accepts("s ::= ID STRING . ID = /[0-9]/ . STRING ::= 'q' .", "1q"));
    CHECK(accepts("a ::= 'a' . b ::= 'b' . PARSER(a) PARSER(b)", "b"));
}

TEST_CASE("actions, attributes and promotion marks are kept in the graph") {
    const auto language = load(R"bnf(TREE USES("x.h")
        s ::= ID:name^^ t(1 "x"):v [* go("*)"); *]@2 ['a']:[* none *]^
              t(f(a, b), c + 1) ('b')@','^^^ .
        t(n: unsigned long, p: const std::map<int, char*>&): std::vector<int>^_ ::= 'c' .)bnf");
    const GrammarGraph& graph = language->graph();
    const std::vector<Annotations> all = annotations_of(graph);
    REQUIRE(all.size() == 6);
    CHECK(all[0].attribute == "name");
    CHECK(all[0].promotion == Promotion::over);
    CHECK(all[1].arguments == Strings{"1", "\"x\""});
    CHECK(all[2].action.value_or(Action{}).code == " go(\"*)\"); ");
    CHECK(all[2].action.value_or(Action{}).pass == 2);
    CHECK(all[3].action.value_or(Action{}).code == " none ");
    CHECK(all[3].promotion == Promotion::under);
    CHECK(all[4].arguments == Strings{"f(a, b)", "c + 1"});
    CHECK(all[5].promotion == Promotion::above);

    const Rule& rule = graph.rules[RuleId{1}];
    CHECK(rule.parameters.at(0).type == "unsigned long");
    CHECK(rule.parameters.at(1).type == "const std::map<int, char*>&");
    CHECK(rule.result_type == "std::vector<int>");
    CHECK(rule.promotion == Promotion::keep);
    CHECK(graph.text(graph.nodes[rule.body].where) == "'c'");
    CHECK(graph.directives.at(1).arguments == Strings{"x.h"});
}

TEST_CASE("a bracket after a rule without parameters is a group") {
    CHECK(first_rule("s ::= t ('a') t() . t ::= 'b' .") == "( t ( 'a' ) t )");
}

TEST_CASE("all the faults of a grammar come at once, in order") {
    CHECK(faults_of("s ::= ( 'a' .\n"
                    "t ::= tt '' /[b-a]/ .\n"
                    "u ::= ('a')3@2# 'open\n"
                    "T = /a/ T = /b/ HASH_SIZE(3) TITLE(4)\n"
                    "v(n) ::= v COMMENT('x')") ==
          Strings{"1:13 grammar-syntax", "2:7 undefined-name", "2:10 empty-literal",
                  "2:15 bad-regex", "3:12 bad-count", "3:17 unclosed", "4:9 defined-twice",
                  "4:17 obsolete-directive", "4:30 bad-arguments", "5:10 bad-arguments",
                  "5:12 bad-arguments"});
    CHECK(faults_of("") == Strings{"1:1 no-rules"});
    CHECK(faults_of("s ::= /a*/ .") == Strings{"1:7 empty-token"});
    CHECK(faults_of("SCANNERLESS s ::= 'a' . SKIP(/b/)") == Strings{"1:30 needs-scanner"});
}

TEST_CASE("no cut or damaged grammar crashes the reader") {
    const std::string whole =
        "CASE_INSENSITIVE s(a:int):T<x>^ ::= ('a\\x41'|t(1):v)0@2','^ [* x *]@1 [ID]:[* y *] "
        "/[a-c]{1,2}\\p{L}/i* . "
        "t(n) ::= STRING_ESC('\"' '\\\\') <#> (* c *) ; N = /(a|\\u{62})+?/ SKIP(/ /) PARSER(s)";
    REQUIRE(faults_of(whole).empty());
    std::size_t refused = 0;
    for (std::size_t at = 0; at < whole.size(); ++at) {
        for (const std::string& text :
             {whole.substr(0, at), whole.substr(at), std::string(whole).erase(at, 1)}) {
            const LoadResult result = Grammar::from_text(text);
            REQUIRE(result.grammar.has_value() != has_errors(result.diagnostics));
            refused += result.grammar ? 0U : 1U;
        }
    }
    CHECK(refused > whole.size());
}

TEST_CASE("nesting is limited, and works up to the limit") {
    const auto nested = [](std::size_t depth) {
        return std::string(depth, '(') + "'a'" + std::string(depth, ')');
    };
    CHECK(tree_of("s ::= " + nested(max_nesting), "a") == R"((s "a"))");
    CHECK_THROWS_AS(load("s ::= " + nested(200'000)), LimitError);
    CHECK_THROWS_AS(load("s ::= 'a'" + std::string(200'000, '?')), LimitError);
    CHECK_THROWS_AS(load("s ::= /" + nested(200'000) + "/"), LimitError);
}

}  // namespace grd::test
