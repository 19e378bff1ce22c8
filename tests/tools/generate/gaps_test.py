"""Generated parsers against the interpreter, for guards on gaps, back-references and inner blocks: gaps_test.py GRDP"""

import json
import random
import unittest
from typing import Any

from toolchain import GRDP, GeneratedTest, run

# Each with the words of its machine in the banner, and the pieces of its inputs.
GRAMMARS = {
    "lines": (
        "makes every choice",
        "s ::= { t ( ';' | LINE_BREAK !';' ) } . t ::= 'r' [ !LINE_BREAK ID ] | '@' ~ ID | ID &'@' !~ '@' .",
        ["r ", "r\n", "x", "x ", "@", "@x", ";", "\n"],
    ),
    "calls": (
        "backing up",
        "s ::= { e ';' } . e ::= ID ~ '(' e ')' | ID !~ '(' ')' | ID .",
        ["x", "x;", "x(x)", " ", "()", ";", "("],
    ),
    "minus": (
        "position sets",
        "s ::= s '-' !~ s | s ~ '-' ~ s | ID { ID | !~ '-' ~ ID } .",
        ["x", "x ", "-", "-x", "- x", " "],
    ),
    "blocks": (
        "makes every choice",
        r"""INDENTATION('<' '>' BLOCK(':')) s ::= { v NEWLINE } .
        v ::= /\[(=*)\[.*?\]\1\]/s | ID | '<' { v | ':' NEWLINE INDENT s DEDENT } '>' .""",
        ["x\n", "<:\n  x", "<:\n  [[]]>", ">", "\n", "[=[]]", "]=]", "<x\n>"],
    ),
}

HARNESS = r"""
#include <iostream>
template <class Tree, class Node> void print(const Tree& tree, const Node& node) {
    std::cout << name_of(node.kind) << '@' << node.begin << '-' << node.end << ' ';
    for (const Node& child : tree.children(node)) print(tree, child);
}
template <class Parser> void answer(std::initializer_list<const char*> inputs) {
    Parser parser;
    for (const char* input : inputs) {
        const auto result = parser.parse(input);
        if (result) {
            print(result.value, result.value.root());
        } else {
            std::cout << result.error->line << ':' << result.error->column << ' '
                      << (result.error->message.find(" before it") != std::string::npos);
            for (const auto& token : result.error->expected) std::cout << ' ' << token;
        }
        std::cout << '\n';
    }
}
"""


def preorder(node: dict[str, Any]) -> str:
    label = f"{node.get('rule') or node['token']}@{node['span'][0]}-{node['span'][1]} "
    return label + "".join(map(preorder, node.get("children", [])))


def line_for(answer: dict[str, Any]) -> str:
    if answer["accepted"]:
        return preorder(answer["trees"][0])
    error = answer["errors"][0]
    wants_gap = int(" before it" in error["message"])
    return " ".join([f"{error['line']}:{error['column']} {wants_gap}", *error["expected"]])


class Gaps(GeneratedTest):
    def test_generated_parsers_agree_with_the_interpreter(self) -> None:
        choose = random.Random(0)
        includes, calls, wanted = "", "", []
        for name, (machine, grammar, pieces) in GRAMMARS.items():
            path = self.write(f"{name}.bnf", grammar)
            self.assertIn(machine, self.generate(path, name).read_text().replace("\n//    ", "")[:300], name)
            texts = sorted({pieces[0] + "".join(choose.choices(pieces, k=choose.randint(1, 4))) for _ in range(300)})
            done = run(GRDP, "parse", path, "--format", "json", *[part for text in texts for part in ("-e", text)])
            answers = [json.loads(line) for line in done.stdout.splitlines()]
            self.assertGreater(sum(answer["accepted"] for answer in answers), 5, name)
            wanted += [(name, text, line_for(answer)) for text, answer in zip(texts, answers, strict=True)]
            includes += f'#include "{name}.cpp"\n'
            calls += f"answer<{name}_parser::Parser>({{{', '.join(map(json.dumps, texts))}}});\n"
        source = self.write("all.cpp", f"{includes}{HARNESS}int main() {{\n{calls}}}\n")
        printed = self.succeed(self.compile(source, "-D_GLIBCXX_ASSERTIONS")).splitlines()
        for line, (name, text, expected) in zip(printed, wanted, strict=True):
            self.assertEqual(line, expected, f"{name} on {text!r}")


unittest.main()
