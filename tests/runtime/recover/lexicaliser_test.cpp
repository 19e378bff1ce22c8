// Soft tokens. The reference lists every way to cut a text into tokens, and parses each list with
// the reference parser.
#include <fmt/format.h>

#include <grd/grammar.hpp>

#include "api/parse_meter.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/reference.hpp"

namespace grd::test {
namespace {

// A random grammar whose letters are spelled so that they overlap.
class SoftGrammar {
public:
    explicit SoftGrammar(RandomGrammar& grammar)
        : text(grammar.text + "\nall ::= 'a' 'b' 'c' .\n") {
        const Strings words{"x", "y", "xx", "xy", "yx", "xyx", "xxx"};
        for (const char letter : letters) {
            std::string word;
            do {
                word = words[grammar.random.below(letter == 'a' ? 2 : words.size())];
            } while (std::ranges::count(spellings_, word) > 0);
            spellings_.push_back(word);
            is_soft_.push_back(letter == 'c' || grammar.random.below(3) == 0);
            const std::string quoted = fmt::format("'{}'", letter);
            for (std::size_t at = 0; (at = text.find(quoted, at)) != std::string::npos;)
                text.replace(at + 1, 1, word);
            if (is_soft_.back()) text += fmt::format("SOFT('{}')\n", word);
        }
    }

    [[nodiscard]] std::string spelled(const std::string& sentence, RandomSource& random) const {
        std::string input;
        for (const char letter : sentence)
            input += spellings_[letters.find(letter)] + (random.below(6) == 0 ? " " : "");
        return input;
    }

    // As letters, the one with the longer token at the first difference first.
    [[nodiscard]] Strings lexicalisations(std::string_view rest) const {
        while (rest.starts_with(' ')) rest.remove_prefix(1);
        if (rest.empty()) return {""};
        Strings all;
        bool has_ordinary = false;
        for (std::size_t length = std::min<std::size_t>(rest.size(), 3);
             length > 0 && !has_ordinary; --length) {
            const auto index = static_cast<std::size_t>(
                std::ranges::find(spellings_, rest.substr(0, length)) - spellings_.begin());
            if (index == spellings_.size()) continue;
            has_ordinary = !is_soft_[index];
            for (const std::string& tail : lexicalisations(rest.substr(length)))
                all.push_back(letters[index] + tail);
        }
        return all;
    }

    [[nodiscard]] std::string letters_in(const Parse& parse) const {
        std::string found;
        for (const Span span : parse.tokens().spans)
            found += letters[static_cast<std::size_t>(
                std::ranges::find(spellings_, parse.source()->text(span)) - spellings_.begin())];
        return found;
    }

