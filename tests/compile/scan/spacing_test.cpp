#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "api/errors/recovery.hpp"
#include "runtime/parse/backtracker.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"
#include "tools/check/ambiguity.hpp"
#include "tools/sample/sampler.hpp"
#include "tools/transform/transform.hpp"

namespace grd::test {
namespace {

// For the reference, a token and its gap are one letter: `a` and `b` after nothing, `c` and `d`
// after a space, `e` and `f` after a line end. The end of the input is the letter `$`.
constexpr std::string_view spaced_letters = "abcdef";

struct GapGuard {
    std::string_view written;
    std::string_view barred;
};
constexpr std::array<GapGuard, 8> gap_guards{{{"~", "cdef$"},
                                              {"!~", "ab"},
                                              {"LINE_BREAK", "abcd"},
                                              {"!LINE_BREAK", "ef$"},
                                              {"&'a'", "bdf$"},
                                              {"&( 'a' | 'b' )", "$"},
                                              {"!'b'", "bdf"},
                                              {"$", "abcdef"}}};

struct SpacedGrammar {
    static constexpr std::size_t rules = 3;
    static constexpr std::size_t rule_for_a = rules + 1;

    explicit SpacedGrammar(unsigned seed) : random(seed), plain(rule_for_a + 2) {
        plain[0].alternates = {{{.rule = 1}, {'$'}}};
        plain[rule_for_a].alternates = {{{'a'}}, {{'c'}}, {{'e'}}};
        plain[rule_for_a + 1].alternates = {{{'b'}}, {{'d'}}, {{'f'}}};
        for (std::size_t rule = 1; rule <= rules; ++rule) {
            text += fmt::format("r{} ::=", rule);
            for (std::size_t left = 1 + random.below(3); left > 0; --left) {
                Alternate items;
                for (std::size_t count = 1 + random.below(4); count > 0; --count) add_item(items);
                plain[rule].alternates.push_back(items);
                text += left == 1 ? " .\n" : " |";
            }
        }
        text += "unused ::= 'a' 'b' . SKIP(/<[^>]*>/)\n";
    }

    void add_item(Alternate& items) {
        const std::size_t kind = random.below(10);
        if (kind < 3) {
            const GapGuard guard = gap_guards[random.below(gap_guards.size())];
            text += fmt::format(" {}", guard.written);
            for (const char letter : guard.barred) items.push_back({letter, 0, true});
        } else if (kind < 5) {
            items.push_back({.rule = 1 + random.below(rules)});
            text += fmt::format(" r{}", items.back().rule);
        } else {
            items.push_back({.rule = rule_for_a + (kind % 2)});
            text += kind % 2 == 0 ? " 'a'" : " 'b'";
        }
    }

    [[nodiscard]] std::string random_input() {
        std::string input;
        for (std::size_t count = random.below(5); count > 0; --count)
            input += spaced_letters[random.below(spaced_letters.size())];
        return input;
    }

    [[nodiscard]] std::string text_for(const std::string& input) {
        const std::array<Strings, 3> gaps{{{""}, {" ", "<>", "\t <x>"}, {"\n", " \r\n ", "<\n>"}}};
        std::string written;
        for (const char letter : input) {
            const Strings& choices = gaps[spaced_letters.find(letter) / 2];
            written +=
                choices[random.below(choices.size())] + "ab"[spaced_letters.find(letter) % 2];
        }
        return written + Strings{"", " ", "\n"}[random.below(3)];
    }

    [[nodiscard]] bool has_sentence(const std::string& written) const {
        std::string input;
        std::size_t gap = 0;
        for (const char byte : written) {
            if (byte == 'a' || byte == 'b') {
                input += spaced_letters[(2 * std::exchange(gap, 0)) + (byte == 'b' ? 1 : 0)];
            } else {
                gap = std::max<std::size_t>(gap, byte == '\n' ? 2 : 1);
            }
        }
        return ReferenceParser(plain, input + "$").accepts();
    }

