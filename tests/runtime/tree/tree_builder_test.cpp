// The tree that is read from the log, or from the suffix memo, against the one that the whole
// forest gives. tests/forest compares both with the reference parser, on short inputs.
#include <fmt/format.h>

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

// Builds the tree of a sentence from each kind of record.
class ThreeWays {
public:
    explicit ThreeWays(const Language& language)
        : linearity_(language.linearity()),
          tables_(language.network(), Returns::filtered, language.limits().table_megabytes),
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
        if (linearity_.is_folded) {
            LinearParse folded(tables_, tokens.kinds, linearity_);
            REQUIRE(folded.accepted());
            REQUIRE(build({.memo = &folded.memo()}, folded.memo().root()) == wanted);
        }
        return wanted.second;
    }

private:
    Linearity linearity_;
    Tables tables_;
    TreeBuilder builder_;
};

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