    std::string text;

private:
    Strings spellings_;
    std::vector<bool> is_soft_;
};

// Returns how many lexicalisations are sentences.
std::size_t compare_with_each_list(const RandomGrammar& grammar, const SoftGrammar& soft,
                                   const Language& language, const std::string& input) {
    Strings accepted;
    boost::multiprecision::cpp_int total;
    bool is_infinite = false;
    for (const std::string& list : soft.lexicalisations(input)) {
        ReferenceParser reference(grammar.plain, list);
        if (!reference.accepts()) continue;
        accepted.push_back(list);
        const std::string count = reference.count();
        is_infinite |= count == "infinite";
        if (!is_infinite) total += boost::multiprecision::cpp_int(count);
    }
    Parse parse(language, source_of(input), Mode::prototype, Keep::kinds_and_spans);
    REQUIRE(parse.accepted() == !accepted.empty());
    if (accepted.empty()) return 0;
    REQUIRE(soft.letters_in(parse) == accepted[0]);
    // A cycle that a guard bars still counts as infinite.
    if (parse.count() == "infinite" && grammar.text.find('!') != std::string::npos)
        return accepted.size();
    REQUIRE(parse.count() == (is_infinite ? "infinite" : total.str()));
    REQUIRE(parse.is_ambiguous() == (is_infinite || total > 1));
    REQUIRE(parse.lexical_warnings().empty() == (accepted.size() == 1));
    if (!is_infinite && total < 30) {
        std::size_t listed = 0;
        REQUIRE_FALSE(parse.list_trees(30, [&](const SyntaxTree& /*tree*/) { ++listed; }));
        REQUIRE(listed == total);
    }
    return accepted.size();
}

std::string repeated_text(const std::string& text, std::size_t count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

}  // namespace

TEST_CASE("soft tokens give the derivations of every lexicalisation, on random grammars") {
    std::array<std::size_t, 3> inputs{};  // with none, one and several
    for (unsigned seed = 0; seed < scaled(3600); ++seed) {
        RandomGrammar grammar(seed, {seed % 4 != 0, seed % 3 == 0, seed % 5 == 1, seed % 5 == 2});
        const SoftGrammar soft(grammar);
        const auto language = load_if_allowed(soft.text);
        if (!language) continue;
        for (const std::string& sentence : grammar.inputs(6, 4)) {
            const std::string input = soft.spelled(sentence, grammar.random);
            INFO("seed " << seed << ", input '" << input << "'\n" << soft.text);
            ++inputs[std::min<std::size_t>(
                2, compare_with_each_list(grammar, soft, *language, input))];
        }
    }
    for (const std::size_t count : inputs) CHECK(count > scaled(60));
}

TEST_CASE("readings rejoin, so many ambiguous places cost a sum") {
    CHECK(count_of("SOFT('ab') s ::= { 'ab' | 'a' 'b' } .", repeated_text("ab", 100)) ==
          "1267650600228229401496703205376");
    const auto language = load(
        "SOFT('>>') s ::= { t ID | e ';' } . t ::= ID [ '<' t '>' ] . e ::= ID { ( '<' | '>>' ) ID "
        "} .");
    const auto steps = [&](std::size_t lines) {
        const std::string text = repeated_text("A<B<C>> x  a<b<c>> d;", lines);
        ParseMeter meter(language->graph(), language->limits(), text.size());
        REQUIRE(Parse(*language, source_of(text), Mode::prototype, Keep::kinds, &meter).accepted());
        return meter.spent();
    };
    CHECK(steps(4000) < 5 * steps(1000));
}

TEST_CASE("readings that never rejoin meet a limit") {
    const std::string grammar = "SOFT('ab') s ::= 'ab' s 'x' | 'a' 'b' s 'y' | .";
    CHECK(accepts(grammar, repeated_text("ab", 8) + repeated_text("xy", 4)));
    CHECK_THROWS_AS(accepts(grammar, repeated_text("ab", 20) + repeated_text("x", 20)), LimitError);
}

TEST_CASE("soft tokens go with modes, indentation, gaps and keywords") {
    CHECK(tree_of("SOFT(RE) INDENTATION s ::= { ID ( RE | '/' ID ) NEWLINE [ INDENT s DEDENT ] } . "
                  "RE = /\\/[^\\/\\n]*\\// .",
                  "a /(\"/\n  b / c\n") ==
          R"tree((s "a" "/(\"/" "\n" "" (s "b" "/" "c" "\n") ""))tree");
    CHECK(count_of("SOFT('--') s ::= ID ( ~ '--' | '-' '-' ) .", "a --") == "1");
    CHECK(count_of("SOFT('--') s ::= ID ( ~ '--' | '-' '-' ) .", "a--") == "2");
    CHECK(tree_of("SOFT('a' '=>') s ::= 'a' ID '=>' ID '=' '>' .", "a a => ab =>") ==
          R"((s "a" "a" "=>" "ab" "=" ">"))");
    CHECK(load("SOFT('let') s ::= 'let' ID .")->analysis().selects_production());
    CHECK_FALSE(load("SOFT('>>') s ::= '>>' '>' .")->analysis().selects_production());
}

TEST_CASE("a lexer predicate of ANTLR is taken both ways, true first") {
    const auto language = load_as(
        "antlr", R"(grammar G; s: (NEGATIVE | NUMBER '-' NUMBER | LET ID | ID '=' | '`' s END)* ;
        LET: 'let' {strict()}? ; ID: [a-z]+ ; NEGATIVE: {first()}? '-' [0-9]+ ; NUMBER: [0-9]+ ('.' {dot()}?)? ; END: '.' ;
        LATE: {never()}? 'late' ; HEAD: {start()}? '=!' ~'\n'* -> skip ; W: [ \n] -> skip ;)");
    const auto tokens = [&](const std::string& text) {
        Parse parse(*language, source_of(text), Mode::prototype, Keep::kinds_and_spans);
        std::string names = parse.count() + ":";
        for (Position at = 0; at < parse.token_count(); ++at)
            names += " " + language->graph().token_names[parse.tokens().kinds[at]];
        return names;
    };
    CHECK(tokens("=! x\n-1 2-3") == "1: NEGATIVE NUMBER '-' NUMBER");
    CHECK(tokens("let x let =") == "1: LET ID ID '='");
    CHECK(tokens("`1.-2.") == "1: '`' NUMBER '-' NUMBER END");
    CHECK(tokens("late =") == "1: ID '='");
}

TEST_CASE("recovery follows the readings of soft tokens") {
    const Grammar grammar =
        present(Grammar::from_text(
                    "SOFT('>>' RE) s ::= { t ID ';' | e '!' } . t ::= ID [ '<' t '>' ] . e ::= v { "
                    "( '<' | '>>' | '/' ) v } . v ::= ID | RE . RE = /\\/[^\\/\\n]+\\// .")
                    .grammar);
    const ParseResult result = grammar.parse(
        "A<B x;\nA<B<C>> x;\na<b<c>> /\"/ !\na / / b !\nA<B<C>> x;", {.recover = true});
    std::vector<std::size_t> lines;
    lines.reserve(result.errors.size());
    for (const SyntaxError& error : result.errors) lines.push_back(error.diagnostic.location.line);
    CHECK(lines == std::vector<std::size_t>{1, 4});
    CHECK(present(result.tree).root().end_place().line == 5);
}

TEST_CASE("SOFT is refused for what is no scanned token") {
    CHECK(faults_of("SOFT('b') s ::= 'a' .") == Strings{"1:6 undefined-name"});
    CHECK(faults_of("SOFT('a') SCANNERLESS s ::= 'a' .") == Strings{"1:6 needs-scanner"});
    CHECK(faults_of("SOFT(INDENT) INDENTATION s ::= INDENT 'a' .") == Strings{"1:6 bad-arguments"});
    CHECK(accepts("s ::= SOFT . SOFT ::= 'a' .", "a"));
}

}  // namespace grd::test
