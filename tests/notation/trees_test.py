"""Trees are those that a grammar's author meant, on seeded random grammars: trees_test.py GRDP [COUNT]"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

from first_parse import AntlrGrammar

GRDP = str(Path(sys.argv.pop(1)).resolve())
COUNT = int(sys.argv.pop(1)) if sys.argv[1:] and sys.argv[1].isdigit() else 100
SIGNS = "+*-<?:"

# Prints the tree of each line, or "rejected".
BISON_DRIVER = r"""%%
static const char* next;
int yylex(void) {
    if (*next == '\n') return 0;
    asprintf(&yylval, "\"%c\"", *next);
    return *next++;
}
void yyerror(const char* message) {}
int main(void) {
    char line[999];
    while ((next = fgets(line, sizeof line, stdin))) puts(yyparse() == 0 ? tree : "rejected");
}
"""
BISON_PROLOGUE = """%{
#define _GNU_SOURCE
#include <stdio.h>
int yylex(void);
void yyerror(const char*);
static char* tree;
%}
%define api.value.type {char*}
"""

Rules = dict[str, list[str]]  # each symbol is a character; `@x` gives an alternate the level of x


def sexp_of(node: Any) -> str:
    return f'"{node["text"]}"' if "rule" not in node else "(" + " ".join([node["rule"], *map(sexp_of, node["children"])]) + ")"


def sentence(rules: Rules, choose: random.Random, symbol: str, depth: int = 0) -> str:
    if symbol not in rules:
        return symbol
    body = choose.choice(rules[symbol]) if depth < 3 else rules[symbol][-1]
    return "".join(sentence(rules, choose, item, depth + 1) for item in body.partition("@")[0])


def levels(choose: random.Random, kinds: tuple[str, ...]) -> list[tuple[str, str]]:
    signs = choose.sample(SIGNS, len(SIGNS) - choose.randint(0, 1))
    cuts = sorted({0, len(signs), *choose.sample(range(len(signs)), 4)})
    return [(choose.choice(kinds), " ".join(f"'{sign}'" for sign in signs[a:b])) for a, b in zip(cuts, cuts[1:])]


def yacc_rules(choose: random.Random) -> Rules:
    def filled(shape: str) -> str:
        body = "".join(choose.choice(SIGNS) if item == "%" else item for item in shape)
        return body + ("@" + choose.choice(SIGNS)) * (choose.random() < 0.15)

    shapes = ("e%e", "e%e", "e%e", "%e", "e%", "e%e%e", "eoe", "(e)", "%ep", "t")
    operators = dict.fromkeys(filled(choose.choice(shapes)) for _ in range(choose.randint(2, 5)))
    return {"e": [*operators, "a"], "o": choose.sample(SIGNS, 2), "p": [filled("%e"), filled("")], "t": ["a%a".replace("%", choose.choice(SIGNS)), "b"]}


def yacc_text(rules: Rules, declarations: str) -> str:
    def alternate(name: str, written: str) -> str:
        body, _, level = written.partition("@")
        action = f'{{ asprintf(&$$, "({name}{" %s" * len(body)})"{"".join(f", ${i + 1}" for i in range(len(body)))}); tree = $$; }}'
        return " ".join(item if item in rules else f"'{item}'" for item in body) + f" %prec '{level}'" * bool(level) + " " + action

    return BISON_PROLOGUE + declarations + "%%\n" + "".join(f"{name}: {' | '.join(alternate(name, body) for body in bodies)} ;\n" for name, bodies in rules.items()) + BISON_DRIVER


def named_texts(rules: Rules, declared: list[tuple[str, str]]) -> dict[str, str]:
    """By file name. The third alternate of e has the label Le2, and its items the fields e2_0, e2_1 and so on."""

    def written(rule: str, item: str, label: str) -> str:
        def alternate(name: str, body: str) -> str:
            symbols = [symbol if symbol in rules else f"'{symbol}'" for symbol in body]
            return " ".join(item.format(symbol, f"{name}_{i}") for i, symbol in enumerate(symbols)) + label.format(name)

        return "".join(rule.format(name, " | ".join(alternate(f"{name}{i}", body) for i, body in enumerate(bodies))) for name, bodies in rules.items())

    return {
        "g.bnf": "".join(f"{kind.upper()}({signs})\n" for kind, signs in declared) + written("{} ::= {} .\n", "{}:{}", " -> L{}"),
        "G.g4": "grammar G;\n" + written("{} : {} ;\n", "{1}={0}", " # L{}") + "WS : ' ' -> skip ;\n",
        "g.y": "".join(f"%{kind} {signs}\n" for kind, signs in declared) + "%%\n" + written("{} : {} ;\n", "{}[{}]", ""),
    }


class Trees(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def answers(self, name: str, grammar: str, inputs: list[str], *options: str) -> list[Any]:
        (self.folder / name).write_text(grammar)
        paths = [self.folder / f"{number}.txt" for number in range(len(inputs))]
        for path, text in zip(paths, inputs):
            path.write_text(" ".join(text))
        done = subprocess.run([GRDP, "parse", self.folder / name, *paths, "--format", "json", *options], capture_output=True, text=True, check=False)
        self.assertLessEqual(done.returncode, 1, grammar + done.stderr)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def trees(self, name: str, grammar: str, inputs: list[str]) -> list[str]:
        return [sexp_of(answer["trees"][0]) if answer["accepted"] else "rejected" for answer in self.answers(name, grammar, inputs)]

    def test_an_antlr_grammar_gives_the_first_parse_of_the_search(self) -> None:
        compared = 0
        for seed in range(COUNT):
            grammar = AntlrGrammar(seed)
            inputs = sorted({text for text in (grammar.sentence() for _ in range(30)) if 0 < len(text) <= 10} | {"a"})
            with self.subTest(seed=seed):
                for text, tree in zip(inputs, self.trees("G.g4", grammar.text(), inputs), strict=True):
                    self.assertEqual(tree, grammar.first_tree(text) or "rejected", f"\n{grammar.text()}{text}")
                    compared += tree != "rejected"
        self.assertGreater(compared, 4 * COUNT)

    def test_a_yacc_grammar_gives_the_tree_of_bisons_parser(self) -> None:
        compared = 0
        for seed in range(COUNT):
            choose = random.Random(seed)
            rules = yacc_rules(choose)
            grammar = yacc_text(rules, "".join(f"%{kind} {signs}\n" for kind, signs in levels(choose, ("left", "left", "right", "nonassoc", "precedence"))))
            inputs = sorted({text for text in (sentence(rules, choose, "e") for _ in range(40)) if len(text) <= 16})
            ours = self.trees("g.y", grammar, inputs)
            report = subprocess.run(["bison", "g.y"], cwd=self.folder, capture_output=True, text=True, check=True).stderr
            subprocess.run(["gcc", "-w", "g.tab.c", "-o", "g"], cwd=self.folder, check=True)
            theirs = subprocess.run([self.folder / "g"], input="\n".join([*inputs, ""]), capture_output=True, text=True, check=True).stdout.splitlines()
            with self.subTest(seed=seed):
                for text, tree, wanted in zip(inputs, ours, theirs, strict=True):
                    if wanted != "rejected" or "/reduce conflict" not in report:
                        self.assertEqual(tree, wanted, f"\n{grammar}{text}")
                        compared += 1
        self.assertGreater(compared, 8 * COUNT)

    def test_writing_out_a_bracket_changes_no_verdict_count_or_grouping(self) -> None:
        # Each shape is a list of parts, and each part has its text and the ways through it.
        shapes: list[list[tuple[str, list[str]]]] = [
            [("e", ["e"]), ("( 1 e | 2 e )", ["1e", "2e"])],
            [("e", ["e"]), ("( 1 | 2 )", ["1", "2"]), ("e", ["e"])],
            [("1", ["1"]), ("[ e ]", ["e", ""])],
            [("[ e ]", ["e", ""]), ("1", ["1"]), ("[ e ]", ["e", ""])],
            [("e 1 e", ["e1e"]), ("[ 2 e ]", ["2e", ""])],
            [("( e 1 | 2 )", ["e1", "2"]), ("e", ["e"])],
            [("e 1", ["e1"]), ("( e | b )", ["e", "b"])],
            [("e 1 e", ["e1e"])],
        ]
        accepted = 0
        for seed in range(COUNT):
            choose = random.Random(seed)
            bracketed, plain = [], []
            for shape in choose.sample(shapes, choose.randint(2, 3)):
                signs = str.maketrans("12", "".join(choose.sample(SIGNS, 2)))
                bracketed.append(" ".join(text for text, _ in shape).translate(signs))
                plain += ["".join(way).translate(signs) for way in itertools.product(*(ways for _, ways in shape))]
            declarations = "".join(f"{kind}({signs})\n" for kind, signs in levels(choose, ("LEFT", "RIGHT", "NONASSOC")))
            inputs = sorted({text for text in (sentence({"e": [*plain, "a"]}, choose, "e") for _ in range(30)) if len(text) <= 9})
            quoted = str.maketrans({sign: f"'{sign}'" for sign in SIGNS + "ab"})
            texts = [declarations + "e ::= " + " | ".join([*bodies, "a"]).translate(quoted) + " .\n" for bodies in (bracketed, [" ".join(body) for body in plain])]
            one, other = (self.answers("g.bnf", text, inputs, "--count") for text in texts)
            with self.subTest(seed=seed):
                for text, first, second in zip(inputs, one, other, strict=True):
                    keys = ("accepted", "derivations") + ("trees",) * (first.get("derivations") == "1")
                    self.assertEqual([first.get(key) for key in keys], [second.get(key) for key in keys], "\n" + "".join(texts) + text)
                    accepted += first.get("derivations") == "1"
        self.assertGreater(accepted, 4 * COUNT)

    def assert_named(self, node: Any, rules: Rules, has_labels: bool, grammar: str) -> None:
        children = node["children"]
        alternate = children[0].get("field", "").partition("_")[0]
        self.assertEqual([child.get("field") for child in children], [f"{alternate}_{i}" for i in range(len(children))], grammar)
        self.assertEqual("".join(child.get("rule", child.get("text"))[0] for child in children), rules[node["rule"][0]][int(alternate[1:])], grammar)
        self.assertEqual(node.get("label"), f"L{alternate}" if has_labels else None, grammar)
        for child in children:
            if "rule" in child:
                self.assert_named(child, rules, has_labels, grammar)

    def test_fields_and_labels_survive_lowering_and_translation(self) -> None:
        checked = 0
        for seed in range(COUNT // 2):
            choose = random.Random(seed)
            rules = {name: list(dict.fromkeys(body.partition("@")[0] or "c" for body in bodies)) for name, bodies in yacc_rules(choose).items()}
            rules["e"][:0] = choose.sample(["?e", "?e:e"], 2) * (choose.random() < 0.5)
            inputs = sorted({text for text in (sentence(rules, choose, "e") for _ in range(20)) if len(text) <= 12})
            texts = named_texts(rules, levels(choose, ("left", "right", "nonassoc")))
            for source, notation, name in ("G.g4", "bnf", "from.bnf"), ("G.g4", "antlr", "H.g4"), ("g.y", "yacc", "h.y"):
                command = [GRDP, "transform", "-", "--notation", "antlr" if source == "G.g4" else "yacc", "--to", notation]
                texts[name] = subprocess.run(command, input=texts[source], capture_output=True, text=True, check=True).stdout
            for name, grammar in texts.items():
                with self.subTest(seed=seed, name=name):
                    for answer in self.answers(name, grammar, inputs, "--start", "e"):
                        for tree in answer["trees"]:
                            self.assert_named(tree, rules, not name.endswith(".y"), "\n" + grammar)
                            checked += 1
        self.assertGreater(checked, 6 * COUNT)


if __name__ == "__main__":
    unittest.main()
