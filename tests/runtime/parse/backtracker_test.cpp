#include "runtime/parse/backtracker.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

bool has_reachable_left_recursion(const ReferenceSets& sets) {
    for (std::size_t rule = 0; rule < sets.reachable.size(); ++rule) {
        if (sets.reachable[rule] && sets.left_recursive[rule]) return true;
    }
    return false;
}

// The published algorithm does not say what such a round does.
bool has_empty_rounds(const Language& language) {
    return std::ranges::any_of(language.analysis().phrases, [](const Phrase& phrase) {
        return std::ranges::any_of(phrase.extensions, &Round::nullable);
    });
}

}  // namespace

TEST_CASE("forced production mode is the published algorithm on random grammars") {
    std::size_t compared = 0;
    std::size_t sentences_lost = 0;
    for (unsigned seed = 0; seed < scaled(6000); ++seed) {
        RandomGrammar grammar(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = load_unfolded(grammar.text);
        const PlainGrammar looped = with_loops(grammar.plain);
        const ReferenceSets sets(looped);
        const bool is_refused = !language->analysis().beyond_production.empty();
        const bool is_published = !has_empty_rounds(*language);
        if (is_published) REQUIRE(is_refused == has_reachable_left_recursion(sets));
        if (is_refused) continue;
        for (const std::string& input : grammar.inputs(10, 7)) {
            INFO("input '" << input << "'");
            Parse parse(*language, source_of(input), Mode::production, Keep::kinds);
            ReferenceParser reference(grammar.plain, input);
            const auto& error = parse.error();
            if (!error) {
                REQUIRE(parse.count() == reference.count());
            } else if (reference.accepts()) {
                REQUIRE(error->diagnostic.name == "production-gave-up");
                ++sentences_lost;
            } else {
                const ReferenceError wanted = reference_error(grammar.plain, input);
                REQUIRE(error->diagnostic.location.column == wanted.at + 1);
                REQUIRE(std::set(error->expected.begin(), error->expected.end()) ==
                        wanted.expected);
            }
            const Tokens& tokens = parse.tokens_with_spans();
            if (tokens.error) continue;
            const std::vector<Position> ends = return_set(*language, tokens, Mode::production, 0);
            // The descent must give the verdict that a proved grammar gets from the tables.
            REQUIRE(parse.accepted() == (ends == std::vector{tokens.count()}));
            if (!is_published) continue;
            const auto wanted = reference_production(looped, sets, input, 0, 0);
            REQUIRE(ends == (wanted ? std::vector{static_cast<Position>(*wanted)}
                                    : std::vector<Position>{}));
            ++compared;
        }
    }
    CHECK(compared > scaled(10'000));
    CHECK(sentences_lost > scaled(100));
}

TEST_CASE("in a proved grammar the backtracker finds the error and the expected tokens") {
    std::size_t compared = 0;
    for (unsigned seed = 0; seed < scaled(3000); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load_unfolded(grammar.text);
        if (!language->analysis().selects_production()) continue;
        for (const std::string& input : grammar.inputs(10, 7)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            const Tokens tokens = language->scanner().scan(*source_of(input), Keep::kinds);
            Backtracker<false> backtracker(language->phrase_table(), tokens.kinds, {});
            if (backtracker.match(0) == input.size()) continue;
            const ReferenceError wanted = reference_error(grammar.plain, input);
            REQUIRE(backtracker.furthest() == wanted.at);
            std::set<std::string> expected;
            for (const TokenId token : Backtracker<false>::expected_after(
                     language->phrase_table(),
                     {tokens.kinds.begin(), tokens.kinds.begin() + wanted.at}))
                expected.insert(language->graph().token_names[token]);
            REQUIRE(expected == wanted.expected);
            compared += language->analysis().deterministic() ? 0U : 1U;
        }
    }
    CHECK(compared > scaled(200));
}

}  // namespace grd::test
