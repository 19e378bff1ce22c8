#include <fmt/format.h>

#include "api/parse_meter.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

void check_verdict(Parse& parse, const PlainGrammar& plain, const std::string& input,
                   bool is_sentence) {
    REQUIRE(parse.accepted() == is_sentence);
    if (const auto& error = parse.error()) {
        const ReferenceError wanted = reference_error(plain, input);
        REQUIRE(error->diagnostic.location.column == wanted.at + 1);
        REQUIRE(std::set(error->expected.begin(), error->expected.end()) == wanted.expected);
    }
}

void check_return_sets(const Language& language, const ReferenceParser& reference,
                       const std::string& input) {
    const Tokens tokens = language.scanner().scan(*source_of(input), Keep::kinds);
    for (Position at = 0; at <= tokens.count(); ++at) {
        REQUIRE(return_set(language, tokens, Mode::prototype, at) == reference.ends(0, at));
    }
}

}  // namespace

TEST_CASE("prototype and auto mode agree with the reference on random grammars") {
    std::size_t sentences = 0;
    std::size_t in_production = 0;
    for (unsigned seed = 0; seed < scaled(4000); ++seed) {
        RandomGrammar grammar(seed);
        // Each letter is then a character of a scannerless grammar, which must change nothing.
        const auto language = load((seed % 5 == 0 ? "SCANNERLESS\n" : "") + grammar.text);
        Diagnostics warnings;
        const Mode automatic = language->choose_mode(Mode::automatic, warnings);
        in_production += automatic == Mode::production ? 1 : 0;
        for (const std::string& input : grammar.inputs(10, 7)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            ReferenceParser reference(grammar.plain, input);
            check_return_sets(*language, reference, input);
            for (const Mode mode :
                 std::set{Mode::prototype, seed % 2 == 0 ? automatic : Mode::automatic}) {
                Parse parse(*language, source_of(input), mode, Keep::kinds);
                check_verdict(parse, grammar.plain, input, reference.accepts());
                if (parse.accepted()) REQUIRE(parse.count() == reference.count());
            }
            sentences += reference.accepts() ? 1U : 0U;
        }
    }
    CHECK(sentences > scaled(10'000));
    CHECK(in_production > scaled(1000));
}

// Only inputs this long make the return sets that are kept as bit vectors.
TEST_CASE("long inputs agree with the reference on random grammars") {
    std::size_t large_sets = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        RandomGrammar grammar(seed);
        const auto language = load(grammar.text);
        std::vector<std::string> inputs = grammar.inputs(2, 60);
        inputs.emplace_back(60, letters[seed % letters.size()]);
        for (const std::string& input : inputs) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            const ReferenceParser reference(grammar.plain, input);
            const Tokens tokens = language->scanner().scan(*source_of(input), Keep::kinds);
            REQUIRE(return_set(*language, tokens, Mode::prototype, 0) == reference.ends(0, 0));
            REQUIRE(Parse(*language, source_of(input), Mode::prototype, Keep::kinds).accepted() ==
                    reference.accepts());
            large_sets += reference.ends(0, 0).size() > 20 ? 1U : 0U;
        }
    }
    CHECK(large_sets > scaled(100));
}

TEST_CASE("bit vectors carry positions across machine words") {
    const auto language = load("S ::= S S S | 'b' .");
    const Tokens tokens = language->scanner().scan(*source_of(std::string(200, 'b')), Keep::kinds);
    std::vector<Position> odd_lengths;
    for (Position end = 71; end <= 200; end += 2) odd_lengths.push_back(end);
    CHECK(return_set(*language, tokens, Mode::prototype, 70) == odd_lengths);
}

TEST_CASE("a call returns to a caller that lies far down the stack") {
    constexpr int depth = 20;
    std::string grammar = "s ::= 'a' r0 'x' .";
    for (int i = 0; i < depth; ++i) grammar += fmt::format("r{} ::= 'a' r{} .", i, i + 1);
    CHECK(accepts(grammar + fmt::format("r{} ::= 'a' [ 'x' ] .", depth),
                  std::string(depth + 2, 'a') + "x"));
}

TEST_CASE("work that two readings share is done once") {
    const auto growth = [](const std::string& grammar, char opener, char closer) {
        const auto language = load(grammar);
        const auto steps = [&](std::size_t depth) {
            ParseMeter meter(language->graph(), {}, 0);
            const std::string text = std::string(depth, opener) + "n" + std::string(depth, closer);
            REQUIRE(language->accepts_text(text, meter));
            return meter.spent();
        };
        return steps(4000) / steps(400);
    };
    // Ten times the input may cost ten times the steps, and not a hundred.
    CHECK(growth("S ::= 'i' S | 'i' S 'e' S | 'n' .", 'i', ' ') < 15);
    CHECK(growth("S ::= { '(' | A } . A ::= '(' A ')' | 'n' .", '(', ')') < 15);
}

TEST_CASE("large repeat counts are not unrolled") {
    const std::string grammar = "S ::= ('a')1000@2000000000# .";
    CHECK(load(grammar)->network().slots.size() < 10);
    CHECK(accepts(grammar, std::string(1000, 'a')));
    CHECK_FALSE(accepts(grammar, std::string(999, 'a')));
    CHECK(accepts("S ::= (['a'])2000000000@2000000000# .", "aa"));
}

TEST_CASE("tables stop at their limit") {
    Limits limits;
    limits.table_megabytes.most = 0;
    const auto language = load("S ::= ('a')0@2000000000# .", limits);
    CHECK_THROWS_AS(
        Parse(*language, source_of(std::string(100'000, 'a')), Mode::prototype, Keep::kinds),
        LimitError);
    CHECK(Parse(*language, source_of("aa"), Mode::prototype, Keep::kinds).accepted());
}

}  // namespace grd::test
