"""`explain` on real grammars and files, and the way to it from `parse`: explain_command_test.py GRDP"""

import json
import os
import pty
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench"))
import suspects  # noqa: E402

GRDP = Path(sys.argv.pop(1)).resolve()
LUA = suspects.SAMPLES / "lua"


class Explain(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_parse_points_to_explain_on_a_terminal_only(self) -> None:
        def on_terminal(*arguments: str) -> bytes:
            ours, theirs = pty.openpty()
            command: list[str | Path] = [GRDP, "parse", LUA / "lua.bnf", *arguments]
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs, env={"TERM": "xterm"}, check=False)
            os.write(theirs, b"\0")
            shown = b""
            while not shown.endswith(b"\0"):
                shown += os.read(ours, 1000)
            os.close(ours)
            os.close(theirs)
            return shown

        self.assertEqual(on_terminal("-e", "x =", "-e", "y =").count(b"grdp explain"), 1)
        self.assertNotIn(b"explain", on_terminal("-e", "x = 1"))
        piped = subprocess.run([GRDP, "parse", LUA / "lua.bnf", "-e", "x ="], capture_output=True, check=False)
        self.assertNotIn(b"explain", piped.stderr)

    def test_most_deletions_are_found(self) -> None:
        found = zip(range(20), suspects.faults(GRDP, LUA / "lua.bnf", [LUA / "example.lua"], self.folder, 3))
        ranks = [suspects.result_of(GRDP, deletion.rule, grammar, file).rank for _, (deletion, grammar, file) in found]
        self.assertGreaterEqual(sum(rank is not None for rank in ranks), 17, ranks)
        self.assertGreaterEqual(sum(rank in (1, 2, 3) for rank in ranks), 12, ranks)

    def test_an_error_far_into_a_file(self) -> None:
        grammar = (LUA / "lua.bnf").read_text().replace("| 'break'", "")
        (self.folder / "g.bnf").write_text(grammar)
        (self.folder / "in").write_text("x = f(1)\n" * 10_000 + "while x do break end\n" + "y = 2\n" * 100)
        command: list[str | Path] = [GRDP, "explain", "g.bnf", "in", "--format", "json"]
        answer = json.loads(subprocess.run(command, cwd=self.folder, capture_output=True, check=False).stdout)
        self.assertEqual(answer["open"][0]["read"]["line"], 1)
        self.assertEqual(answer["open"][-1]["read"]["line"], 10_001)
        first = answer["suspects"][0]
        self.assertEqual((first["rule"], first["accepts"]), ("statement", True))


unittest.main()
