"""The TextMate grammar, whose regexes keep to what Python's and Oniguruma's have in common."""

import json
import re
import sys
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
GRAMMAR = json.loads((ROOT / "grdp/package/editor/bnf.tmLanguage.json").read_text(encoding="utf-8"))


def end_of(rule: dict[str, Any], text: str, at: int) -> int:
    """Only escapes can hide the end of a rule that has one."""
    for found in re.compile(rf"(?P<escape>\\.)|{rule['end']}", re.M).finditer(text, at):
        if not found["escape"] or {"include": "#escape"} not in rule.get("patterns", []):
            return found.end()
    return len(text)


def scopes(text: str) -> list[tuple[str, str]]:
    found, at = [], 0
    while at < len(text):
        line_end = (text + "\n").index("\n", at)
        for rule in GRAMMAR["patterns"]:
            if opening := re.compile(rule.get("match") or rule["begin"]).match(text, at, line_end):
                end = end_of(rule, text, opening.end()) if "end" in rule else opening.end()
                found.append((text[at:end], rule["name"].removesuffix(".grdp")))
                at = end
                break
        else:
            found += [(text[at], "")] * (not text[at].isspace())
            at += 1
    return found


class Highlighting(unittest.TestCase):
    def test_each_kind_of_lexeme(self) -> None:
        wanted = [
            ("(* a\n'b *)", "comment.block"),
            ("é1", "entity.name.function"),
            ("::=", "keyword.operator"),
            (r"'\'//'", "string.quoted.single"),
            ("“(*”", "string.quoted.double"),
            (r"/[/']\/x/i", "string.regexp"),
            ("[* a['x]; *]", "meta.embedded.block.cpp"),
            ("ID", "support.constant"),
            ("|>", "keyword.operator"),
            ("-> Sum", "entity.name.tag"),
            (":left", "variable.parameter"),
            ("#", "constant.language"),
            (".", "punctuation.terminator"),
            ("NUMBER", "entity.name.type"),
            ("=", "keyword.operator"),
            ("// 'x", "comment.line.double-slash"),
        ]
        self.assertEqual(scopes(" ".join(text for text, _ in wanted)), wanted)
        self.assertEqual(scopes("f(p: int): std::vector<int> ::= g")[0], ("f", "entity.name.function"))

    def test_it_knows_every_directive(self) -> None:
        source = (ROOT / "engine/src/notation/bnf/directives.cpp").read_text()
        names = re.findall(r'^ +\{"([A-Z_]+)", (?!obsolete)', source, re.M)
        self.assertIn("SCANNERLESS", names)
        self.assertEqual({scope for _, scope in scopes(" ".join(names))}, {"keyword.other.directive"})

    def test_all_of_each_sample_has_a_scope(self) -> None:
        for sample in ROOT.glob("samples/*/*.bnf"):
            with self.subTest(sample=sample.name):
                self.assertLessEqual({text for text, scope in scopes(sample.read_text()) if not scope}, set(":,&"))


unittest.main(argv=sys.argv[:1])
