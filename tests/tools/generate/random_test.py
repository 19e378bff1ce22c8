"""Generated parsers against the interpreter on seeded random grammars: random_test.py GRDP [FIRST_SEED COUNT]

With `commit` for the seed, each commit gets other grammars, and the same ones on every run.
Each rule has a result that its actions build as the tree's text, so `run` is checked as well as `parse`.
"""

import json
import random
import sys
import unittest
from collections import Counter
from pathlib import Path
from typing import Any

from toolchain import GRDP, ROOT, GeneratedTest, run


def seed_named(word: str) -> int:
    """A copy of the source without its history has no commit."""
    return int(run("git", "-C", ROOT, "rev-parse", "HEAD").stdout[:4] or "1", 16) if word == "commit" else int(word)


FIRST_SEED, COUNT = (seed_named(sys.argv.pop(1)), int(sys.argv.pop(1))) if len(sys.argv) > 2 else (0, 9)
MACHINES = ("makes every choice", "backing up", "position sets")
BRACKETS = ("( % )", "[ % ]", "{ % }", "< % >", "( % )@'d'", "( % )0@0'd'", "( % )2@3#", "( % )0@2'd'", "( % )2@#")
TOKENS = ("'a'", "'b'", "'c'")
SIDES = ("LEFT", "RIGHT", "NONASSOC")
PROMOTIONS = ("", "", "^", "^^", "^^^")
PATTERNS = ("/b+/", "'ab'", "/a*c/", "/[bc]/")

HARNESS = r"""
#include <iostream>
template <class Tree, class Node> void print(const Tree& tree, const Node& node) {
    const bool is_bare = node.is_token() && node.child_count == 0;
    std::cout << (is_bare ? "" : "(") << name_of(node.kind) << '@' << node.begin << '-' << node.end;
    for (const Node& child : tree.children(node)) { std::cout << ' '; print(tree, child); }
    std::cout << (is_bare ? "" : ")");
}
template <class Parser> void answer(std::initializer_list<const char*> inputs) {
    Parser parser;
    for (const char* input : inputs) {
        const auto result = parser.parse(input);
        if (bool(result) != bool(parser.recognise(input))) std::cout << "recognise differs ";
        if (result) {
            print(result.value, result.value.root());
            std::cout << ' ' << parser.run(input).value;
        } else {
            std::cout << result.error->column << ' ' << result.error->found;
            for (const auto& token : result.error->expected) std::cout << ' ' << token;
        }
        std::cout << '\n';
    }
}
"""


class RandomGrammar:
    def __init__(self, seed: int) -> None:
        self.choose = random.Random(seed)
        self.rules = "SABC"[: self.choose.randint(1, 4)]
        self.scannerless = self.choose.random() < 0.25
        self.has_values = self.choose.random() < 0.6
        self.has_declarations = self.choose.random() < 0.5
        self.is_shaped = not self.has_values and self.choose.random() < 0.8
        self.text = "SCANNERLESS\n" * self.scannerless + "".join(self.rule(name) for name in self.rules)
        if self.has_declarations:
            self.text += "".join(f"{self.choose.choice(SIDES)}({token})\n" for token in TOKENS)
        if self.is_shaped:
            self.text += self.choose.choice(("TREE", "EPSILON_TREE"))

    def rule(self, name: str) -> str:
        """Without values the rules have no actions, so their right ends become loops in `run` too."""
        if not self.has_values:
            return f"{name}{': std::string' * (name == 'S')} ::= {self.alternates(0)} .\n"
        bodies = [self.sequence(0) for _ in range(self.choose.randint(1, 3))]
        finish = f'[* result = "({name}" + result + ")"; *]'
        return f"{name}: std::string ::= " + " | ".join(f"{body} {finish}" for body in bodies) + " .\n"

    def alternates(self, depth: int) -> str:
        return " | ".join(self.sequence(depth) for _ in range(self.choose.randint(1, 3 - min(depth, 1))))

    def sequence(self, depth: int) -> str:
        if self.has_declarations and depth == 0 and self.choose.random() < 0.3:
            operator = self.choose.choice(TOKENS)
            return " ".join(map(self.annotated, ["S", operator, "S"][self.choose.randint(0, 1) :]))
        return " ".join(self.item(depth) for _ in range(self.choose.choice([0, 1, 1, 2, 2, 2, 3])))

    def item(self, depth: int) -> str:
        roll = self.choose.random()
        if roll < 0.2 and depth < 2:
            return self.choose.choice(BRACKETS).replace("%", self.alternates(depth + 1))
        if roll > 0.92 and self.has_declarations:
            return "!" + self.choose.choice(TOKENS)
        return self.annotated(self.choose.choice(self.rules if roll < 0.5 else TOKENS + PATTERNS * self.scannerless))

    def annotated(self, symbol: str) -> str:
        if self.is_shaped:
            return symbol + self.choose.choice(PROMOTIONS)
        return f"{symbol}:v [* result += v; *]" if self.has_values else symbol

    def inputs(self) -> list[str]:
        texts = {"".join(self.choose.choices("aabbccd", k=self.choose.randint(0, 6))) for _ in range(400)}
        return sorted(texts if self.scannerless else {" " + " ".join(text) for text in texts})


