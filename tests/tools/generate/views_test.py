"""What programs can ask of a generated parser's trees: views_test.py GRDP [TEST...]"""

import json
import re
import unittest
from typing import Any

from toolchain import FLAGS, GRDP, ROOT, GeneratedTest, run

PAGE = (ROOT / "docs/generated-trees.md").read_text()

# For each file: the error as format_error has it, the text that the tokens and pieces make, and the places.
TEXTS = r"""
#include <fstream>
#include <iostream>
template <class Tree> void tell(const Tree& tree, std::string_view input) {
    std::string before, after;
    std::optional<decltype(tree.view())> last;
    tree.view().walk([&](auto node) {
        if (node.text().empty() && !(node.skipped_before().empty() && node.skipped_after().empty())) std::cout << "empty ";
        if (!node.is_token() || node.text().empty()) return;
        for (const auto& piece : node.skipped_before()) before += piece.text;
        if (!last) after = before;
        before += node.text();
        after += node.text();
        for (const auto& piece : node.skipped_after()) after += piece.text;
        std::cout << node.begin_place().line << ':' << node.begin_place().column << '-' << node.end_place().line << ':' << node.end_place().column << ' ';
        last = node;
    });
    for (const auto& piece : last ? last->skipped_after() : tree.skipped()) before += piece.text;
    std::cout << (before == input && (!last || after == input) ? "whole" : "broken");
    for (const auto& piece : tree.skipped()) if (piece.is_comment) std::cout << ' ' << piece.begin_offset << '-' << piece.begin_offset + piece.text.size();
}
template <class Parser> auto recover(Parser& parser, std::string_view input, int) -> decltype(parser.recover(input), void()) {
    const auto recovery = parser.recover(input);
    tell(decltype(parser.parse(input).value)(*recovery.tree), input);
}
template <class Parser> void recover(Parser&, std::string_view, long) {}
template <class Parser> void answer(const char* path) {
    std::ifstream file(path, std::ios::binary);
    const std::string input(std::istreambuf_iterator<char>(file), {});
    Parser parser;
    const auto result = parser.parse(input);
    if (result) return tell(result.value, input);
    std::cout << format_error(*result.error, input, path);
    recover(parser, input, 0);
}
static_assert(sizeof(coded_parser::Node) == 20);
void show(const tables_parser::Tree& tree) {
    tree.view().walk([](auto node) { std::cout << (node.is_token() ? node.text() : "(") << name_of(node.label()); },
                     [](auto node) { std::cout << (node.is_token() ? "" : ")"); });
    std::cout << ' ';
}
void show_readings(const char* input) {
    const auto tree = tables_parser::Parser().parse(input).value;
    tree.view().walk([](auto node) { for (const auto& other : node.other_readings()) show(other); });
    show(tree.rebuilt([](const auto& readings) {
        std::cout << readings[1].view().begin_place().column << readings[1].view().is_ambiguous() << ' ';
        return readings.size() - 1;
    }));
    try { tree.rebuilt([](const auto&) { return 7; }); } catch (const std::out_of_range&) { std::cout << "refused"; }
}
int main(int, char** argv) {
    (argv[1][0] == 'c' ? answer<coded_parser::Parser> : argv[1][0] == 't' ? answer<tables_parser::Parser> : show_readings)(argv[2]);
}
"""


def places_of_tokens(text: str, node: dict[str, Any]) -> str:
    def place(offset: int) -> str:
        lines = re.split(r"\r\n|\r|\n", text.removeprefix("\ufeff").encode()[:offset].decode())
        return f"{len(lines)}:{len(lines[-1]) + 1}"

    if "token" in node:
        return f"{place(node['span'][0])}-{place(node['span'][1])} " if node["text"] else ""
    return "".join(places_of_tokens(text, child) for child in node["children"])


