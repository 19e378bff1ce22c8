#include "runtime/scan/tokeniser.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"

namespace grd::test {

TEST_CASE("scanning by vectors gives the tokens of scanning by bytes") {
    // Their loops have one range, several, more than a vector test holds, and all of ASCII.
    const Strings patterns{"[a-z_][a-z0-9_$A-Z]*", "[0-9]+",
                           R"("([^"\\]|\\.)*")",   "#[^\\n]*",
                           R"(<(.|\n)*?\*>)",      R"([acegikm\x7F]+!)",
                           R"(\p{L}+\?)",          R"(@[\0-\u{FF}]*)",
                           R"([\0-\x08]+)"};
    const Strings pieces{"a", "m", "z", "A", "_", "$", "0",  "9",  "\"",   "\\", "#", "\n",   " ",
                         "<", "*", ">", "!", "?", "é", "語", "\t", "\x7F", "`",  "{", {'\0'}, "@"};
    std::size_t long_tokens = 0;
    for (unsigned seed = 0; seed < scaled(300); ++seed) {
        RandomSource random(seed);
        std::string grammar = "s ::= { 'am'";
        for (const std::string& pattern : patterns)
            grammar += random.below(3) == 0 ? "" : " | /" + pattern + "/";
        const auto language = load(grammar + R"( | /[^ \t\n]/ } .)");
        const Lexicon lexicon = build_lexicon(language->graph(), {});
        for (int round = 0; round < 20; ++round) {
            std::string text;
            for (std::size_t runs = random.below(20); runs > 0; --runs) {
                const std::string& piece = pieces[random.below(pieces.size())];
                for (std::size_t count = random.below(2) == 0 ? 1 : random.below(40); count > 0;
                     --count)
                    text += piece;
            }
            INFO(grammar << "\n" << text);
            const auto source = source_of(text);
            const Tokens fast = tokenise(lexicon, source->text(), Keep::kinds_and_spans);
            const Tokens plain =
                tokenise(lexicon, source->text(), Keep::kinds_and_spans, nullptr, Stride::bytes);
            REQUIRE(std::ranges::equal(fast.kinds, plain.kinds));
            REQUIRE(std::ranges::equal(fast.spans, plain.spans));
            for (const Span span : fast.spans) long_tokens += span.end - span.begin > 16 ? 1U : 0U;
        }
    }
    CHECK(long_tokens > scaled(3000));
}

}  // namespace grd::test
