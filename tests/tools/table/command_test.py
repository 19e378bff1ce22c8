"""Checks `grdp table` against Bison, and its formats against their readers: command_test.py GRDP."""

import csv
import json
import random
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

GRDP = str(Path(sys.argv.pop(1)).resolve())


def random_yacc(seed: int) -> str:
    choose = random.Random(seed)
    symbols = ["s", "x", "y", "'a'", "'b'", "'c'", "'d'", "'e'", "'f'", "'g'"]
    rules = (
        name + " : " + " | ".join(" ".join(choose.choices(symbols, k=choose.choice((0, 2, 3, 3, 4)))) for _ in range(3)) + " ;"
        for name in symbols[:3]
    )
    return "%%\n" + "\n".join(rules) + "\n"


class TableTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def table(self, name: str, grammar: str, *options: str) -> str:
        (self.folder / name).write_text(grammar, encoding="utf-8")
        done = subprocess.run([GRDP, "table", name, *options], cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return done.stdout

    def test_there_is_one_state_fewer_than_in_bison(self) -> None:
        compared = 0
        for seed in range(400):
            grammar = random_yacc(seed)
            ours = json.loads(self.table("g.y", grammar, "--format", "json"))
            # Bison 3.8 keeps needless states if the grammar has useless rules.
            if ours["conflicts"] or len(ours["productions"]) < 9:
                continue
            bison = ["bison", "-Dlr.type=canonical-lr", "-Wnone", "-Werror=conflicts-sr,error=conflicts-rr", "g.y"]
            subprocess.run(bison, cwd=self.folder, check=True)
            states = re.findall(r"#define YYNSTATES +(\d+)", (self.folder / "g.tab.c").read_text())
            self.assertEqual(ours["states"], int(states[0]) - 1, grammar)
            compared += 1
        self.assertGreater(compared, 10)

    def test_csv_cells_are_never_formulas(self) -> None:
        grammar = "s ::= { '=' | '+' | '-' | '@' | '\"' | ',' } ."
        steps = list(csv.reader(self.table("g.bnf", grammar, "--format", "csv", "-e", '=+-@",').splitlines()))
        self.assertEqual({len(row) for row in steps}, {4})
        self.assertEqual(steps[1][2], "'= + - @ \" , $")
        self.assertFalse([cell for row in steps for cell in row if cell.startswith(("=", "+", "-", "@"))])

    def test_csv_and_json_hold_the_same_table(self) -> None:
        grammar = "s ::= { '\"' s ',' | 'a' } ."
        for method in "lr", "ell1":
            whole = json.loads(self.table("g.bnf", grammar, "--method", method, "--format", "json"))
            heading, *rows = csv.reader(self.table("g.bnf", grammar, "--method", method, "--format", "csv").splitlines())
            self.assertEqual(heading, whole["columns"])
            self.assertEqual([[[i, cell] for i, cell in enumerate(row) if cell] for row in rows], whole["rows"])
            run = json.loads(self.table("g.bnf", grammar, "--method", method, "--format", "json", "-e", '"a,'))
            self.assertEqual((run["accepted"], run["steps"]), (True, len(run["step_list"])))


if __name__ == "__main__":
    unittest.main()
