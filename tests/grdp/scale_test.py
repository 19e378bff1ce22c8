"""Long lists and deep nesting, through the command: scale_test.py GRDP SIZE

Nothing is timed. Work that is quadratic at these sizes does not end.
"""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

GRDP = sys.argv.pop(1)
MILLION = int(sys.argv.pop(1))  # fewer under the sanitizers, whose stack frames are larger
LIST = ",".join("x" * MILLION)


def grdp(command: str, grammar: str, text: str, *options: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "grammar.bnf")
        path.write_text(grammar)
        return subprocess.run(
            [GRDP, command, path, "-", *options], input=text, capture_output=True, encoding="utf-8", check=False
        )


class Scale(unittest.TestCase):
    def assert_sole_tree(self, grammar: str, text: str, tree: str, modes: tuple[str, ...]) -> None:
        for mode in modes:
            with self.subTest(mode=mode):
                done = grdp("parse", grammar, text, "--mode", mode, "--count", "--format", "sexp")
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                self.assertTrue(done.stdout == f"{tree}\n1 derivation\n")

    def test_a_chain_of_unit_rules(self) -> None:
        length = MILLION // 50
        chain = "".join(f"r{i} ::= r{i + 1} .\n" for i in range(length)) + f"r{length} ::= 'a' ."
        trace = grdp("trace", chain, "a", "--format", "dot")
        self.assertEqual((trace.returncode, trace.stdout.count("-> {1}")), (0, length + 1))
        cover = subprocess.run([GRDP, "sample", "-", "--cover"], input=chain, capture_output=True, encoding="utf-8", check=False)
        self.assertEqual(cover.stdout + cover.stderr, "a\n")

    def test_a_ladder_of_left_recursive_rules(self) -> None:
        levels = MILLION // 100
        ladder = "".join(f"r{i} ::= r{i} 'o{i}' r{i + 1} | r{i + 1} .\n" for i in range(levels)) + f"r{levels} ::= 'a' ."
        trace = grdp("trace", ladder, "a", "--format", "dot")
        self.assertEqual((trace.returncode, trace.stdout.count("-> {1}")), (0, 2 * levels + 1))

    def test_left_recursion(self) -> None:
        tree = "(L " * MILLION + '"x")' + ' "," "x")' * (MILLION - 1)
        self.assert_sole_tree("L ::= L ',' 'x' | 'x' .", LIST, tree, ("prototype", "production"))

    def test_right_recursion(self) -> None:
        tree = '(L "x" "," ' * (MILLION - 1) + '(L "x")' + ")" * (MILLION - 1)
        self.assert_sole_tree("L ::= 'x' ',' L | 'x' .", LIST, tree, ("auto",))

    def test_right_recursion_that_its_separator_can_follow(self) -> None:
        tree = "(S " + '(L "x" "," ' * (MILLION - 1) + '(L "x")' + ")" * (MILLION - 1) + ' ",")'
        self.assert_sole_tree("S ::= L [','] . L ::= 'x' ',' L | 'x' .", LIST + ",", tree, ("auto",))

    def test_nesting(self) -> None:
        text = "[" * MILLION + "x" + "]" * MILLION
        tree = '(B "[" ' * MILLION + '(B "x")' + ' "]")' * MILLION
        self.assert_sole_tree("B ::= '[' B ']' | 'x' .", text, tree, ("prototype", "production"))

    def test_nesting_is_counted_and_printed_in_every_format(self) -> None:
        grammar, text = "B ::= '[' B ']' | 'x' | 'x' .", "[" * MILLION + "x" + "]" * MILLION
        self.assertIn('"derivations":"2"', grdp("parse", grammar, text, "--count", "--format", "json").stdout[:200])
        self.assertEqual(grdp("parse", grammar, text).stdout.count("\n"), 3 * MILLION + 2)

    def test_error_at_the_bottom_of_nesting(self) -> None:
        done = grdp("parse", "B ::= '[' B ']' | 'x' .", "[" * MILLION + "]")
        self.assertEqual(done.returncode, 1)
        self.assertIn(f":1:{MILLION + 1}: error: unexpected ']' in B; expected '[' or 'x'", done.stderr)
        self.assertLess(len(done.stderr), 1000)

    def test_unfiltered_return_set(self) -> None:
        done = grdp("match", "L ::= 'x' ',' L | 'x' .", LIST)
        self.assertEqual(done.stdout.count(",") + 1, MILLION)

    def test_recognition_stays_linear(self) -> None:
        nested = "(" * MILLION + "n" + ")" * MILLION
        prefixes = "E ::= T '+' E | T . T ::= F '*' T | F . F ::= '(' E ')' | 'n' ."
        for grammar, text, mode in (
            (prefixes, nested, "prototype"),
            (prefixes, nested, "production"),
            ("S ::= 'i' S | 'i' S 'e' S | 'a' .", "i" * MILLION + "a", "auto"),
            ("P ::= F | 'x' . F ::= P '.' 'x' .", ".".join("x" * MILLION), "auto"),
            ("S ::= N S 'x' | 'x' . N ::= 'n' | # .", "x" * MILLION, "auto"),
            ("S ::= { Y | 'a' } . Y ::= { 'a' } 'b' .", "a" * MILLION, "production"),
            ("S ::= { 'a' | /a+b/ } .", "a" * MILLION, "auto"),
            ("E ::= E '+' E | E '^' E | '+' E | 'n' . LEFT('+') RIGHT('^')", "n^+n+" * (MILLION // 5) + "n", "auto"),
            ("S ::= 'i' S 'e' S |> 'i' S | 'a' .", "i" * MILLION + "a" + "ea" * MILLION, "auto"),
            ("S ::= ('a')0@2000000000# .", "a" * MILLION, "auto"),
        ):
            with self.subTest(grammar=grammar, mode=mode):
                self.assertEqual(grdp("parse", grammar, text, "--quiet", "--mode", mode).returncode, 0)


unittest.main()
