// A filter between the scanner and the parser. Uses the public headers only.
#include <grd/grammar.hpp>

#include "support/catch.hpp"
#include "support/present.hpp"

namespace grd::test {

TEST_CASE("a filter can change, add and drop tokens") {
    const Grammar grammar = present(
        Grammar::from_text(
            "s ::= { TYPE ID ';' | ID ~ '!' ';' | x | y } . x ::= '?' . y ::= '?' . TYPE = /T_/ .")
            .grammar);
    const std::string input = "size n; n! ?";
    std::vector<Token> tokens = grammar.scan(input).tokens;
    REQUIRE(tokens.size() == 6);
    CHECK(tokens[4].kind == grammar.kind_of("'!'"));
    CHECK(grammar.parse_tokens(input, tokens).errors.at(0).diagnostic.location.column == 6);

    tokens[0].kind = present(grammar.kind_of("TYPE"));
    tokens.insert(tokens.begin() + 5, {present(grammar.kind_of("';'")), 10, 10});
    const Tree tree = present(grammar.parse_tokens(input, tokens).tree);
    CHECK(tree.root().child(0).name() == "TYPE");
    CHECK(tree.root().child(0).text() == "size");
    CHECK(tree.root().other_readings().at(0).root().child(6).name() == "y");

    tokens.pop_back();
    CHECK(present(grammar.parse_tokens(input, tokens).tree).root().skipped_after().back().text ==
          "?");
}

TEST_CASE("scanned tokens parse as their text does") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"SOFT('>>' 'if') s ::= 'if' ID '>' '>' '>>' .", "if if >> >>"},
        {"INDENTATION s ::= ID NEWLINE INDENT ID NEWLINE DEDENT .", "a\n b"},
        {"BYTES s ::= { /[^ ]+/ } .", "\xFF\x80 \xC3"}};
    for (const auto& [text, input] : cases) {
        INFO(text);
        const Grammar grammar = present(Grammar::from_text(text).grammar);
        const Tree wanted = present(grammar.parse(input).tree);
        const Tree found = present(grammar.parse_tokens(input, grammar.scan(input).tokens).tree);
        REQUIRE(found.root().child_count() == wanted.root().child_count());
        for (std::size_t i = 0; i < found.root().child_count(); ++i) {
            CHECK(found.root().child(i).kind() == wanted.root().child(i).kind());
            CHECK(found.root().child(i).text() == wanted.root().child(i).text());
        }
    }
}

TEST_CASE("faulty tokens are an error, and no crash") {
    const Grammar grammar = present(Grammar::from_text("s ::= { /[aé]/ } .").grammar);
    const std::uint32_t kind = grammar.scan("a").tokens.at(0).kind;
    const std::vector<std::vector<Token>> faulty{{{present(grammar.kind_of("s")), 0, 1}},
                                                 {{999, 0, 1}},
                                                 {{kind, 0, 9}},
                                                 {{kind, 1, 2}},
                                                 {{kind, 1, 0}},
                                                 {{kind, 1, 3}, {kind, 0, 1}}};
    for (const std::vector<Token>& tokens : faulty)
        CHECK(grammar.parse_tokens("aé", tokens).errors.at(0).diagnostic.name == "bad-token");
    CHECK(grammar.parse_tokens("", {}, {.recover = true}).errors.at(0).diagnostic.name == "usage");
    const ScanResult stopped = grammar.scan("a ?");
    CHECK(stopped.tokens.size() == 1);
    CHECK(stopped.errors.at(0).location.column == 3);
    CHECK(present(Grammar::from_text("SCANNERLESS s ::= 'a' .").grammar)
              .scan("a")
              .errors.at(0)
              .name == "needs-scanner");
}

}  // namespace grd::test
