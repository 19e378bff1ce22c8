#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

bool spans_nest(const SyntaxTree& tree) {
    return std::ranges::all_of(nodes_of(tree), [&](const SyntaxTree::Node& parent) {
        std::uint32_t reached = parent.span.begin;
        for (const SyntaxTree::Node& child : tree.children(parent)) {
            if (child.span.begin < std::exchange(reached, child.span.end)) return false;
        }
        return reached <= parent.span.end;
    });
}

std::string spaced(const std::string& input) {
    std::string text = " ";
    for (const char letter : input) text += {letter, ' '};
    return text;
}

}  // namespace

TEST_CASE("trees agree with the reference on random grammars, in every mode") {
    std::size_t ambiguous = 0;
    std::size_t infinite = 0;
    for (unsigned seed = 0; seed < scaled(3000); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load(grammar.text);
        Diagnostics warnings;
        for (const std::string& input : grammar.inputs(8, 5)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            ReferenceParser reference(grammar.plain, input);
            const Strings wanted = reference.trees().value_or(Strings{});
            if (wanted.empty()) continue;
            for (const Mode mode :
                 std::set{Mode::prototype, language->choose_mode(Mode::automatic, warnings)}) {
                Parse parse(*language, source_of(spaced(input)), mode, Keep::kinds);
                REQUIRE(sexp_of(*parse.preferred_tree()) == wanted.front());
                REQUIRE(spans_nest(*parse.preferred_tree()));
                REQUIRE(parse.ambiguity_warnings().empty() == (reference.count() == "1"));
                std::multiset<std::string> listed;
                const auto take = [&](const SyntaxTree& tree) { listed.insert(sexp_of(tree)); };
                REQUIRE_FALSE(parse.list_trees(wanted.size(), take));
                REQUIRE(listed == std::multiset(wanted.begin(), wanted.end()));
            }
            ambiguous += wanted.size() > 1 ? 1U : 0U;
            infinite += reference.count() == "infinite" ? 1U : 0U;
        }
    }
    CHECK(ambiguous > scaled(1000));
    CHECK(infinite > scaled(1000));
}

TEST_CASE("counts are exact past 64 bits") {
    std::string sum = "n";
    for (int i = 0; i < 50; ++i) sum += "+n";
    CHECK(count_of("E ::= E '+' E | 'n' .", sum) == "1978261657756160653623774456");  // Catalan(50)
}

TEST_CASE("listing is lazy") {
    const auto language = load("S ::= S S | 'b' .");
    Parse parse(*language, source_of(std::string(80, 'b')), Mode::prototype, Keep::kinds);
    std::set<std::string> trees;
    CHECK(parse.list_trees(20, [&](const SyntaxTree& tree) { trees.insert(sexp_of(tree)); }));
    CHECK(trees.size() == 20);
}

TEST_CASE("the preferred tree binds else to the nearest if and groups to the left") {
    CHECK(tree_of("S ::= 'i' S | 'i' S 'e' S | 'a' .", "iiaea") ==
          R"((S "i" (S "i" (S "a") "e" (S "a"))))");
    CHECK(tree_of("S ::= 'i' S ['e' S] | 'a' .", "iiaea") ==
          R"((S "i" (S "i" (S "a") "e" (S "a"))))");
    CHECK(tree_of("E ::= E '+' E | 'n' .", "n+n+n") ==
          R"((E (E (E "n") "+" (E "n")) "+" (E "n")))");
}

TEST_CASE("a bracket is one item, and takes its longest match") {
    CHECK(tree_of("S ::= (A | A B) [C] . A ::= 'a' . B ::= 'b' . C ::= 'b' .", "ab") ==
          R"((S (A "a") (B "b")))");
}

TEST_CASE("a long cycle of rules is not gone round") {
    std::string grammar;
    for (int i = 0; i < 200; ++i)
        grammar += "r" + std::to_string(i) + " ::= r" + std::to_string(i + 1) + " | r0 .\n";
    const std::string tree = tree_of(grammar + "r200 ::= r0 | 'x' .", "x");
    CHECK(std::ranges::count(tree, '(') == 201);
}

}  // namespace grd::test