class Trees(GeneratedTest):
    def build(self, code: str, options: tuple[str, ...] = (), **grammars: str) -> str:
        """One program for all the grammars. The options are for the last."""
        for name, text in grammars.items():
            self.generate(self.write(f"{name}.bnf", text), name, *options * (name == list(grammars)[-1]))
        includes = "".join(f'#include "{name}.cpp"\n' for name in grammars)
        return str(self.compile(self.write("main.cpp", includes + code), "-Wshadow", "-D_GLIBCXX_ASSERTIONS"))

    def test_skipped_text_places_errors_and_readings(self) -> None:
        rules = r"s ::= { WORD nothing | '(' s ')' } . nothing ::= # . WORD = /[a-zé語]+/ . SKIP(/#[^\n]*\n?/ /\/\*[^*]*\*\//) "
        more = "FRAGMENT(n /<{n}*>/) SKIP(/{n}/) item ::= '1' ';' -> X | ( '1' | '2' ) ';' -> Y ."
        program = self.build(TEXTS, ("--recover",), coded=rules, tables=rules.replace("')' }", "')' | item }") + more)
        self.assertIn("backing up", (self.folder / "tables.cpp").read_text()[:300])
        self.assertEqual(self.succeed(program, "readings", "1 ; 2 ; 1 ;"), "(Y1;) (Y1;) 10 90 ((Y1;)(Y2;)(Y1;)) refused")
        whole = "# first\n\n  é語 /* a\nb */(b)/**//**/ # last \n" + "x é " * 100 + "\n\tz #"
        good = [whole, "\ufeff" + whole, whole.replace("\n", "\r\n"), whole.replace("\n", "\r"), "", "\ufeff", " # alone", "a"]
        bad = ["\ufeff\té語 ) /* c */ b", "a # c\r\n$ b /**/ \x1b\r\n", "/**/ ( a # open\n", "a " * 60 + ")" + " b" * 60]
        for name in "coded", "tables":
            for text in good + bad:
                with self.subTest(scanner=name, text=text[:40]):
                    path = self.write("input.txt", text)
                    parse = (GRDP, "parse", self.folder / f"{name}.bnf", path)
                    printed = self.succeed(program, name, path)
                    if text in bad:
                        ours, theirs = printed.split("\n"), run(*parse).stderr.split("\n")
                        self.assertEqual([ours[0].split(" error:")[0], *ours[1:3]], [theirs[0].split(" error:")[0], *theirs[1:3]])
                        self.assertRegex(ours[3], r"whole \d+-\d+" if name == "tables" and text != bad[-1] else "^$|whole$")
                        continue
                    answer = json.loads(self.succeed(*parse, "--format", "json", "--comments"))
                    mark = 3 * text.startswith("\ufeff")  # the command's offsets count from after it
                    comments = "".join(f" {mark + comment['span'][0]}-{mark + comment['span'][1]}" for comment in answer["comments"])
                    self.assertEqual(printed, places_of_tokens(text, answer["trees"][0]) + "whole" + comments)

    def test_the_manuals_visitor_runs_and_needs_every_label(self) -> None:
        grammar, code = (re.findall(rf"```{language}.*?\n(.*?)```", PAGE, re.S)[0] for language in ("bnf", "cpp"))
        program = self.build(code, sums=grammar)
        self.assertEqual(self.succeed(program, "max(1, 2 + 3, -4) + 10"), "15\n")
        self.assertIn("expected an expression\n", run(program, "1 +").stderr)
        lacking = self.write("lacking.cpp", re.sub(r".*visit_negation.*\n", "", code))
        self.assertRegex(run("g++", *FLAGS, "-fsyntax-only", lacking).stderr, r"(?s)abstract.*visit_negation")

    def test_accessors_have_the_types_that_the_grammar_says(self) -> None:
        self.generate(self.write("typed.bnf", """
            s ::= a:one [ a:maybe ] { a:many } list:flat wrap:through mixed:any 'x':word ( 'y' a:both | 'z' a:both ) pair -> all | 'w' .
            a ::= 'a' . list ::= list a | a . wrap ::= a . mixed ::= a | 'b' a . pair ::= a:key [ 'v':value ] .
            INLINE(list pair) COLLAPSE(wrap mixed)"""), "typed")
        types = {"one": "AView", "maybe": "std::optional<AView>", "many": "Views<AView>", "flat": "Views<AView>", "through": "AView",
                 "any": "View", "word": "View", "both": "AView", "key": "AView", "value": "std::optional<View>"}
        checks = [f"static_assert(std::is_same_v<decltype(std::declval<AllView>().{field}()), {type}>);" for field, type in types.items()]
        checks.append("static_assert(std::is_same_v<decltype(std::declval<SView>().one()), std::optional<AView>>);")
        source = self.write("main.cpp", '#include "typed.hpp"\nusing namespace typed_parser;\n' + "\n".join(checks))
        self.succeed("g++", *FLAGS, "-fsyntax-only", source)

    def test_any_name_compiles(self) -> None:
        headers = "".join(f"#include <{name}>\n" for name in "cassert cerrno csetjmp csignal cstdarg cstdio cinttypes sys/stat.h sys/time.h".split())
        macros = re.findall(r"^#define ([a-z]\w*)", self.succeed("g++", "-dM", "-E", self.write("macros.cpp", headers)), re.M)
        names = [*macros, *"""EOF NULL PRId64 class class_ int this template none text kind children token child holds T std detail
                 a_b aB a__b _a_b a_b_2 A_b été View Node shaped visit dispatch in_ s s_label token_rule""".split()]
        rules = "".join(f"{name} ::= '{number}':{name} [ INTEGER:{name} ] -> {name} .\n" for number, name in enumerate(names) if name != "s")
        grammar = "s ::= " + " | ".join(f"{name}:{name} [* std::puts(\"\"); *]" for name in names if name != "s") + " -> s .\n" + rules
        code = """using names_parser::Kind;
            static_assert(Kind::token_underscore == Kind::token_x && Kind::token_newline == Kind::token_backslash_n);
            static_assert(Kind::token_less_than_or_equal_to == Kind::token_u2264 && Kind::token_underscore != Kind::token_x_2);
            template class names_parser::Visitor<int>;"""
        self.generate(self.write("names.bnf", grammar + r"odd ::= '_' 'x' '\n' '≤' ."), "names")
        source = self.write("main.cpp", f'{headers}#include "names.cpp"\n{code}')
        self.succeed("clang++", *FLAGS, "-std=gnu++20", "-fsyntax-only", source)

    def test_actions_know_where_they_are(self) -> None:
        program = self.build(
            r"""#include <iostream>
            int main(int, char** argv) {
                const auto result = where_parser::Parser().run(argv[1]);
                if (result.error) std::cout << format_error(*result.error, argv[1]);
            }""",
            where=r"""GLOBAL([* #define SHOW std::cout << n
                *])
                s ::= { sum:all [* std::cout << '[' << @all.text() << "] @all" /* @none */; *] gap:g ';' [* std::cout << @g.begin_offset(); *] }
                    | '!' ID:x INTEGER:x gap:x ID:class sum:x | '?' INTEGER:n [* SHOW; *] | '#' ID:v [* std::cout << v; *] pair:v .
                gap ::= # . pair: std::pair<int, int> ::= '.' .
                sum ::= sum:left '+' atom(@left.end_offset()) [* std::cout << '<' << @left.text() << '|' << @$.text() << '>'; *] | atom(0) .
                atom(from: std::size_t) ::= ID:name [* if (name == "bad") @name.fail("no " + name + " after " + std::to_string(from));
                                                       std::cout << @name.begin_place().line << ':' << @$.end_place().column << ' '; *] .""",
        )
        for text, printed in {
            " a +\n bc + d ;": "1:3 2:4 <a|a +\n bc>2:8 <a +\n bc|a +\n bc + d>[a +\n bc + d] @all12",
            "a + bad;": "1:2 <text>:1:5: error: no bad after 1\n    1 | a + bad;\n      |     ^~~\n",
            "! a 99999999999999999999999 b c": "1:32 ",
            "? 7": "7",
            "# a .": "a",
        }.items():
            self.assertEqual(self.succeed(program, text), printed)


unittest.main()
