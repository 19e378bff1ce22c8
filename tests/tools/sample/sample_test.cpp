#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "text/file.hpp"
#include "tools/profile/usage.hpp"
#include "tools/sample/compare.hpp"

namespace grd::test {
namespace {

std::string without_spaces(std::string text) {
    std::erase(text, ' ');
    return text;
}

Parse parsed(const Language& language, const std::string& text) {
    return {language, source_of(text), Mode::prototype, Keep::kinds};
}

}  // namespace

TEST_CASE("shortest first gives every sentence of random grammars once, in order of length") {
    constexpr Length longest = 5;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        const RandomGrammar grammar(seed);
        INFO(grammar.text);
        const auto language = load(grammar.text);
        const std::set<std::string> all = reference_languages(grammar.plain, longest)[0];
        Strings given;
        Sampler(*language, seed).shortest_first(1000, longest, [&](const std::string& text) {
            given.push_back(without_spaces(text));
        });
        REQUIRE(given.size() == all.size());
        REQUIRE(std::set(given.begin(), given.end()) == all);
        REQUIRE(
            std::ranges::is_sorted(given, {}, [](const std::string& text) { return text.size(); }));
    }
}

TEST_CASE("random sentences are sentences, and a cover uses every alternate") {
    std::size_t covered = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        const RandomGrammar grammar(seed);
        INFO(grammar.text);
        const auto language = load(grammar.text);
        Sampler sampler(*language, seed);
        const std::size_t given = sampler.at_random(4, 12, [&](const std::string& text) {
            REQUIRE(without_spaces(text).size() <= 12);
            REQUIRE(ReferenceParser(grammar.plain, without_spaces(text)).accepts());
        });
        REQUIRE(given == (sampler.shortest().value_or(too_long) <= 12 ? 4 : 0));

        // In an ambiguous grammar, the preferred derivation may take other alternates.
        if (!language->analysis().deterministic()) continue;
        const UsageCounter counter(*language);
        Usage usage(language->graph());
        sampler.covering(1000, 1000, [&](const std::string& text) {
            const Parse parse = parsed(*language, text);
            REQUIRE(parse.accepted());
            counter.count(parse.tokens(), usage);
            ++covered;
        });
        REQUIRE(unused_alternates(language->analysis(), usage).empty());
    }
    CHECK(covered > scaled(180));
}

TEST_CASE("sampled text scans back, whatever the tokens are") {
    const std::string grammar = GENERATE(
        R"(s ::= { ID | INTEGER | REAL | 'x' | 'count' | STRING('"') | CHAR_ESC('`' '\\') EOLN | COMMENT_LINE_VISIBLE('#') EOLN } .)",
        R"(SCANNERLESS s ::= { /\p{Lu}[^a-z]/ | 'key' /[0-9]+/ } .)",
        "s ::= { R 'a' | 'b' } . R = /%[^\\n]*/ .",
        "s ::= A | B 'c' | 'd' s . A = /[ab]/ . B = /a/ .");
    const auto language = load(grammar);
    Sampler sampler(*language, 1);
    std::set<std::string> texts;
    const auto take = [&](const std::string& text) {
        INFO(grammar << "\n" << text);
        CHECK(parsed(*language, text).accepted());
        texts.insert(text);
    };
    CHECK(sampler.at_random(50, 20, take) == 50);
    CHECK(sampler.shortest_first(10, 20, take) == 10);
    sampler.covering(100, 20, take);
    CHECK(texts.size() > 12);
}

TEST_CASE("compare finds a shortest difference between random grammars") {
    constexpr Length longest = 4;
    Limits limits;
    limits.search_steps.most = 100'000;
    for (unsigned seed = 0; seed < scaled(150); ++seed) {
        const RandomGrammar one(seed);
        const RandomGrammar other(seed % 10 == 0 ? seed : seed + 1000);
        INFO(one.text << "\nand\n" << other.text);
        const std::set<std::string> first = reference_languages(one.plain, longest)[0];
        Strings differences;
        std::ranges::set_symmetric_difference(first, reference_languages(other.plain, longest)[0],
                                              std::back_inserter(differences));
        const auto found =
            compare_languages(*load(one.text, limits), *load(other.text, limits), longest)
                .difference;
        REQUIRE(found.has_value() == !differences.empty());
        if (!found) continue;
        const std::string text = without_spaces(found->text);
        REQUIRE(std::ranges::count(differences, text) == 1);
        REQUIRE(found->first_accepts == first.contains(text));
        for (const std::string& difference : differences) REQUIRE(difference.size() >= text.size());
    }
}

TEST_CASE("compare finds a change deep in a grammar, or in a token") {
    using Edit = std::pair<std::string, std::string>;
    const auto [from, to] =
        GENERATE(Edit{"[ ',' | ';' ]", "[ ',' ]"}, Edit{"'[' expression:key ']'", "'[' unary ']'"},
                 Edit{"[ ',' expression:bounds ]", "{ ',' expression }"}, Edit{"[+-]?", "[+]?"});
    Limits limits;
    limits.search_steps.most = 1'000'000;
    const std::string lua = read_file(GRD_SOURCE_DIR "/samples/lua/lua.bnf");
    const std::string changed = std::string(lua).replace(lua.find(from), from.size(), to);
    const auto found =
        compare_languages(*load(lua, limits), *load(changed, limits), 100).difference;
    INFO(from);
    REQUIRE(found);
    const auto [text, first_accepts] = found.value_or(Comparison::Difference{});
    CHECK(accepts(lua, text) == first_accepts);
    CHECK(accepts(changed, text) != first_accepts);
    CHECK(std::ranges::count(text, ' ') < 14);
}

}  // namespace grd::test
