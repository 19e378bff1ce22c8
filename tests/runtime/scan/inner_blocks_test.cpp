#include <fmt/format.h>

#include <array>
#include <map>
#include <string>

#include "api/errors/recovery.hpp"
#include "runtime/recover/rescanner.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/random_grammar.hpp"

namespace grd::test {
namespace {

const std::string any_layout_tokens =
    " SKIP(/#.*/) s ::= { ID | '(' | ')' | '[' | ']' | '<' | '>' | ':' | NEWLINE | INDENT | DEDENT "
    "} .";

// Layout tokens as ; { and }, and an error as !.
std::string outline_of(const Language& language, const std::string& text) {
    const Tokens tokens = language.scanner().scan(*source_of(text), Keep::kinds_and_spans);
    const std::map<std::string, std::string> marks{
        {"NEWLINE", ";"}, {"INDENT", "{"}, {"DEDENT", "}"}};
    std::string shown;
    for (Position at = 0; at < tokens.count(); ++at) {
        const auto mark = marks.find(language.graph().token_names[tokens.kinds[at]]);
        shown += mark == marks.end() ? text.substr(tokens.spans[at].begin, 1) : mark->second;
    }
    return tokens.error ? shown + "!" : shown;
}

TEST_CASE("INDENTATION says which brackets join lines") {
    const auto outline = [](const std::string& directive) {
        return outline_of(*load(directive + any_layout_tokens), "(\n)[\n]<\n>");
    };
    CHECK(outline("INDENTATION()") == "()[]<;>;");
    CHECK(outline("INDENTATION('<' '>', '(' ')')") == "()[;]<>;");
    CHECK(outline("INDENTATION(#)") == "(;)[;]<;>;");
    CHECK(faults_of("INDENTATION('(') s ::= '(' .") == Strings{"1:1 bad-arguments"});
    CHECK(faults_of("INDENTATION('|' '|') s ::= '|' .") == Strings{"1:17 bad-arguments"});
    CHECK(faults_of("INDENTATION(BLOCK(ARROW)) s ::= '|' .") == Strings{"1:19 undefined-name"});
    CHECK(faults_of("INDENTATION(BLOCK('=>')) s ::= '|' .") == Strings{"1:19 no-effect"});
}

TEST_CASE("a block opens inside brackets") {
    const auto language = load("INDENTATION(BLOCK(':'))" + any_layout_tokens);
    CHECK(outline_of(*language, "f(x:\n  a\n  b)\nc") == "f(x:;{a;b;});c;");
    CHECK(outline_of(*language, "f(x: # c\n\n    a\n      b\n  y\n)") == "f(x:;{a;{b;}}y);");
    CHECK(outline_of(*language, "f(\n    x:\n    a)") == "f(x:a);");
    CHECK(outline_of(*language, "f(x:\n   )") == "f(x:);");
    CHECK(outline_of(*language, "f(x:\n  a") == "f(x:;{a;}");
    CHECK(outline_of(*language, "f(x:\n  a\n      b\n    c)") == "f(x:;{a;{b;!");
}

// Writes a random program as text, and as the outline that it was meant to have.
struct NestedProgram {
    explicit NestedProgram(unsigned seed) : random(seed) { statements(0, 4); }

    void write(char token) {
        text += fmt::format("{} ", token);
        outline += token;
    }
    void start_line(std::size_t indentation) {
        text += Strings{"\n", "\n\n", "# c\n \n"}[random.below(3)] + std::string(indentation, ' ');
        line = indentation;
    }
    void statements(std::size_t indentation, std::size_t depth) {
        for (std::size_t count = 1 + random.below(2); count > 0; --count) {
            start_line(indentation);
            write('a');
            if (depth > 0 && random.below(2) == 0) brackets(depth - 1);
            if (depth > 0 && random.below(4) == 0) {
                block(indentation, depth - 1);
            } else {
                outline += ';';
            }
        }
    }
    std::size_t block(std::size_t outer, std::size_t depth) {
        const std::size_t indentation = outer + 1 + random.below(3);
        write(':');
        outline += ";{";
        statements(indentation, depth);
        outline += '}';
        return indentation;
    }
    void brackets(std::size_t depth) {
        write('(');
        for (std::size_t count = random.below(3); count > 0; --count) {
            if (random.below(3) == 0) start_line(random.below(8));
            write('x');
            if (depth > 0 && random.below(3) == 0) brackets(depth - 1);
            if (random.below(2) == 0) continue;
            const std::size_t indentation = block(line, depth);
            if (count > 1) {
                start_line(random.below(indentation));
                write('y');
            } else if (random.below(2) == 0) {
                start_line(random.below(12));
            }
        }
        write(')');
    }

    RandomSource random;
    std::string text;
    std::string outline;
    std::size_t line = 0;  // the indentation of the last
};

TEST_CASE("random programs with blocks inside brackets scan as they were meant, and recover") {
    const auto language = load(R"(INDENTATION(BLOCK(':')) SKIP(/#.*/)
        s ::= < ID [ list ] ( NEWLINE | block ) > .
        block ::= ':' NEWLINE INDENT s DEDENT .
        list ::= '(' { ID [ list ] [ block ] } ')' .)");
    std::size_t inner = 0;
    for (unsigned seed = 0; seed < scaled(600); ++seed) {
        NestedProgram program(seed);
        INFO(program.text);
        REQUIRE(outline_of(*language, program.text) == program.outline);
        inner += program.outline.find("})") != std::string::npos ? 1U : 0U;
        if (seed % 4 != 0) continue;
        program.text[program.random.below(program.text.size())] =
            "(): \n?"[program.random.below(6)];
        INFO(program.text);
        const Parse parse(*language, source_of(program.text), Mode::prototype, Keep::kinds);
        if (!parse.accepted()) REQUIRE(recover(parse, true).tree);
    }
    CHECK(inner > scaled(100));
}

TEST_CASE("the rescanner gives the tokeniser's inner blocks and gaps") {
    const Strings pieces{"a",      "b ",       "\n", "\n ", "\n  ", "\n    ", "(",
                         "(:\n  ", ":\n     ", ")",  ":",   "#c",   "\n\t",   "?"};
    const std::array languages{
        load("INDENTATION(BLOCK(':' '('))" + any_layout_tokens + " t ::= ~ LINE_BREAK ."),
        load("SKIP(/#.*/) s ::= { ID | '(' | ')' | ':' } !~ !LINE_BREAK .")};
    for (unsigned seed = 0; seed < scaled(12'000); ++seed) {
        RandomSource random(seed);
        std::string text;
        for (std::size_t count = random.below(16); count > 0; --count)
            text += pieces[random.below(pieces.size() - (seed % 2 == 0 ? 0 : 2))];
        INFO(text);
        const Language& language = *languages[seed % 5 == 0 ? 1 : 0];
        const Lexicon& lexicon = *language.scanner().lexicon();
        const auto source = source_of(text);
        const Tokens tokens = language.scanner().scan(*source, Keep::kinds_and_spans);
        Rescanner scanner(lexicon, source->text(), nullptr);
        ScannedToken token;
        for (Position at = 0; at <= tokens.count(); ++at) {
            token = scanner.next(token.after);
            // It closes the blocks that it can before it finds that a line fits none.
            while (at == tokens.count() && tokens.error && scanner.has_layout() &&
                   scanner.plain(token.kind) == lexicon.layout.dedent)
                token = scanner.next(token.after);
            REQUIRE(token.kind == tokens.kinds[at]);
            REQUIRE((token.error ? token.error->span : token.span) == tokens.span_at(at));
        }
    }
}

}  // namespace
}  // namespace grd::test
