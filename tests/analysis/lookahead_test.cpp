#include "analysis/sets/lookahead.hpp"

#include <fmt/core.h>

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
        const Lookahead found = find_lookahead(language->analysis().flattened_for_lookahead(k), k,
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

TEST_CASE("A count that is cut at the horizon clashes where the whole count does") {
    const auto clashes = [](const FlatGrammar& flat, std::size_t k) {
        return find_lookahead(flat, k, Limits{}.lookahead_strings).clash.has_value();
    };
    const auto long_count = load("S ::= ('a' 'b')0@1000# 'a' 'c' .");
    CHECK(clashes(long_count->analysis().flattened_for_lookahead(1), 1));
    CHECK_FALSE(clashes(long_count->analysis().flattened_for_lookahead(2), 2));

    for (const char* round : {"'a'", "'a' 'a'", "'a' | #", "'a' ['b']"}) {
        for (const char* rest : {"", "'a'", "'a' 'a' 'c'", "'a' 'b' 'a' 'c'", "'b'"}) {
            const std::string text = fmt::format("S ::= ({})1@9# {} .", round, rest);
            const auto language = load(text);
            const Analysis& analysis = language->analysis();
            for (std::size_t k = 1; k <= 5; ++k) {
                INFO(text << ", k " << k);
                CHECK(clashes(analysis.flattened_for_lookahead(k), k) ==
                      clashes(analysis.flattened(FlatGrammar::Loops::as_written), k));
            }
        }
    }
}

}  // namespace grd::test
