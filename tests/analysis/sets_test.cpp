#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {

TEST_CASE("the sets agree with the textbook iteration on random grammars") {
    for (unsigned seed = 0; seed < scaled(3000); ++seed) {
        const RandomGrammar grammar(seed);
        const auto language = load(grammar.text);
        const GrammarGraph& graph = language->graph();
        const GrammarSets& sets = language->analysis().sets;
        const ReferenceSets wanted(grammar.plain);
        const auto names = [&](const TokenSet& set) {
            const Strings listed = set.names(graph);
            return std::set(listed.begin(), listed.end());
        };
        for (const RuleId id : graph.rules.ids()) {
            INFO("seed " << seed << ", rule " << graph.rules[id].name << "\n" << grammar.text);
            const NodeId body = graph.rules[id].body;
            const std::size_t rule = index_of(id);
            REQUIRE(sets.nullable(body) == wanted.nullable[rule]);
            REQUIRE(sets.productive(body) == wanted.productive[rule]);
            REQUIRE(sets.reachable(body) == wanted.reachable[rule]);
            REQUIRE(names(sets.first(body)) == names_of(wanted.first[rule]));
            REQUIRE(names(sets.follow(body)) == names_of(wanted.follow[rule]));
            REQUIRE(language->analysis().recursion.left_recursive(id) ==
                    wanted.left_recursive[rule]);
        }
    }
}

TEST_CASE("a long chain of rules needs no deep recursion") {
    std::string grammar;
    for (int i = 0; i < 20'000; ++i)
        grammar += "r" + std::to_string(i) + " ::= r" + std::to_string(i + 1) + " ['b'] .\n";
    CHECK(count_of(grammar + "r20000 ::= 'a' .", "ab") == "20000");
}

}  // namespace grd::test