def outline(node: dict[str, Any]) -> str:
    label = f"{node.get('rule') or node['token']}@{node['span'][0]}-{node['span'][1]}"
    return label if "children" not in node else "(" + " ".join([label, *map(outline, node["children"])]) + ")"


def value(node: dict[str, Any]) -> str:
    """Separators have no attribute."""
    if "token" in node:
        return "" if node["token"] == "'d'" else str(node["text"])
    return f"({node['rule']}" + "".join(map(value, node["children"])) + ")"


class Random(GeneratedTest):
    def expected_lines(self, grammar: RandomGrammar, path: Path) -> dict[str, str]:
        texts = grammar.inputs()
        done = run(GRDP, "parse", path, "--format", "json", *[part for text in texts for part in ("-e", text)])
        lines = {}
        for text, answer in zip(texts, map(json.loads, done.stdout.splitlines()), strict=True):
            if answer["accepted"]:
                tree = answer["trees"][0]
                lines[text] = f"{outline(tree)} {value(tree) if grammar.has_values else ''}"
            else:
                error = answer["errors"][0]
                lines[text] = " ".join([str(error["column"]), error["found"], *error["expected"]])
        return lines

    def test_generated_parsers_agree_with_the_interpreter(self) -> None:
        chosen: list[tuple[RandomGrammar, dict[str, str]]] = []
        machines: Counter[str] = Counter()
        includes, calls = "", ""
        for seed in range(FIRST_SEED * 10_000, (FIRST_SEED + 1) * 10_000):
            grammar = RandomGrammar(seed)
            path = self.write(f"g{seed}.bnf", grammar.text)
            if run(GRDP, "scan", path, "-e", "").returncode != 0:
                continue
            banner = self.generate(path, f"g{seed}").read_text().replace("\n//    ", "")[:300]
            machine = next(machine for machine in MACHINES if machine in banner)
            if machines[machine] * len(MACHINES) >= COUNT:
                continue
            lines = self.expected_lines(grammar, path)
            if sum(line.startswith("(") for line in lines.values()) < 4:
                continue
            machines[machine] += 1
            chosen.append((grammar, lines))
            includes += f'#include "g{seed}.cpp"\n'
            calls += f"answer<g{seed}_parser::Parser>({{{', '.join(map(json.dumps, lines))}}});\n"
            if len(chosen) == COUNT:
                break
        self.assertEqual(len(chosen), COUNT)

        source = self.write("all.cpp", f"{includes}{HARNESS}int main() {{\n{calls}}}\n")
        printed = iter(self.succeed(self.compile(source, "-D_GLIBCXX_ASSERTIONS", "-DGRD_CHECK_INVARIANTS")).splitlines())
        for grammar, lines in chosen:
            for text, line in lines.items():
                self.assertEqual(next(printed), line, f"seed {FIRST_SEED}, on {text!r} with\n{grammar.text}")


unittest.main()
