"""Traces of long inputs: focus_test.py GRDP [TEST...]"""

import json
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

GRDP = sys.argv.pop(1)
PYTHON = Path(__file__).resolve().parents[2] / "samples/python/python.bnf"
RULES = " s ::= ID '=' e ';' . e ::= e '+' t | t . t ::= ID | INTEGER | '(' e ')' ."
LISTS = {"loop": "l ::= { s } .", "left": "l ::= l s | s .", "right": "l ::= s l | # ."}
LINE = "a = b + (c + 1);\n"
sys.setrecursionlimit(20_000)


def nodes_of(root: Any) -> Iterator[Any]:
    pending = [root]
    while pending:
        yield (node := pending.pop())
        pending += reversed(node["children"])


def lines_read(answer: Any) -> set[int]:
    return {node["line"] for node in nodes_of(answer["trace"]) if node["kind"] == "token" and node["ok"]}


class Focus(unittest.TestCase):
    def trace(self, grammar: str, text: str, *options: str) -> subprocess.CompletedProcess[str]:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "g.bnf").write_text(grammar, encoding="utf-8")
        command = [GRDP, "trace", str(folder / "g.bnf"), "-", *options]
        return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)

    def answer(self, status: int, grammar: str, text: str, *options: str) -> Any:
        done = self.trace(grammar, text, "--format", "json", *options)
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout)

    def test_a_late_error_is_in_the_trace_however_the_list_is_written(self) -> None:
        text = LINE * 9599 + "a = b + + 1;\n" + LINE * 400
        for mode in "prototype", "production":
            for name, rule in LISTS.items():
                with self.subTest(mode=mode, list=name):
                    answer = self.answer(1, rule + RULES, text, "--mode", mode)
                    self.assertEqual([answer["focus"][key] for key in ("reason", "line", "column")], ["error", 9600, 9])
                    self.assertEqual(lines_read(answer), {9600})
                    folded = [node for node in nodes_of(answer["trace"]) if node.get("folded") and node["label"] == "s"]
                    self.assertTrue(all(node["ends"] == [node["at"] + 10] and not node["children"] for node in folded))
                    gaps = sum(node.get("calls", 0) for node in nodes_of(answer["trace"]))
                    self.assertAlmostEqual(len(folded) + gaps, 9599, delta=1 if name == "right" else 0)

    def test_around_a_line(self) -> None:
        for mode in "prototype", "production":
            answer = self.answer(0, LISTS["loop"] + RULES, LINE * 300, "--around", "120", "--mode", mode)
            self.assertEqual((answer["focus"]["reason"], lines_read(answer)), ("asked", {120}))
            calls = [(node["line"], "folded" in node) for node in nodes_of(answer["trace"]) if node["label"] == "s"]
            self.assertEqual(calls, [(line, line != 120) for line in range(1, 301)])

    def test_a_focus_keeps_its_way_down_under_a_greatest_depth(self) -> None:
        answer = self.answer(0, LISTS["right"] + RULES, LINE * 5, "--around", "3", "--max-depth", "2")
        self.assertEqual([node["label"] for node in nodes_of(answer["trace"])], ["l", "l ::= s l", "s", "... l"])

    def test_an_ambiguity_comes_before_the_top_levels(self) -> None:
        grammar = "l ::= { s } . s ::= ID '=' e ';' . e ::= e '+' e | ID ."
        plain = "a = b + c;\n" * 200
        focus = self.answer(0, grammar, plain + "a = b + c + d;\n" + plain, "--max-nodes", "2000")["focus"]
        self.assertEqual((focus["reason"], focus["line"]), ("ambiguity", 201))
        answer = self.answer(0, grammar, plain, "--max-nodes", "600")
        self.assertEqual(answer["focus"], {"reason": "top"})
        self.assertEqual(sum(node["label"] == "s" for node in nodes_of(answer["trace"])), 200)

    def test_no_limit_is_passed(self) -> None:
        for limit in 1, 2, 3, 7, 30, 200:
            for text in LINE * 100, LINE * 100 + "?":
                answer = self.answer(int(text.endswith("?")), LISTS["right"] + RULES, text, "--max-nodes", str(limit))
                self.assertLessEqual(len(list(nodes_of(answer["trace"]))), limit)

    def test_an_exponential_trace_takes_a_focus(self) -> None:
        for mode in "prototype", "production":
            answer = self.answer(0, "S ::= A 'x' | A 'y' . A ::= '(' S ')' | 'a' .", "(" * 60 + "ay" + ")y" * 60, "--no-memo", "--mode", mode)
            self.assertEqual(answer["trace"]["ends"], [182])

    def test_real_code_gives_a_small_page_and_one_statement_a_small_picture(self) -> None:
        grammar = PYTHON.read_text(encoding="utf-8")
        text = "def f(a, b):\n    if a:\n        return [b, 1]\n    total = price(a, b) * 2 + tax\n" * 2500
        page = self.trace(grammar, text, "--format", "html")
        self.assertEqual(page.returncode, 0)
        self.assertLess(len(page.stdout.encode()), len(text) + 2_000_000)
        picture = ElementTree.fromstring(self.trace(grammar, text, "--around", "9000", "--hide-failures", "--format", "svg").stdout)
        self.assertIn("NAME 'price'", "".join(picture.itertext()))
        width, height = map(float, picture.attrib["viewBox"].split()[2:])
        self.assertTrue(width < 1920 and height < 1080, (width, height))

    def test_a_picture_that_graphviz_would_labour_over_is_refused(self) -> None:
        done = self.trace(LISTS["loop"] + RULES, LINE * 200, "--format", "svg")
        self.assertEqual((done.returncode, done.stdout), (3, ""))
        self.assertRegex(done.stderr, "--around LINE --hide-failures.*picture-nodes=")

    def test_places_that_cannot_be_shown(self) -> None:
        for place, status, message in ("0", 2, "LINE"), ("x", 2, "LINE"), ("9", 2, "no line 9"), ("3", 1, "does not get to 3.*error at 1:5"):
            done = self.trace(LISTS["loop"] + RULES, "a = ;\nb = 1;\nc = 2;\n", "--around", place)
            self.assertEqual(done.returncode, status)
            self.assertRegex(done.stderr, message)


unittest.main()
