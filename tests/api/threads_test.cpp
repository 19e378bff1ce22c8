// Uses the public headers only, so that an outside project can run it under ThreadSanitizer.
#include <grd/grammar.hpp>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "support/catch.hpp"

namespace grd::test {
namespace {

Grammar grammar_of(const LoadResult& loaded) {
    if (!loaded.grammar) throw std::logic_error(loaded.diagnostics.front().message);
    return *loaded.grammar;
}

TEST_CASE("threads share one grammar") {
    const Grammar lua = grammar_of(Grammar::from_file(GRD_SOURCE_DIR "/samples/lua/lua.bnf"));
    const Grammar sums =
        grammar_of(Grammar::from_text("e ::= e '+' e | t . t ::= 'n' | 'n' '!' ."));
    const Grammar proved = grammar_of(Grammar::from_text("s ::= 'a' s 'b' | 'a' s 'c' | # ."));
    std::atomic<int> right = 0;
    const auto work = [&] {
        for (int i = 0; i < 25; ++i) {
            const std::string text = "x = f(" + std::to_string(i) + ").y + {1, 2}";
            const ParseResult result = lua.parse(text);
            if (result.tree && result.tree->root().text() == text &&
                lua.parse(text + "+", {.recover = true}).errors.size() == 1 &&
                sums.parse("n+n!+n+n", {.count_derivations = true}).derivations == "5" &&
                proved.parse("aacb").mode == Mode::production)
                ++right;
        }
    };
    std::vector<std::thread> threads(4);
    for (std::thread& thread : threads) thread = std::thread(work);
    for (std::thread& thread : threads) thread.join();
    CHECK(right == 100);
}

// Each of these would take hours, so the test ends only if the stop is seen.
TEST_CASE("another thread can cancel a parse, and the grammar is then as good as before") {
    const Grammar grammar = grammar_of(
        Grammar::from_text("s ::= s s s | s s | 'b' | /{n}/ | '<' . FRAGMENT(n /<({n}|.)*>/)",
                           {.limits = {{"parse-steps", SIZE_MAX}}}));
    for (const std::string& input :
         {std::string(1'000'000, 'b'), std::string(1'000'000, '<'), std::string(3'000, 'b')}) {
        std::stop_source stop;
        const std::jthread canceller([&] {
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
            stop.request_stop();
        });
        const ParseResult result =
            grammar.parse(input, {.count_derivations = true, .stop = stop.get_token()});
        CHECK(result.cancelled);
        CHECK_FALSE(result.accepted);
        CHECK(result.errors.at(0).diagnostic.name == "cancelled");
        CHECK(grammar.parse("b", {.stop = stop.get_token()}).cancelled);
        CHECK(grammar.parse("bbb", {.count_derivations = true}).derivations == "3");
    }
}

}  // namespace
}  // namespace grd::test
