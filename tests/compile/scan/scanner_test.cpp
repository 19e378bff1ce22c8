#include <regex>

#include "compile/scan/dfa.hpp"
#include "notation/regex/regex_reader.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"

namespace grd::test {
namespace {

// Each token as "name=text", and "error" where the scan stops.
Strings scanned(const Language& language, const std::string& text) {
    const auto source = source_of(text);
    const Tokens tokens = language.scanner().scan(*source, Keep::kinds_and_spans);
    Strings found;
    for (Position at = 0; at < tokens.count(); ++at) {
        found.push_back(language.graph().token_names[tokens.kinds[at]] + "=" +
                        std::string(source->text(tokens.spans[at])));
    }
    if (tokens.error) found.emplace_back("error");
    return found;
}

Strings scanned(const std::string& grammar, const std::string& text) {
    return scanned(*load(grammar), text);
}

bool matches(const std::string& regex, const std::string& text) {
    return accepts("WHITESPACE(/~/) s ::= " + regex, text);
}

// No repeat holds another, which would take the backtracking reference exponential time.
std::string random_regex(RandomSource& random, bool may_nest) {
    const Strings atoms{"a", "b", "c", "[ab]", "[^a]", "."};
    const Strings repeats{"", "", "", "*", "+", "?", "{2}", "{1,3}"};
    std::string regex;
    for (std::size_t parts = 1 + random.below(3); parts > 0; --parts) {
        if (may_nest && random.below(4) == 0) {
            regex += "(a" + random_regex(random, false);
            regex += "|b" + random_regex(random, false) + ")";
        } else {
            regex += atoms[random.below(atoms.size())];
        }
        if (may_nest) regex += repeats[random.below(repeats.size())];
    }
    return regex;
}

Strings reference_scan(const std::vector<std::regex>& regexes, const std::string& text) {
    Strings found;
    for (std::size_t begin = 0; begin < text.size();) {
        std::string token;
        std::string name;
        for (std::size_t i = 0; i < regexes.size(); ++i) {
            for (std::size_t length = text.size() - begin; length > token.size(); --length) {
                if (!std::regex_match(text.substr(begin, length), regexes[i])) continue;
                token = text.substr(begin, length);
                name = "T" + std::to_string(i) + "=";
            }
        }
        found.push_back(token.empty() ? "error" : name + token);
        begin += token.empty() ? text.size() : token.size();
    }
    return found;
}

}  // namespace

TEST_CASE("the scanner agrees with trying every regex at every length") {
    for (unsigned seed = 0; seed < 300; ++seed) {
        RandomSource random(seed);
        std::string grammar = "s ::= T0 .";
        std::vector<std::regex> regexes;
        for (int i = 0; i < 4; ++i) {
            const std::string regex = i == 3 ? "[ab]" : random_regex(random, true);
            grammar += " T" + std::to_string(i) + " = /" + regex + "/ .";
            regexes.emplace_back(regex);
        }
        const auto language = load(grammar);
        for (const std::size_t length : {3U, 8U, 40U}) {
            std::string text;
            const std::size_t variety = 1 + random.below(letters.size());
            while (text.size() < length) text += letters[random.below(variety)];
            INFO(grammar << " on " << text);
            REQUIRE(scanned(*language, text) == reference_scan(regexes, text));
        }
    }
}

TEST_CASE(
    "at equal length a literal beats a regex, an earlier regex a later one, and both a built-in") {
    CHECK(scanned("s ::= ID B A 'if' . A = /i./ . B = /[a-z]x/ .", "if ix ax iff") ==
          Strings{"'if'=if", "A=ix", "B=ax", "ID=iff"});
}

// Without its memo the scanner would read 10^12 bytes, and the test would not end.
TEST_CASE("backing up in the scanner stays linear") {
    CHECK(accepts("s ::= { 'a' | /a*b/ } .", std::string(1'500'000, 'a')));
}

TEST_CASE("a pattern that contains itself wins a tie by its place, like any other") {
    const std::string rules = " FRAGMENT(n /<{n}?>/) s ::= a | b . a ::= NESTED . b ::= PLAIN .";
    CHECK(tree_of("NESTED = /{n}/ . PLAIN = /[<>]+/ ." + rules, "<<>>") == R"((s (a "<<>>")))");
    CHECK(tree_of("PLAIN = /[<>]+/ . NESTED = /{n}/ ." + rules, "<<>>") == R"((s (b "<<>>")))");
}

TEST_CASE("a built-in exists only if it is used") {
    CHECK(scanned("s ::= 'a' 'b' .", "abb").size() == 3);
    CHECK(scanned("s ::= INTEGER REAL ID '..' .", "1else 0x 1e5 1..2 10UL") ==
          Strings{"INTEGER=1", "ID=else", "INTEGER=0", "ID=x", "REAL=1e5", "INTEGER=1", "'..'=..",
                  "INTEGER=2", "INTEGER=10UL"});
}

TEST_CASE("white space never hides a token that begins with it") {
    CHECK(scanned("s ::= ID EOLN .", "a  \r\n b\n") ==
          Strings{"ID=a", "EOLN=\r\n", "ID=b", "EOLN=\n"});
    CHECK(scanned("s ::= 'a' '  >' .", "a   >") == Strings{"'a'=a", "'  >'=  >"});
    CHECK(scanned("WHITESPACE(/_+/) s ::= 'a' .", "a__a a") == Strings{"'a'=a", "'a'=a", "error"});
}

TEST_CASE("a file with CR alone reads like one with LF") {
    CHECK(scanned("s ::= ID EOLN . SKIP(/#[^\\n]*/)", "a #x\rb") ==
          Strings{"ID=a", "EOLN=\r", "ID=b"});
    CHECK(scanned("s ::= '\\r' '\\n' .", "\r") == Strings{"'\\r'=\r"});
}

TEST_CASE("CRLF matches wherever LF does, unless the grammar sees to CR itself") {
    const std::string lines = R"(WHITESPACE(/ |\\\n/) s ::= T '\n' . T = /[^\n\\ ]+/ .)";
    CHECK(scanned(lines, "a\r\nb \\\r\nc\n") ==
          Strings{"T=a", "'\\n'=\r\n", "T=b", "T=c", "'\\n'=\n"});
    CHECK(scanned(lines + R"( U = /\x0D\x0D/ .)", "a\r\n") == Strings{"T=a\r", "'\\n'=\n"});
    CHECK(scanned(R"(FRAGMENT(n /<(\n|{n})*>/) s ::= N . N = /{n}/ .)", "<<\r\n>>") ==
          Strings{"N=<<\r\n>>"});
}

TEST_CASE("strings, characters and comments") {
    CHECK(scanned(R"(s ::= STRING('\'') STRING_ESC('"' '\\') CHAR_ESC('`' '\\') .)",
                  R"('a''b' "\"é" `\x41 `é ")") == Strings{"STRING='a''b'", R"(STRING_ESC="\"é")",
                                                           R"(CHAR_ESC=`\x41)", "CHAR_ESC=`é",
                                                           "error"});
    CHECK(
        scanned(
            "s ::= ID . c ::= COMMENT_NEST('(*' '*)') COMMENT('<!--' '-->') COMMENT_LINE('rem') .",
            "(* (*) *) *) <!-- -- --> remark rem x") == Strings{"ID=remark"});
}

TEST_CASE("CASE_INSENSITIVE folds literals, whatever case they are written in") {
    CHECK(accepts("s ::= 'Begin' 'BEGIN' 'é' . CASE_INSENSITIVE", "bEGIN begin É"));
    CHECK_FALSE(accepts("CASE_INSENSITIVE s ::= /a/ .", "A"));
}

TEST_CASE("regexes") {
    CHECK(matches(R"(/\p{Greek}+\P{L}\pN/)", "αβ-٣"));
    CHECK(matches(R"(/\d\w\s\D\W\S/)", "1_ a-x"));
    CHECK(matches(R"(/[]a-][\]\-][^\d][/]\/\x41\u00e9\u{1D11E}/)", "]-x//Aé𝄞"));
    CHECK(matches("/(?:é|k)[^a]/i", "Éb"));
    CHECK_FALSE(matches("/[^a]/i", "A"));
    CHECK(matches("/a{,2}b{2,}{x}/", "abbb{x}"));
    CHECK_FALSE(matches("/a.b/", "a\nb"));
    CHECK(matches("/a.b/s", "a\nb"));
    CHECK(matches("/a[^b]/", std::string("a\0", 2)));
    for (const char* bad :
         {"/(a/", "/a)/", "/[a/", "/+/", "/a**/", "/\\1/", "/(?=a)/", "/^a/", "/a{3,2}/",
          "/\\p{Nope}/", "/\\x4/", "/\\b/", "/[[:alpha:]]/", "/[a-\\d]/"}) {
        INFO(bad);
        CHECK(std::holds_alternative<RegexError>(read_regex(bad)));
    }
}

TEST_CASE("a lazy repeat stops at its first match") {
    CHECK(scanned("s ::= T ID . T = /<.*?>!?|<<<.*/ .", "<a>! b <c>") ==
          Strings{"T=<a>!", "ID=b", "T=<c>"});
    CHECK(scanned("s ::= T . T = /a+?/ .", "aa").size() == 2);
}

TEST_CASE("the DFA is minimal, and limited") {
    const Pattern pattern = std::get<Pattern>(read_regex("/(a|b)*abb|(a|b)*a(bb|bb)/"));
    const std::array patterns{&pattern};
    CHECK(build_dfa(patterns, Alphabet(patterns), Limits{}.scanner_states).size() == 4 + 1);
    Limits limits;
    limits.scanner_states.most = 5000;
    CHECK_THROWS_AS(load("s ::= /[ab]*a[ab]{40}/ .", limits), LimitError);
    CHECK_THROWS_AS(load("s ::= /a{2000000000}/ .", limits), LimitError);
    CHECK_THROWS_AS(load("s ::= /(a?){2000}b/ .", limits), LimitError);
}

TEST_CASE("without a scanner, a regex matches any length it can, once each") {
    CHECK(count_of("SCANNERLESS s ::= /a+/ /(a|a)+/ .", "aaaa") == "3");
    CHECK(tree_of("SCANNERLESS s ::= ID 'if' / */ /[0-9]/ .", "xif7") == R"((s "x" "if" "" "7"))");
    CHECK_FALSE(accepts("SCANNERLESS s ::= 'a' 'b' .", "a b"));

    const auto language = load("SCANNERLESS s ::= 'let' /[0-9]+/ .");
    CHECK(sexp_of(*Parse(*language, source_of("let12"), Mode::production, Keep::kinds)
                       .preferred_tree()) == R"((s "let" "12"))");
    const SyntaxError error = Parse(*language, source_of("le1"), Mode::prototype, Keep::kinds)
                                  .error()
                                  .value_or(SyntaxError{});
    CHECK(error.diagnostic.location.column == 3);
    CHECK(error.expected == Strings{"'t'"});
}

}  // namespace grd::test
