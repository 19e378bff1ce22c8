#include <fmt/format.h>

#include <map>
#include <string>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"
#include "text/wording.hpp"
#include "tools/sample/sampler.hpp"

namespace grd::test {
namespace {

// Layout tokens as ; { and }, and an error as its line and column.
std::string laid_out_tokens(const std::string& text, const std::string& directives = "") {
    const auto language =
        load("INDENTATION SKIP(/#.*/) s ::= { ID | '(' | ')' | NEWLINE | INDENT | DEDENT } . " +
             directives);
    const auto source = source_of(text);
    const Tokens tokens = language->scanner().scan(*source, Keep::kinds_and_spans);
    const std::map<std::string, std::string> marks{
        {"NEWLINE", ";"}, {"INDENT", "{"}, {"DEDENT", "}"}};
    std::string shown;
    for (Position at = 0; at < tokens.count(); ++at) {
        const auto mark = marks.find(language->graph().token_names[tokens.kinds[at]]);
        shown += mark == marks.end() ? source->text(tokens.spans[at]) : mark->second;
    }
    const Location error = source->locate(tokens.span_at(tokens.count()));
    return tokens.error ? fmt::format("{} {}:{}", shown, error.line, error.column) : shown;
}

TEST_CASE("indentation follows Python") {
    CHECK(laid_out_tokens("a\n  b\n    c\nd\n") == "a;{b;{c;}}d;");
    CHECK(laid_out_tokens("a\r\n\r\n  # note\r\n   \r\n b # note\r\n#\r\n  c") == "a;{b;{c;}}");
    CHECK(laid_out_tokens("a\r b\r") == "a;{b;}");
    CHECK(laid_out_tokens("a (\nb\n     ) c\n d") == "a(b)c;{d;}");
    CHECK(laid_out_tokens("a\n\tb\n\t  c\n\td") == "a;{b;{c;}d;}");
    CHECK(laid_out_tokens("\n  # only this\n").empty());
    CHECK(laid_out_tokens("a\n    b\n  c") == "a;{b; 3:3");
    CHECK(laid_out_tokens("a\n\tb\n        c") == "a;{b; 3:9");
    CHECK(laid_out_tokens("a \n b \\\nc", R"(WHITESPACE(/\s+/) SKIP(/\\\n/))") == "a;{bc;}");
    CHECK(faults_of("INDENTATION MODE(main NEWLINE SKIP) s ::= ID .") ==
          Strings{"1:1 defined-twice"});
    CHECK(faults_of("INDENTATION s ::= NEWLINE . SKIP(/#.*\\n/)") ==
          Strings{"1:34 skipped-line-end"});
}

TEST_CASE("modes change the tokens, and nest") {
    const std::string grammar = R"(s ::= { ID | '"' { TEXT | '{' s '}' } '"' } . TEXT = /[^"{]+/ .
        MODE(main '"' PUSH(text) '}' POP) MODE(text TEXT '"' POP '{' PUSH(main)))";
    CHECK(tree_of(grammar, R"(a "b c{ d "}" } " e)") ==
          R"((s "a" "\"" "b c" "{" (s "d" "\"" "}" "\"") "}" " " "\"" "e"))");
    CHECK(tree_of("s ::= { T | ID } . T = '>' . MODE(main '<' MORE SWITCH(in)) MODE(in /[^>!]/ "
                  "MORE  T SWITCH(main)  '!' AS(T) SWITCH(main))",
                  "<a b> c <!") == R"((s "<a b>" "c" "<!"))");
    CHECK(accepts("s ::= '<' N N . N = /n/ . MODE(main '<' PUSH(in)) MODE(in N WHITESPACE)",
                  "< n n"));
    CHECK(faults_of("s ::= 'a' . MODE(main 'a' PUSH(other) B)") ==
          Strings{"1:32 undefined-name", "1:39 undefined-name"});

    const auto language = load(grammar);
    Sampler sampler(*language, 1);
    CHECK(sampler.covering(100, 20, [&](const std::string& text) { CHECK(accepts(grammar, text)); })
              .empty());
}

TEST_CASE("a soft keyword is an identifier too") {
    const std::string grammar = "SOFT_KEYWORDS('type') s ::= 'type' ID '=' ID | ID '=' ID | 'if' .";
    CHECK(count_of(grammar, "type type = type") == "1");
    CHECK(count_of(grammar, "type = type") == "1");
    CHECK_FALSE(accepts(grammar, "type if = x"));
    CHECK(faults_of("SOFT_KEYWORDS('+') s ::= ID '+' .") == Strings{"1:15 bad-soft-keyword"});
    CHECK(faults_of("SOFT_KEYWORDS('a') MODE(main 'a' SKIP) s ::= ID .") ==
          Strings{"1:15 bad-soft-keyword"});
}

TEST_CASE("fragments name parts of regexes, and may contain themselves") {
    CHECK(tree_of("s ::= { N } . N = /{d}+(\\.{d}{2})?|{x}/ . FRAGMENT(d /[0-9]/)", "1.25 3{x}") ==
          R"((s "1.25" "3" "{x}"))");
    const std::string nested =
        "s ::= { ID | '<' } . SKIP(/{note}/) FRAGMENT(note /<({note}|.)*?>/s)";
    CHECK(tree_of(nested, "a <b <c> d> e <f> g") == R"((s "a" "e" "g"))");
    CHECK(tree_of(nested, "a < b") == R"((s "a" "<" "b"))");
    CHECK(tree_of("s ::= { /a+(;|\\z)/ } .", "a; aa") == R"((s "a;" "aa"))");
    CHECK(faults_of("s ::= /{a}/ . FRAGMENT(a /x?{a}y|z/)") == Strings{"1:24 left-recursion"});

    std::string doubling = "s ::= /{f0}/ . FRAGMENT(f40 /a/)";
    for (int i = 0; i < 40; ++i)
        doubling += fmt::format(" FRAGMENT(f{0} /{{f{1}}}{{f{1}}}/)", i, i + 1);
    CHECK_THROWS_AS(load(doubling), LimitError);
}

TEST_CASE("a pattern that contains itself matches what the same rule does") {
    const auto token = load("s ::= /{p}/ . FRAGMENT(p /a({p}|c)*b|cc/)");
    const auto rule = load("p ::= 'a' { p | 'c' } 'b' | 'c' 'c' .");
    for (const std::string& text : all_strings(7)) {
        INFO(text);
        const auto verdict = [&](const Language& language) {
            return language.accepts(language.scanner().scan(*source_of(text), Keep::kinds));
        };
        REQUIRE(verdict(*token) == verdict(*rule));
    }
}

}  // namespace

}  // namespace grd::test
