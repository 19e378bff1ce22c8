// Production mode's promise: the reference's answers, in a number of steps that is linear in the
// input.
#include <fmt/format.h>

#include "api/parse_meter.hpp"
#include "runtime/parse/expected.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

std::string times(const std::string& text, std::size_t count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

// To recognise the text, build its tree and warn of its ambiguities; nothing if it is rejected.
std::optional<std::size_t> steps_for_tree(const Language& language, const std::string& text,
                                          Mode mode) {
    ParseMeter meter(language.graph(), language.limits(), text.size());
    Parse parse(language, source_of(text), mode, Keep::kinds_and_spans, &meter);
    if (!parse.accepted()) return std::nullopt;
    static_cast<void>(parse.preferred_tree());
    static_cast<void>(parse.ambiguity_warnings());
    return meter.spent();
}

// The sentence with two stretches of it repeated, as in the pumping lemma.
struct Pump {
    Pump(const std::string& sentence, RandomSource& random) {
        std::array<std::size_t, 4> cuts{};
        for (std::size_t& cut : cuts) cut = random.below(sentence.size() + 1);
        std::ranges::sort(cuts);
        for (std::size_t i = 0, from = 0; i < parts.size(); from = cuts[i++ % cuts.size()])
            parts[i] = sentence.substr(from, i < cuts.size() ? cuts[i] - from : std::string::npos);
    }
    [[nodiscard]] std::string operator()(std::size_t count) const {
        return parts[0] + times(parts[1], count) + parts[2] + times(parts[3], count) + parts[4];
    }

    std::array<std::string, 5> parts;
};

// Four times the input would take sixteen times the steps if they were quadratic.
void require_linear(std::size_t few, std::size_t many) {
    constexpr std::size_t unaudited = 5000;
    REQUIRE(many < (6 * few) + unaudited);
}

// With the error and what was expected there, if it is rejected.
std::size_t steps_for_verdict(const Language& language, const std::string& text, Mode mode) {
    ParseMeter meter(language.graph(), language.limits(), text.size());
    static_cast<void>(Parse(language, source_of(text), mode, Keep::kinds, &meter).accepted());
    return meter.spent();
}

bool is_ambiguous_in(const Language& language, const std::string& text) {
    Parse parse(language, source_of(text), Mode::prototype, Keep::kinds_and_spans);
    return parse.accepted() && parse.is_ambiguous();
}

}  // namespace

TEST_CASE("the folded recogniser gives the reference's verdict and error on random grammars") {
    std::array<std::size_t, 2> compared{};  // rejected and accepted
    for (unsigned seed = 0; seed < scaled(5000); ++seed) {
        RandomGrammar grammar(seed, {true, seed % 2 == 0, seed % 5 == 1, false, seed % 7 == 2});
        const auto language = load_if_allowed(grammar.text);
        if (!language || !language->analysis().folds()) continue;
        Tables tables(language->network(), Returns::filtered, language->limits().table_megabytes);
        for (const std::string& input : grammar.inputs(10, 8)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            const Tokens tokens = tokens_of(*language, input);
            LinearParse folded(tables, tokens.kinds, language->linearity());
            REQUIRE(folded.accepted() == ReferenceParser(grammar.plain, input).accepts());
            ++compared[folded.accepted() ? 1 : 0];
            Interpreter plain(tables, tokens.kinds, {});
            static_cast<void>(plain.match(language->network().start, 0));
            REQUIRE(folded.furthest() == plain.furthest());

            std::vector<TokenId> prefix(tokens.kinds.begin(),
                                        tokens.kinds.begin() + plain.furthest());
            if (prefix.empty()) continue;
            const std::vector<State> wanted = continuations_after(tables, prefix).states;
            prefix.push_back(language->network().no_token);
            const auto tokens_in = [&](const std::vector<State>& states) {
                std::set<TokenId> found;
                for (const TokenId token : IdRange<TokenId>(index_of(prefix.back()))) {
                    for (const State state : states) {
                        const Fork fork = tables.moves_for(state, token);
                        if (fork.shift != no_id<State> || fork.call != no_id<CallId>)
                            found.insert(token);
                    }
                }
                return found;
            };
            const FoldedRecogniser stopping(language->network(), language->linearity().folds,
                                            prefix, nullptr);
            REQUIRE(tokens_in(stopping.stopped(tables)) == tokens_in(wanted));
        }
    }
    CHECK(compared[0] > scaled(1000));
    CHECK(compared[1] > scaled(1000));
}

