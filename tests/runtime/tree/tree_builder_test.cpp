// The tree that is read from the log, or from the suffix memo, against the one that the whole
// forest gives. tests/forest compares both with the reference parser, on short inputs.
#include <fmt/format.h>

#include "api/parse_meter.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"

namespace grd::test {
namespace {

// Each node with its span and its number of children.
std::string outline_of(const CellTree& tree) {
    std::string text;
    for (const SyntaxTree::Node& node : nodes_of(tree))
        text += fmt::format("{:x}[{},{}]{} ", node.symbol, node.span.begin, node.span.end,
                            node.child_count);
    return text;
}

std::string times(const std::string& text, std::size_t count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

// Builds the tree of a sentence from each kind of record.
class ThreeWays {
public:
    explicit ThreeWays(const Language& language)
        : tables_(language.network(), Returns::filtered, language.limits().table_megabytes),
          builder_(tables_, Decisions::kept,
                   {language.limits().forest_steps, language.limits().tree_nodes}) {}

    // Returns whether the sentence is ambiguous.
    bool compare(const Tokens& tokens) {
        const Match whole{tables_.network().start, 0, tokens.count()};
        const auto build = [&](ParseRecord record, CallRecord root) {
            std::vector<Ambiguity> found;
            const CellTree tree = builder_.preferred(
                {record, tokens.kinds, tokens.spans, {whole, root}, Decisions::kept, &found});
            return std::pair(outline_of(tree), !found.empty());
        };
        WholeChart chart(tables_);
        static_cast<void>(
            Interpreter(tables_, tokens.kinds, {.chart = &chart}).match(whole.routine, 0));
        const auto wanted = build({.chart = &chart}, {});

        Log log;
        Interpreter logging(tables_, tokens.kinds, {.log = &log, .most_log_words = Log::max_size});
        static_cast<void>(logging.match(whole.routine, 0));
        REQUIRE(build({.log = &log}, static_cast<CallRecord>(present(logging.last_record()))) ==
                wanted);

        SuffixMemo memo(tables_, tokens.kinds);
        REQUIRE(memo.furthest() == logging.furthest());
        REQUIRE(build({.memo = &memo}, memo.root()) == wanted);
        return wanted.second;
    }

private:
    Tables tables_;
    TreeBuilder builder_;
};

Tokens tokens_of(const Language& language, const std::string& text) {
    return language.scanner().scan(*source_of(text), Keep::kinds_and_spans);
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
void require_linear(const Language& language, const std::string& some, const std::string& more) {
    constexpr std::size_t unaudited = 5000;
    const auto few = steps_for_tree(language, some, Mode::production);
    const auto many = steps_for_tree(language, more, Mode::production);
    if (few && many) REQUIRE(*many < (6 * *few) + unaudited);
}

}  // namespace

TEST_CASE("the log, the suffix memo and the whole chart give one tree on random grammars") {
    std::array<std::size_t, 2> sentences{};  // plain and ambiguous
    for (unsigned seed = 0; seed < scaled(4000); ++seed) {
        RandomGrammar grammar(seed, {seed % 4 != 0, seed % 3 == 0, seed % 5 < 2, seed % 5 == 2});
        const auto language = load_if_allowed(grammar.text);
        if (!language) continue;
        ThreeWays ways(*language);
        for (const std::string& input : grammar.inputs(10, 14)) {
            INFO("seed " << seed << ", input '" << input << "'\n" << grammar.text);
            const Tokens tokens = tokens_of(*language, " " + input);
            if (language->accepts(tokens)) ++sentences[ways.compare(tokens) ? 1 : 0];
        }
    }
    CHECK(sentences[0] > scaled(3000));
    CHECK(sentences[1] > scaled(3000));
}

TEST_CASE("they give one tree with marks, spelled tokens and precedence") {
    const std::vector<std::pair<std::string, Strings>> cases{
        {"TREE s ::= { t^ ';'^ } . t ::= u '='^^ u^^^ | u^ [ 'x' ] . u ::= v^^ . v ::= ID .",
         {"", "a = b; c; d x;"}},
        {"SCANNERLESS s ::= /a*/ t /(bc)+/ . t ::= /x?/ 'yz' | t /w*/ '!' .",
         {"yzbc", "aaxyz!w!bcbc"}},
        {"LEFT('+') RIGHT('-') RIGHT('^') e ::= e '+' e | '-' e | e '^' e | '(' e ')' | 'n' .",
         {"n", "-n ^ -n + (n + n) ^ n + n"}},
        {"s ::= e !'y' t | e 'x' . e ::= !'x' f | g . f ::= # . g ::= [ 'g' ] . t ::= 'z' | 'y' .",
         {"x", "z", "gz"}},
        {"s ::= ( t )2@3',' ( [ 'b' ] )2@2# . t ::= 'a' | '(' s ')' .", {"a,a", "a,(a,a,a b b) b"}},
    };
    for (const auto& [grammar, inputs] : cases) {
        const auto language = load(grammar);
        ThreeWays ways(*language);
        for (const std::string& input : inputs) {
            INFO(grammar << "\n" << input);
            REQUIRE(language->accepts(tokens_of(*language, input)));
            ways.compare(tokens_of(*language, input));
        }
    }
}

TEST_CASE("a ladder of unit rules is one cell") {
    const auto language = load("s ::= a '+' a . a ::= b . b ::= c . c ::= ID | '(' s ')' .");
    Parse parse(*language, source_of("x + y"), Mode::prototype, Keep::kinds_and_spans);
    CHECK(sexp_of(*parse.preferred_tree()) == R"((s (a (b (c "x"))) "+" (a (b (c "y")))))");
    CHECK(parse.preferred_tree()->cells.size() == 4);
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

TEST_CASE("production mode builds a tree in linear steps on random grammars") {
    constexpr std::size_t some = 300;
    std::size_t pumped = 0;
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
            require_linear(*language, pump(some) + end, pump(4 * some) + end);
            ++pumped;
            const std::string longer = pump(some) + end;
            quadratic_otherwise +=
                steps_for_tree(*language, longer, Mode::prototype) > 100 * longer.size() ? 1U : 0U;
        }
    }
    CHECK(pumped > scaled(600));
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

TEST_CASE("an input's verdict does not depend on the tables that others left") {
    Limits limits;
    limits.table_megabytes.most = 1;
    const auto language =
        load("S ::= ('a')0@2000000# | ('b')0@2000000# | ('c')0@2000000# .", limits);
    const auto is_accepted = [&](char letter, std::size_t length) {
        return Parse(*language, source_of(std::string(length, letter)), Mode::prototype,
                     Keep::kinds)
            .accepted();
    };
    // Each fits alone, and no two fit together.
    constexpr std::size_t fits = 5000;
    for (const char letter : {'a', 'b', 'c', 'a'}) CHECK(is_accepted(letter, fits));
    // Nor does a start that is already in the tables let a longer input pass.
    CHECK_THROWS_AS(is_accepted('a', 2 * fits), LimitError);
}

}  // namespace grd::test
