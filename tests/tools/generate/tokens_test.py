"""Generated parsers with soft tokens, and with the caller's own: tokens_test.py GRDP"""

import random
import unittest

from toolchain import GRDP, GeneratedTest, run

SOFT = r"""
SOFT('>>' RE 'let')
SKIP(/#.*/)
s ::= { t ID ';' | e ( '!' | LINE_BREAK !'!' !'<' !'>>' !'/' ) | 'let' ID } .
t ::= ID [ '<' t '>' ] .
e ::= v { ( '<' | '>>' | '>' '>' | '/' ) v } .
v ::= ID | RE .
RE = /\/[^\/\n]+\// .
"""
PIECES = ["a<b<c>> d;", "a<b<c>> d!", "a / b / c!", '/"/ !', "let let ", "a\n", "/ ", ">>", "#/\n", "é"]

FILTERED = "SKIP(/#.*/) s ::= { TYPE ID ';' | ID ~ '!' ';' } . TYPE = /T_/ ."
CLIENT = r"""
#include "filtered.cpp"
#include <iostream>
int main() {
    using namespace filtered_parser;
    Parser parser;
    const std::string input = "size n; n! # end";
    std::vector<TokenSpan> tokens = parser.scan(input).value;
    std::cout << tokens.size() << ' ' << parser.parse_tokens(input, tokens).error->column << '\n';
    tokens[0].kind = Kind::token_TYPE;
    tokens.push_back({tokens[2].kind, 10, 10});
    const Tree tree = parser.parse_tokens(input, tokens).value;
    for (const Node& node : tree.children(tree.root())) std::cout << name_of(node.kind) << '=' << tree.text(node) << ' ';
    std::cout << tree.skipped()[3].text << '\n';
    for (const TokenSpan faulty : {TokenSpan{Kind::rule_s, 0, 1}, {Kind{99}, 0, 1}, {Kind::token_ID, 2, 1}, {Kind::token_ID, 0, 99}})
        std::cout << parser.parse_tokens(input, {faulty}).error->message.substr(0, 20) << '\n';
    const auto stopped = parser.scan("a ?");
    std::cout << stopped.value.size() << ' ' << stopped.error->column << '\n';
}
"""


class Tokens(GeneratedTest):
    def test_soft_tokens_are_read_as_the_interpreter_reads_them(self) -> None:
        grammar = self.write("soft.bnf", SOFT + "PARSER(top) top ::= s | '?' deep . deep ::= '>>' deep '1' | '>' '>' deep '2' | .")
        program = self.program(grammar, "--recover")
        choose = random.Random(0)
        texts = ["".join(choose.choices(PIECES, [4] * 6 + [1] * 4, k=4)) for _ in range(50)]
        inputs = [self.write(f"{number}.txt", text) for number, text in enumerate(texts)]
        self.assertGreater(sum(run(program, path).returncode == 0 for path in inputs), 10)
        self.assert_agrees(program, grammar, *inputs, options=("--recover",))
        endless = run(program, self.write("endless.txt", "?" + ">> " * 20))
        self.assertEqual(endless.returncode, 3)
        self.assertIn("readings of soft tokens", endless.stderr)

    def test_a_filter_can_stand_between_scanner_and_parser(self) -> None:
        self.generate(self.write("filtered.bnf", FILTERED), "filtered", "--tokens")
        printed = self.succeed(self.compile(self.write("client.cpp", CLIENT), "-D_GLIBCXX_ASSERTIONS"))
        wanted = ["5 6", "TYPE=size ID=n ';'=; ID=n '!'=! ';'= # end", *["the token at index 0"] * 4, "1 3"]
        self.assertEqual(printed.splitlines(), wanted)

    def test_tokens_need_a_scanner(self) -> None:
        done = run(GRDP, "generate", self.write("none.bnf", "SCANNERLESS s ::= 'a' ."), "--tokens", "-o", self.folder)
        self.assertEqual(done.returncode, 2)
        self.assertIn("--tokens needs a scanner", done.stderr)


unittest.main()
