#include <string>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "tools/transform/transform.hpp"

namespace grd::test {
namespace {

// Without quotes, to be readable.
std::string shape_of(const std::string& grammar, const std::string& input) {
    std::string tree = tree_of(grammar, input);
    std::erase(tree, '"');
    return tree;
}

TEST_CASE("promotion operators shape a tree, and only under a tree directive") {
    const std::string pair = " p ::= 'x' 'y' .";
    CHECK(shape_of("r ::= '<'^ p^ '>'^^ ." + pair, "<xy>") == "(r < (p x y) >)");
    CHECK(shape_of("TREE r ::= '<'^ p^ '>'^^ ." + pair, "<xy>") == "(> x y)");
    CHECK(shape_of("TREE r ::= '<' p^^ p^^^ ." + pair, "<xyxy") == "(p < x y x y)");
    CHECK(shape_of("TREE r ::= n^^ { '/'^^^ n } . n ::= ID^^ .", "a/b/c") == "(/ (/ a b) c)");
    CHECK(shape_of("TREE r ::= q q^_ . q^ ::= ( ID )@','^ .", "a,b c,d") == "(r a b (q c d))");
    CHECK(shape_of("TREE r ::= note 'x' . note ::= [* f(); *] .", "x") == "(r x)");
    CHECK(shape_of("TREE e ::= e '+'^^ e | e '*'^^ e | ID^^ . LEFT('+') LEFT('*')", "a+b*c") ==
          "(+ a (* b c))");
}

TEST_CASE("a skipped bracket is an empty node") {
    const std::string rules =
        " r ::= 'x' [ 'y' ] { 'z' }:^ o w . o ::= 'o' [ 'p' ]:^^ . w ::= [ 'q' ] | 'r' .";
    CHECK(shape_of("EPSILON_TREE" + rules, "xo") == "(r x (#) (# o) (w))");
    CHECK(shape_of("TREE" + rules, "xo") == "(r x o (w))");
    CHECK(shape_of("ANNOTATED_EPSILON_TREE" + rules, "xop") == "(r x (#: r_1) (o o p) (w))");
    CHECK(shape_of("EPSILON_TREE r ::= ( [ 'a' ] | 'b' ) [ 'c' ] 'd' .", "d") == "(r (#) d)");
}

TEST_CASE("the rules that a rewrite adds to a shaped grammar make no nodes") {
    const std::string grammar = "TREE r ::= n^^ { ( '+'^^^ | '-'^^^ ) n } . n ::= ID^^ .";
    Diagnostics notes;
    CHECK(shape_of(transform(load(grammar)->written_graph(), {.to_bnf = true}, {}, notes),
                   "a+b-c") == "(- (+ a b) c)");
    CHECK(notes.empty());
}

}  // namespace

}  // namespace grd::test
