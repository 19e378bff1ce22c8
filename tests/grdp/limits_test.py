"""What is too much ends in a message, under a cap of 2 GB on the address space: limits_test.py GRDP"""

import json
import re
import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

GRDP = str(Path(sys.argv.pop(1)).resolve())
MANUAL = (Path(__file__).resolve().parents[2] / "docs/limits.md").read_text()
COMMANDS: list[list[str]] = [
    *([command, "-e", "a"] for command in ("parse", "scan", "match", "trace")),
    *([command] for command in ("check", "table", "draw", "sample", "transform", "generate", "test")),
    ["compare", "g"],
]
SUMS = "P ::= { T } . T ::= E ';' . E ::= E '+' E | 'n' ."
LONG_SUM = "n+" * 400 + "n;"


class Limits(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def grdp(self, grammar: str, command: str, *options: str, text: str = "", megabytes: int = 2048) -> subprocess.CompletedProcess[str]:
        (self.folder / "g").write_text(grammar)
        return subprocess.run(
            [GRDP, command, "g", *options],
            cwd=self.folder,
            input=text,
            capture_output=True,
            encoding="utf-8",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20)),
            check=False,
        )

    def assert_limit(self, done: subprocess.CompletedProcess[str], pattern: str) -> None:
        self.assertEqual(done.returncode, 3, done.stderr[:500])
        self.assertRegex(done.stderr, pattern)

    def test_the_manual_lists_every_limit_that_can_be_moved(self) -> None:
        names = re.findall(r"\w+-\w+|errors|readings", self.grdp("", "check", "--limit", "x=1").stderr)
        self.assertCountEqual(names, re.findall(r"^\|.*`--limit ([\w-]+)=N`", MANUAL, re.M))

    def test_a_million_levels_of_input_have_a_tree_and_a_count(self) -> None:
        levels = 1_000_000
        done = self.grdp("B ::= '[' B ']' | 'x' | 'x' .", "parse", "--count", "--format", "sexp", text="[" * levels + "x" + "]" * levels)
        self.assertEqual(done.returncode, 0)
        self.assertTrue(done.stdout == '(B "[" ' * levels + '(B "x")' + ' "]")' * levels + "\n2 derivations\n")

    def test_deep_brackets_in_a_grammar(self) -> None:
        deep = "(" * 200_000 + '"a"' + ")" * 200_000
        for command in COMMANDS:
            self.assert_limit(self.grdp(f"s ::= {deep} .", *command), "nesting .* limit of 500")
        for notation, grammar in {
            "antlr": f"grammar g; s : {deep} ;".replace('"', "'"),
            "abnf": f"s = {deep}",
            "w3c": f"s ::= {deep}",
            "iso": f"s = {deep} ;",
            "textbook": f"<s> ::= {deep}",
            "bnf": f"s ::= /{deep}/ .",
        }.items():
            self.assert_limit(self.grdp(grammar, "check", "--notation", notation), "nesting .* limit of 500")

    def test_a_regex_with_a_vast_automaton(self) -> None:
        for scanner in "", "SCANNERLESS":
            self.assert_limit(self.grdp(f"{scanner} s ::= /[ab]*a[ab]{{40}}/ .", "parse", "-e", "a"), "200000 scanner states.*--limit scanner-states=N")

    def test_a_vast_count(self) -> None:
        (self.folder / "g.test").write_text("=== three\naaa\n--- accepted")
        for command in COMMANDS:
            with self.subTest(command=command):
                self.assertEqual(self.grdp("s ::= ('a')0@2000000000# .", *command).returncode, 3 if command == ["table"] else 0)

    def test_thousands_of_levels_of_operators(self) -> None:
        ladder = "".join(f"r{i} ::= r{i} 'o{i}' r{i + 1} | r{i + 1} .\n" for i in range(10_000)) + "r10000 ::= 'a' ."
        self.assert_limit(self.grdp(ladder, "table", "--quiet"), "--limit table-size=N")
        declared = "e ::= " + "".join(f"e 'o{i}' e | " for i in range(3000)) + "'a' ." + "".join(f" LEFT('o{i}')" for i in range(3000))
        self.assert_limit(self.grdp(declared, "parse", "-e", "a"), "--limit rewritten-items=N")

    def test_compare_ends_when_the_tables_grow_large(self) -> None:
        chain = "".join(f"r{i} ::= 'k{i}' | r{i + 1} .\n" for i in range(600)) + "r600 ::= 'a' ."
        self.assertIn("in 1202 sentences", self.grdp(chain, "compare", "g").stdout)
        cut = self.grdp(chain, "compare", "g", "--limit", "table-megabytes=4")
        self.assertIn("every sequence of up to 0 tokens", cut.stdout)

    def test_a_vast_tree_of_no_text(self) -> None:
        doubling = "".join(f"r{i} ::= r{i + 1} r{i + 1} .\n" for i in range(40)) + "r40 ::= # ."
        self.assert_limit(self.grdp(doubling, "parse"), "--limit parse-steps=N")

    def test_files_that_include_each_other(self) -> None:
        (self.folder / "other").write_text("INCLUDE('g') t ::= 'b' .")
        self.assertEqual(self.grdp("s ::= 'a' t . INCLUDE('other')", "parse", "--format", "sexp", text="ab").stdout, '(s "a" (t "b"))\n')
        for number in range(600):
            (self.folder / str(number)).write_text(f"INCLUDE('{number + 1}')")
        self.assert_limit(self.grdp("INCLUDE('0')", "check"), "includes .* limit of 500")
        self.assertIn("it is not a file", self.grdp("INCLUDE('/dev/zero')", "check").stderr)

    def test_sizes(self) -> None:
        self.assert_limit(self.grdp("s ::= 'a' .", "parse", "/dev/zero", "--limit", "input-megabytes=3"), "^/dev/zero: .*--limit input-megabytes=N")
        self.assert_limit(self.grdp(" " * 20_000_001, "check"), "20 megabytes.*--limit grammar-megabytes=N")
        flood = self.grdp("r ::= % . " * 100_000, "check")
        self.assertEqual((flood.returncode, flood.stderr.count("error: expected")), (2, 100))
        self.assertIn("after 100 errors", flood.stderr)

    def test_the_steps_of_a_parse_and_the_rule_that_cost_most(self) -> None:
        steps = "--limit", "parse-steps=0"
        (self.folder / "g.test").write_text(f"=== long\n{LONG_SUM}\n--- accepted")
        for command in ["parse"], ["parse", "-q"], ["parse", "--profile"], ["match"], ["trace"], ["test"]:
            with self.subTest(command=command):
                self.assert_limit(self.grdp(SUMS, *command, *steps, text=LONG_SUM), r"--limit parse-steps=N; the rule E cost most, with \d\d+%")
        self.assertEqual(self.grdp(SUMS, "parse", "--profile", *steps, text=LONG_SUM).stdout, "")
        self.assert_limit(self.grdp("FRAGMENT(n /<({n}|.)*>/) s ::= {/{n}/ | '<'} .", "scan", *steps, text="<" * 1000), "scanning cost most")
        self.assert_limit(self.grdp("FRAGMENT(n /1{n}{n}{n}|1/) s ::= (/1{12}{n}/)2@2# .", "sample", *steps), "parse-steps")
        self.assertEqual(self.grdp(SUMS, "parse", "--count", *steps, text="n+n+n;" * 10_000).returncode, 0)

    def test_a_limit_among_the_trees_leaves_whole_json(self) -> None:
        done = self.grdp(SUMS, "parse", "--format", "json", "--max-trees", "1000000", "--limit", "parse-steps=100000", text="n+" * 20 + "n;")
        self.assert_limit(done, "parse-steps")
        self.assertTrue(json.loads(done.stdout)["more_trees"])

    def test_running_out_of_memory(self) -> None:
        grammar, text = "s ::= t . t ::= 'b' t 'b' | 'b' | # .", "b" * 100_000
        self.assert_limit(self.grdp(grammar, "parse", text=text, megabytes=200), "200 megabytes; raise it with ulimit -v; the rule t cost most")
        for jobs in ["--color=never"], ["--jobs", "2"]:
            done = self.grdp(grammar, "parse", "-", "-e", "b", "--no-tree", "--limit", "memory-megabytes=100", *jobs, text=text)
            self.assert_limit(done, "--limit memory-megabytes=N; the rule t cost most")
            self.assertEqual(done.stdout, "<text>: accepted\n")
        for megabytes in range(4, 40, 7):
            self.assert_limit(self.grdp("s ::= " + "'a'? " * 100_000, "check", "--limit", f"memory-megabytes={megabytes}"), "ran out of memory")


unittest.main()