    RandomSource random;
    PlainGrammar plain;
    std::string text;
};

void check_spaced_input(const Language& language, const std::string& text,
                        ReferenceParser& reference, bool is_unambiguous) {
    Parse parse(language, source_of(text), Mode::prototype, Keep::kinds);
    REQUIRE(parse.accepted() == reference.accepts());
    if (parse.accepted() && parse.count() != "infinite") {
        REQUIRE(parse.count() == reference.count());
        REQUIRE((!is_unambiguous || parse.count() == "1"));
    }
    if (!language.analysis().needs_no_folding()) return;
    const Tokens tokens = language.scanner().scan(*source_of(text), Keep::kinds);
    const auto end = Backtracker<false>(language.phrase_table(), tokens.kinds, {}).match(0);
    REQUIRE((end == tokens.count()) == reference.accepts());
}

TEST_CASE("guards on gaps, and positive ones, agree with the reference on random grammars") {
    Limits limits;
    limits.search_steps.most = 5'000;
    std::size_t accepted = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        SpacedGrammar grammar(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        const bool is_unambiguous =
            seed % 4 == 0 && !look_for_ambiguity(language->graph(), limits, {}).proof.empty();
        for (int round = 0; round < 40; ++round) {
            const std::string input = grammar.random_input();
            const std::string text = grammar.text_for(input);
            INFO("input '" << text << "'");
            ReferenceParser reference(grammar.plain, input + "$");
            check_spaced_input(*language, text, reference, is_unambiguous);
            accepted += reference.accepts() ? 1U : 0U;
        }
    }
    CHECK(accepted > scaled(1000));
}

TEST_CASE("samples, rewrites and recovery mind gaps on random grammars") {
    std::size_t samples = 0;
    std::size_t trees = 0;
    for (unsigned seed = 0; seed < scaled(60); ++seed) {
        SpacedGrammar grammar(seed);
        INFO("seed " << seed << "\n" << grammar.text);
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        std::shared_ptr<const Language> rewritten = language;
        try {
            Diagnostics notes;
            rewritten =
                load(transform(language->written_graph(), {true, true, true, true}, {}, notes));
        } catch (const Failure& failure) {
            REQUIRE(failure.diagnostics().back().name == "restricted-left-recursion");
        }
        Strings texts;
        samples += Sampler(*language, seed).at_random(3, 6, [&](const std::string& text) {
            INFO("sample '" << text << "'");
            REQUIRE(grammar.has_sentence(text));
            texts.push_back(text);
        });
        // Recovery works long for a grammar that has no sentence.
        if (texts.empty()) continue;
        for (int round = 0; round < 6; ++round)
            texts.push_back(grammar.text_for(grammar.random_input()));
        for (const std::string& text : texts) {
            INFO("input '" << text << "'");
            const Parse parse(*language, source_of(text), Mode::prototype, Keep::kinds);
            REQUIRE(Parse(*rewritten, source_of(text), Mode::prototype, Keep::kinds).accepted() ==
                    parse.accepted());
            if (!parse.accepted()) trees += recover(parse, true).tree ? 1U : 0U;
        }
    }
    CHECK(samples > scaled(50));
    CHECK(trees > scaled(30));
}

TEST_CASE("a long sample has the gaps that its guards need") {
    const auto language =
        load("s ::= ( '@' ~ ID !~ !LINE_BREAK '=' ~ INTEGER LINE_BREAK )12@12# .");
    CHECK(Sampler(*language, 1).at_random(3, 60, [](const std::string&) {}) == 3);
}

TEST_CASE("a grammar has copies of its tokens only for the gaps that it asks about") {
    const auto tokens = [](const std::string& guards) {
        return load("s ::= 'a' " + guards + " 'b' .")->graph().token_names.size() - 1;
    };
    CHECK(tokens("&'b'") == 2);
    CHECK(tokens("!~") == 4);
    CHECK(tokens("LINE_BREAK") == 4);
    CHECK(tokens("!~ !LINE_BREAK") == 6);
}

TEST_CASE("gaps work with levels, soft keywords and indentation") {
    const std::string calls =
        "LEFT('+') LEFT('(' '++') e ::= e '+' e | e ~ '(' e ')' | e !LINE_BREAK '++' | '(' e ')' | "
        "ID .";
    CHECK(count_of(calls, "a + f(b) ++") == "1");
    CHECK_FALSE(accepts(calls, "a + f (b)"));
    CHECK_FALSE(accepts(calls, "a\n++"));
    const std::string lines_of_operators =
        "LEFT('+') LEFT('++') s ::= { e LINE_BREAK } . e ::= e '+' e | e !LINE_BREAK '++' | '++' e "
        "| ID .";
    CHECK(tree_of(lines_of_operators, "a + b\n++c") ==
          R"((s (e (e "a") "+" (e "b")) (e "++" (e "c"))))");
    const std::string soft =
        "SOFT_KEYWORDS('async') s ::= 'async' !LINE_BREAK ID | ID LINE_BREAK ID .";
    CHECK(count_of(soft, "async async") == "1");
    CHECK(count_of(soft, "async\nasync") == "1");
    const std::string lines =
        "INDENTATION s ::= ID '(' ID LINE_BREAK ID ')' ~ NEWLINE INDENT !~ !LINE_BREAK ID NEWLINE "
        "DEDENT .";
    CHECK(accepts(lines, "f(a\nb)\n  c"));
    CHECK_FALSE(accepts(lines, "f(a b)\n  c"));
    CHECK_FALSE(accepts(lines, "f(a\nb) \n  c"));
    CHECK_FALSE(accepts(lines, "f(a\nb)\n\n  c"));
}

TEST_CASE(
    "the new guards give way to a grammar's own names, and are refused where they mean nothing") {
    CHECK(accepts("s ::= 'a' LINE_BREAK . LINE_BREAK ::= 'b' .", "ab"));
    CHECK(accepts("s ::= 'a' !LINE_BREAK 'c' LINE_BREAK . LINE_BREAK = 'b' .", "a\ncb"));
    CHECK(accepts("SCANNERLESS s ::= &/[ab]/ /[a-z]/ .", "b"));
    CHECK_FALSE(accepts("SCANNERLESS s ::= &/[ab]/ /[a-z]/ .", "c"));
    CHECK(faults_of("SCANNERLESS s ::= 'a' ~ 'b' .") == Strings{"1:23 needs-scanner"});
    CHECK(faults_of("s ::= &( 'a' 'b' ) 'a' .") == Strings{"1:8 bad-restriction"});
    CHECK(faults_of("s ::= &~ 'a' .") == Strings{"1:8 grammar-syntax"});
}

}  // namespace
}  // namespace grd::test
