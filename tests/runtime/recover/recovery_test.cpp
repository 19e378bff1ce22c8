#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>

#include "api/errors/recovery.hpp"
#include "runtime/parse/gss_parser.hpp"
#include "runtime/recover/rescanner.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

Recovery recovered(const Language& language, const std::string& input) {
    return recover(Parse(language, source_of(input), Mode::prototype, Keep::kinds), true);
}

// The columns of the errors, and then the tree.
std::string summary(const std::string& grammar, const std::string& input) {
    const Recovery recovery = recovered(*load(grammar), input);
    std::string text;
    for (const SyntaxError& error : recovery.errors)
        text += fmt::format("{} ", error.diagnostic.location.column);
    return text + (recovery.tree ? sexp_of(*recovery.tree) : "no tree");
}

TEST_CASE("recovery finds the first error, and a tree that has all the text, on random grammars") {
    std::size_t several = 0;
    for (unsigned seed = 0; seed < 600; ++seed) {
        RandomGrammar grammar(seed, {.brackets = seed % 4 != 0,
                                     .leads_with_tokens = seed % 3 != 0,
                                     .guards = seed % 5 == 0});
        if (grammar.text.find("2@") != std::string::npos && seed % 5 == 0) continue;
        const auto language = load(grammar.text);
        const bool has_sentences =
            std::ranges::any_of(all_strings(3), [&](const std::string& text) {
                return ReferenceParser(grammar.plain, text).accepts();
            });
        for (std::string input : grammar.inputs(6, 12)) {
            for (int edits = 0; edits < 2; ++edits)
                input.insert(grammar.random.below(input.size() + 1), 1,
                             "abc?"[grammar.random.below(4)]);
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            const Parse parse(*language, source_of(input), Mode::prototype, Keep::kinds);
            const auto& error = parse.error();
            if (!error) continue;
            const Recovery recovery = recover(parse, true);
            REQUIRE(recovery.errors.front().diagnostic.location.column ==
                    error->diagnostic.location.column);
            REQUIRE(recovery.errors.front().expected == error->expected);
            several += recovery.errors.size() > 1 ? 1U : 0U;
            if (!has_sentences || (!recovery.tree && seed % 5 == 0)) continue;

            REQUIRE(recovery.tree);
            std::string leaves;
            recovery.tree->walk(
                [&](const SyntaxTree::Node& node, std::size_t, bool) {
                    leaves += node.is_token() ? recovery.tree->text(node) : "";
                },
                [](const SyntaxTree::Node&) {});
            REQUIRE(leaves == input);
        }
    }
    CHECK(several > 100);
}