TEST_CASE("production mode takes linear steps where folded calls have many ends") {
    constexpr std::size_t length = 4000;
    const std::string run = times("a", length);
    const std::vector<std::pair<std::string, std::string>> cases{
        {"S ::= { Y | 'a' } . Y ::= L 'a' 'b' . L ::= 'a' { 'a' } .", run},
        {"S ::= { Y | 'a' } . Y ::= 'c' | L 'a' 'b' . L ::= L 'a' | 'a' .", run + "c"},
        {"S ::= { Y | 'a' } . Y ::= R 'a' 'b' . R ::= 'a' [ R ] .", run},
        {"S ::= { Y | 'a' } . Y ::= P 'a' 'b' . P ::= Q 'a' | 'a' . Q ::= P 'a' .", run},
        {"S ::= { Y | 'a' } . Y ::= ( 'a' )2@0# 'a' 'b' .", run},
        {"S ::= L L L 'b' | { 'a' } . L ::= 'a' { 'a' } .", run},
        {"V ::= '[' L [ ',' ] ']' | 'a' . L ::= V { ',' V } .",
         times("[a,", length) + "a" + times(",]", length)}};
    for (const auto& [grammar, text] : cases) {
        INFO(grammar);
        const auto language = load(grammar);
        REQUIRE(language->analysis().folds());
        CHECK(present(steps_for_tree(*language, text, Mode::production)) < 400 * text.size());
        CHECK(present(steps_for_tree(*language, text, Mode::automatic)) < 500 * text.size());
        CHECK(steps_for_verdict(*language, text + "?", Mode::production) < 800 * text.size());
    }
}

TEST_CASE("an error after a fallback expects what it does in prototype mode") {
    const auto language = load(
        "S ::= { Y | 'a' } !'c' T . Y ::= L 'a' 'b' . L ::= 'a' { 'a' } . T ::= 'c' | 'd' | # .");
    for (const Mode mode : {Mode::prototype, Mode::production}) {
        const Parse parse(*language, source_of(times("a", 300) + "c"), mode, Keep::kinds);
        CHECK(present(parse.error()).diagnostic.location.column == 301);
        CHECK(present(parse.error()).expected == Strings{"'a'", "'b'", "'d'", "$"});
    }
}

TEST_CASE("production mode builds a tree in linear steps where calls share a loop") {
    const auto loops = load("S ::= { Y | 'a' } . Y ::= { 'a' } 'b' .");
    const auto nested = load("A ::= { '(' } 'y' | B . B ::= '(' B ')' | '(' B ')' | 'x' .");
    const auto left = load("L ::= L X | L 'a' | 'b' . X ::= 'a' .");
    for (const auto& language : {loops, nested, left})
        REQUIRE(language->analysis().selects_production());
    const auto steps = [](const Language& language, const std::string& text) {
        return present(steps_for_tree(language, text, Mode::production)) / text.size();
    };
    constexpr std::size_t length = 8000;
    CHECK(steps(*loops, times("a", length)) < 200);
    CHECK(steps(*loops, times("a", length) + "b") < 200);
    CHECK(steps(*nested, times("(", length) + "x" + times(")", length)) < 200);
    CHECK(steps(*left, "b" + times("a", length)) < 200);
}

TEST_CASE("production mode takes linear steps on random grammars") {
    constexpr std::size_t some = 300;
    std::size_t pumped = 0;
    std::size_t folded = 0;
    std::size_t quadratic_otherwise = 0;
    for (unsigned seed = 0; seed < scaled(6000); ++seed) {
        RandomGrammar grammar(seed, {true, seed % 2 == 0});
        // A loop over the grammar, and over any letter, makes calls that begin everywhere.
        const std::string text =
            seed % 3 == 0 ? grammar.text
                          : "all ::= { one | 'a' | 'b' | 'c' } . one ::= S ';' .\n" + grammar.text;
        const auto language = load(text);
        if (!language->analysis().selects_production()) continue;
        for (const std::string& input : grammar.inputs(4, 6)) {
            const Pump pump(input, grammar.random);
            const std::string end = text != grammar.text && seed % 5 < 2 ? ";" : "";
            if (pump(2) == input || !language->accepts(tokens_of(*language, pump(3) + end)))
                continue;
            INFO("seed " << seed << ", input '" << pump(3) << end << "'\n" << text);
            const std::string longer = pump(some) + end;
            const std::string longest = pump(4 * some) + end;
            require_linear(steps_for_verdict(*language, longer, Mode::production),
                           steps_for_verdict(*language, longest, Mode::production));
            const bool folds = language->analysis().folds();
            folded += folds ? 1U : 0U;
            if (folds && is_ambiguous_in(*language, pump(8) + end)) continue;
            const auto few = steps_for_tree(*language, longer, Mode::production);
            const auto many = steps_for_tree(*language, longest, Mode::production);
            if (few && many) require_linear(*few, *many);
            ++pumped;
            quadratic_otherwise +=
                steps_for_tree(*language, longer, Mode::prototype) > 100 * longer.size() ? 1U : 0U;
        }
    }
    CHECK(pumped > scaled(600));
    CHECK(folded > scaled(300));
    CHECK(quadratic_otherwise > scaled(30));
}

TEST_CASE("the tree of a wholly ambiguous input costs a few times its recognition") {
    const auto language = load("S ::= S S S | S S | 'b' .");
    const std::string text(scaled(1200), 'b');
    ParseMeter meter(language->graph(), language->limits(), text.size());
    REQUIRE(Parse(*language, source_of(text), Mode::prototype, Keep::kinds, &meter).accepted());
    CHECK(present(steps_for_tree(*language, text, Mode::prototype)) < 12 * meter.spent());

    // The earliest alternate, with the longest first item.
    std::string wanted = R"((S "b"))";
    for (int length = 1; length < 101; length += 2)
        wanted = fmt::format(R"((S {} (S "b") (S "b")))", wanted);
    CHECK(tree_of("S ::= S S S | S S | 'b' .", std::string(101, 'b')) == wanted);
}

}  // namespace grd::test
