// Uses the public headers only.
#include <grd/grammar.hpp>

#include "support/catch.hpp"
#include "support/present.hpp"

namespace grd::test {
namespace {

Grammar sample(const std::string& path) {
    return present(Grammar::from_file(GRD_SOURCE_DIR "/samples/" + path).grammar);
}

}  // namespace

TEST_CASE("a tree can be walked after its grammar and input are gone") {
    const Tree tree = present(sample("json/json.bnf").parse(std::string(" [1, \"é\"] ")).tree);
    const TreeNode array = tree.root().child(0);
    CHECK(array.name() == "array");
    CHECK(array.text() == "[1, \"é\"]");
    CHECK(array.begin_offset() == 1);
    CHECK(array.end_offset() == 10);
    REQUIRE(array.child_count() == 5);
    CHECK(array.child(0).is_token());
    CHECK(array.child(0).name() == "'['");
    CHECK(array.child(3).child(0).name() == "STRING");
    CHECK_THROWS_AS(array.child(5), std::out_of_range);
}

TEST_CASE("a tree of bytes has the input's own bytes and offsets") {
    const Grammar grammar = present(Grammar::from_text("BYTES s ::= { /[^,]+/ | ',' } .").grammar);
    const std::string input = std::string(100, '\xFF') + ",\x80";
    const Tree tree = present(grammar.parse(input).tree);
    CHECK(tree.root().text() == input);
    CHECK(tree.root().child(2).text() == "\x80");
    CHECK(tree.root().child(2).begin_offset() == 101);
    CHECK(tree.root().child(2).end_offset() == 102);
}

TEST_CASE("NULs that the grammar takes are not a sign of UTF-16") {
    const std::string input("a\0b\0", 4);
    const Grammar fields = present(Grammar::from_text(R"(s ::= < ID '\0' > .)").grammar);
    CHECK(present(fields.parse(input).tree).root().text() == input);
    const Grammar word = present(Grammar::from_text("s ::= ID .").grammar);
    CHECK(present(word.parse(input).tree).root().text() == "ab");
}

TEST_CASE("faults are values") {
    const LoadResult faulty = Grammar::from_text("s ::= tem . term ::= 'a' .");
    CHECK_FALSE(faulty.grammar);
    CHECK(faulty.diagnostics.at(0).message == "'tem' is not defined; did you mean 'term'?");
    CHECK(Grammar::from_file("no such file").diagnostics.at(0).name == "unreadable-file");
    CHECK(Grammar::from_text("s ::= 'a' .", {.start = "t"}).diagnostics.at(0).name ==
          "undefined-name");

    const ParseResult rejected = sample("json/json.bnf").parse("[1,\n 2");
    CHECK_FALSE(rejected.accepted);
    CHECK(rejected.errors.at(0).diagnostic.location.line == 2);
    CHECK(rejected.errors.at(0).diagnostic.location.column == 3);
    CHECK(rejected.errors.at(0).found == "$");
    CHECK(rejected.errors.at(0).expected == std::vector<std::string>{"','", "']'"});
    CHECK(present(Grammar::from_text("s ::= [ 'b' ] s 'c' | 'a' .").grammar)
              .parse("", {.mode = Mode::production})
              .errors.at(0)
              .diagnostic.name == "left-recursion");
}

TEST_CASE("an ambiguous input is counted and warned of") {
    const ParseResult result =
        sample("ambiguous/expression.bnf").parse("1+2+3+4", {.count_derivations = true});
    CHECK(result.mode == Mode::prototype);
    CHECK(result.derivations == "5");
    CHECK(result.warnings.at(0).location.marked == "1+2+3");
}

TEST_CASE("limits are moved by name, and one that is reached names the costliest rule") {
    const std::string text = "s ::= t ';' . t ::= t t | 'b' .";
    CHECK(Grammar::from_text(text, {.limits = {{"steps", 1}}}).diagnostics.at(0).name == "usage");
    const Grammar grammar =
        present(Grammar::from_text(text, {.limits = {{"parse-steps", 0}}}).grammar);
    CHECK(grammar.parse("bb;").accepted);
    std::string message;
    try {
        static_cast<void>(grammar.parse(std::string(1000, 'b')));
    } catch (const LimitError& limit) {
        message = limit.what();
    }
    CHECK(message.find("parse-steps=N; the rule t cost most") != std::string::npos);
}

TEST_CASE("the Lua sample knows Lua's corners") {
    const Grammar lua = sample("lua/lua.bnf");
    for (const char* good : {"", "return", "a.b['c']:d'e'{f}", "x = -2^-3 .. 0x.8p1 // 3e+2",
                             "--[[a]] x = [=[]]]=] --[x", "local a <close>, b = ...",
                             "::top:: goto top", "x = 'a\\z  \n b\\65\\u{41}'"}) {
        INFO(good);
        CHECK(lua.parse(good).accepted);
    }
    for (const char* bad :
         {"x", "f() = 1", "return 1 x = 2", "x = 'a\nb'", "--[[ open", "local end", "x = 1 != 2"}) {
        INFO(bad);
        CHECK_FALSE(lua.parse(bad).accepted);
    }
    CHECK(present(lua.parse("a = b\n(f)()").tree).root().child(0).child_count() == 1);
}

}  // namespace grd::test
