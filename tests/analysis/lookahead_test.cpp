#include "analysis/lookahead.hpp"

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {

TEST_CASE("FIRST_k and FOLLOW_k agree with the textbook iteration on random grammars") {
    for (unsigned seed = 0; seed < 600; ++seed) {
        const RandomGrammar grammar(seed);
        const std::size_t k = 1 + (seed % 3);
        INFO("seed " << seed << ", k " << k << "\n" << grammar.text);
        const auto language = load(grammar.text);
        const Lookahead found =
            find_lookahead(language->analysis().flattened(FlatGrammar::Loops::as_written), k,
                           Limits{}.lookahead_strings);
        const ReferenceLookahead wanted(grammar.plain, k);
        const auto spelled = [&](const Sentences& strings) {
            std::set<std::string> texts;
            for (const Sentence& string : strings)
                texts.insert(letters_of(language->graph(), string));
            return texts;
        };
        for (const RuleId rule : language->graph().rules.ids()) {
            const SymbolId symbol = FlatGrammar::symbol_of(phrase_of(rule));
            REQUIRE(spelled(found.first[symbol]) == wanted.first[index_of(rule)]);
            REQUIRE(spelled(found.follow[symbol]) == wanted.follow[index_of(rule)]);
        }
    }
}

}  // namespace grd::test