TEST_CASE("recovery takes the cheapest repair, and reports each mistake once") {
    const std::string list = "s ::= '[' ( v )0@0',' ']' . v^ ::= INTEGER | s . TREE";
    CHECK(summary(list, "[1,,2]") == R"(4 (s "[" "1" "," (<error> ",") "2" "]"))");
    CHECK(
        summary(list, "[1,2,3 4,5,6 @,7,8") ==
        R"(8 14 19 (s "[" "1" "," "2" "," "3" (<error> "4") "," "5" "," "6" (<error> "@") "," "7" "," "8" (<error>)))");
    CHECK(summary(list, "[[[[1") ==
          R"(6 (s "[" (s "[" (s "[" (s "[" "1" (<error>)) (<error>)) (<error>)) (<error>)))");
    CHECK(summary(list, "[1 2 3 4 5 6 7 8 9, 0]") ==
          R"(4 (s "[" "1" (<error> "2 3 4 5 6 7 8 9") "," "0" "]"))");
    // The mistake is the first token, although the error shows only at the fourth.
    CHECK(summary("s ::= 'a' 'x' 'x' 'b' 'b' 'b' 'b' | 'c' 'x' 'x' 'd' 'd' 'd' 'd' .", "axxdddd") ==
          R"(4 (s (<error> "a") "x" "x" "d" "d" "d" "d"))");
    CHECK(summary("s ::= 'a' { 'x' } < 'b' > | 'c' { 'x' } < 'd' > .",
                  "a" + std::string(30, 'x') + "dddddd")
              .starts_with(R"(32 (s (<error> "a") "x")"));
    CHECK(summary("s ::= { STRING('\"') ';' } .", "\"a;\n;")
              .starts_with("1 (s (<error> \"\\\"a;\")"));
    CHECK(summary("s ::= s 'a' .", "a") == "1 no tree");
}

TEST_CASE("without repairs, the rescanner gives the tokeniser's tokens") {
    const Strings pieces{"a", "b ", "\n", "\n ", "\n  ", "\n    ", "\n\t",
                         "(", ")",  "\"", "{",   "}",    "#c",     "?"};
    const auto language = load(R"(INDENTATION SKIP(/#.*/)
        s ::= { ID | '(' | ')' | '"' | '{' | '}' | TEXT | NEWLINE | INDENT | DEDENT } .
        TEXT = /[^"{]+/ .
        MODE(main '"' PUSH(text) '}' POP) MODE(text '"' POP '{' PUSH(main) TEXT))");
    const Lexicon lexicon = build_lexicon(language->graph(), {});
    std::size_t dedents = 0;
    for (unsigned seed = 0; seed < 5000; ++seed) {
        RandomSource random(seed);
        std::string text;
        for (std::size_t count = random.below(16); count > 0; --count)
            text += pieces[random.below(seed % 2 == 0 ? pieces.size() : 7)];
        INFO(text);
        const auto source = source_of(text);
        const Tokens tokens = language->scanner().scan(*source, Keep::kinds_and_spans);
        Rescanner scanner(lexicon, source->text(), nullptr);
        ScannedToken token;
        for (Position at = 0; at <= tokens.count(); ++at) {
            token = scanner.next(token.after);
            // It closes the blocks that it can before it finds that a line fits none.
            while (at == tokens.count() && tokens.error && token.kind == lexicon.layout.dedent)
                token = scanner.next(token.after);
            REQUIRE(token.kind == tokens.kinds[at]);
            REQUIRE((token.error ? token.error->span : token.span) == tokens.span_at(at));
            REQUIRE((token.error ? token.error->message : "") == tokens.fault_at(at));
            dedents += token.kind == lexicon.layout.dedent ? 1U : 0U;
        }
    }
    CHECK(dedents > 1000);
}

std::string error_lines(const std::string& grammar, const std::string& input) {
    const Recovery recovery = recovered(*load(grammar), input);
    std::string lines;
    for (const SyntaxError& error : recovery.errors)
        lines += fmt::format("{} ", error.diagnostic.location.line);
    return lines + (recovery.tree ? "tree" : "no tree");
}

TEST_CASE("a repair changes the scanner's mode") {
    const std::string grammar =
        R"(s ::= { 'say' v ';' } . v ::= INTEGER | '<' { TEXT | '[' v ']' } '>' .
        TEXT = /[^>\[\n]+/ .
        MODE(main '<' PUSH(text) ']' POP) MODE(text '>' POP '[' PUSH(main) TEXT))";
    CHECK(error_lines(grammar, "say <hi;\nsay 1;\nsay 2;\nsay ;\nsay 3;") == "1 4 tree");
    CHECK(error_lines(grammar, "say 1<;\nsay 1;\nsay 2 2;\nsay 3;") == "1 3 tree");
    CHECK(error_lines(grammar, "say <a [1 b>;\nsay 1;\nsay 2;\nsay;\n") == "1 4 tree");
}

TEST_CASE("a repair changes the open brackets and blocks, and where a string ends") {
    const std::string grammar = R"(INDENTATION s ::= { line } .
        line ::= v NEWLINE | 'do' v ':' NEWLINE INDENT < line > DEDENT .
        v ::= ID | /"[^"\n]*"/ | '[' ( v )0@0',' ']' .)";
    const auto before_another = [&](const std::string& text) {
        return error_lines(grammar, text + "p\nq\nr\ns\nt\nu\nv\nw w\nx\n");
    };
    CHECK(before_another("[a,\n b,\n [c]\n") == "4 11 tree");
    CHECK(before_another("do [a,\n b:\n  c\n") == "2 11 tree");
    CHECK(before_another("do a:\n") == "2 9 tree");
    CHECK(before_another("do a:\ndo b:\n  c\n") == "2 11 tree");
    CHECK(before_another("a\n  b\n  c\n") == "2 11 tree");
    CHECK(before_another("do a:\n     b\n    c\n    d\n") == "3 12 tree");
    CHECK(before_another("do a:\n    b\n   c\n    d\n") == "3 12 tree");
    CHECK(before_another("[\"a b c d, \"e\", \"f\", \"g\",\n h]\n") == "1 10 tree");
    CHECK(before_another("do a:\n  do b:\n    c\n]  do d:\n    e\n") == "4 13 tree");
    CHECK(before_another("[[[\"a b c d e]]]\n") == "1 9 tree");
}

TEST_CASE("repairs that lead to the same place give the same configuration") {
    const auto language = load("s ::= ( 'a' | 'b' ) t . t ::= 'c' 'd' .");
    ParserPool::Loan loan(language->tables(Returns::filtered), nullptr);
    GssParser parser(loan.tables());
    const auto after = [&](const std::string& text) {
        const Tokens tokens = language->scanner().scan(*source_of(text), Keep::kinds);
        Configuration reached = GssParser::start();
        for (Position at = 0; at < tokens.count(); ++at)
            reached = parser.step(reached, tokens.kinds[at]);
        return reached;
    };
    CHECK(after("ac") == after("bc"));
    CHECK(after("ac") != after("bcd"));
}

TEST_CASE("recovery bounds its work") {
    Limits limits;
    limits.errors.most = 5;
    std::string noise;
    for (int i = 0; i < 2000; ++i) noise += "1,2,3,4 @";
    const Recovery recovery = recovered(*load("s ::= ( INTEGER )@',' .", limits), noise);
    CHECK(recovery.errors.size() == 5);
    REQUIRE(recovery.tree);
    CHECK(recovery.tree->text(recovery.tree->root()) == noise);

    const Recovery deep = recovered(*load("s ::= '(' s ')' | 'x' ."), std::string(20'000, '('));
    CHECK(deep.errors.size() == 1);
    CHECK(deep.tree);
}

TEST_CASE("recovery gives up on a sentence that guards keep from ever ending") {
    const auto language =
        load("S ::= A ( A ) | !'a' S . A ::= PERMUTE( 'a'+ ( 'a' S )* ) 'b' !'a' | !'c' S !'a' .");
    CHECK_FALSE(recovered(*language, "aaaaaa").errors.empty());
}

TEST_CASE("the API recovers on request") {
    const std::optional<Grammar> grammar =
        Grammar::from_text("s ::= { ID '=' INTEGER ';' } .").grammar;
    const ParseResult result =
        grammar ? grammar->parse("a = ; b = 2; c 3;", {.recover = true}) : ParseResult{};
    CHECK_FALSE(result.accepted);
    CHECK(result.errors.size() == 2);
    CHECK((result.tree && result.tree->root().child(2).name() == "<error>"));
}

}  // namespace

}  // namespace grd::test
