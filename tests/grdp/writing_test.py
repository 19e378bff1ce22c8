"""Nothing is lost when a write fails or is interrupted: writing_test.py GRDP"""

import os
import pty
import resource
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any

GRDP = str(Path(sys.argv.pop(1)).resolve())
ENDLESS = ["sample", "g.bnf", "-n", "1000000000"]


class Writing(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, text in {"g.bnf": "s ::= < t > . INCLUDE('part')", "part": "t ::= 'a' .", "in": "a a", "out": "old", "g.test": "=== x\n" + "a " * 30}.items():
            (self.folder / name).write_text(text)
        signal.alarm(120)

    def files(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def grdp(self, *arguments: str, **options: Any) -> subprocess.CompletedProcess[str]:
        options = {"stdout": subprocess.PIPE} | options
        return subprocess.run([GRDP, *arguments], cwd=self.folder, stderr=subprocess.PIPE, text=True, check=False, **options)

    def assert_refused(self, message: str, *arguments: str, **options: Any) -> None:
        before = self.files()
        done = self.grdp(*arguments, **options)
        self.assertEqual(done.returncode, 2, arguments)
        self.assertIn(message, done.stderr)
        self.assertEqual(self.files(), before)

    def test_what_is_read_is_never_overwritten(self) -> None:
        (self.folder / "link").symlink_to("g.bnf")
        for target in "g.bnf", "link", "./part", "in":
            self.assert_refused("would overwrite", "parse", "g.bnf", "in", "-o", target)
        self.assert_refused("would overwrite", "transform", "g.bnf", "-o", "g.bnf")
        self.assert_refused("would overwrite", "test", "g.bnf", "-o", "g.test")
        with open(self.folder / "in", encoding="utf-8") as redirected:
            self.assert_refused("would overwrite", "parse", "g.bnf", "--format", "json", "-o", "in", stdin=redirected)

    def test_generate_replaces_only_its_own_files(self) -> None:
        self.assertEqual([self.grdp("generate", "g.bnf").returncode for _ in range(2)], [0, 0])
        (self.folder / "g.hpp").write_text("// mine\n")
        self.assert_refused("is not a generated file", "generate", "g.bnf", "--main")

    def test_a_full_disk(self) -> None:
        self.grdp("generate", "g.bnf")
        for command in ["test", "g.bnf", "--update"], ["generate", "g.bnf", "--main"], [*ENDLESS, "-o", "out"]:
            self.assert_refused("cannot write", *command, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)))
        with open("/dev/full", "wb") as full:
            for command in ENDLESS, ["--help"], ["--version"]:
                self.assert_refused("cannot write to standard output", *command, stdout=full)

    def test_a_file_keeps_its_link_and_its_permissions(self) -> None:
        (self.folder / "out").chmod(0o600)
        for name in "out", "new", "n" * 250:
            (self.folder / "link").unlink(missing_ok=True)
            (self.folder / "link").symlink_to(name)
            self.grdp("match", "g.bnf", "in", "-o", "link")
            self.assertEqual((self.folder / name).read_text(), "{1, 2}\n")
        self.assertEqual((self.folder / "out").stat().st_mode & 0o777, 0o600)

    def test_an_interruption_is_quiet_and_leaves_nothing(self) -> None:
        before = self.files()
        for sent in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            with subprocess.Popen([GRDP, *ENDLESS, "-o", "out"], cwd=self.folder, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(sent, signal.SIG_DFL)) as child:
                while len(os.listdir(self.folder)) == len(before):
                    time.sleep(0.01)
                child.send_signal(sent)
                self.assertEqual((child.communicate()[1], child.returncode), (b"", -sent))
            self.assertEqual(self.files(), before)

    def test_a_closed_pipe_is_quiet(self) -> None:
        reading, writing = os.pipe()
        os.close(reading)
        for is_signal_on in True, False:
            done = self.grdp(*ENDLESS, stdout=writing, restore_signals=is_signal_on)
            self.assertEqual((done.stderr, done.returncode), ("", -signal.SIGPIPE))
        os.close(writing)

    def test_graphviz_needs_no_shell(self) -> None:
        name = "$(touch x) `touch y`; z.svg"
        before = set(self.files())
        self.assertEqual(self.grdp("trace", "g.bnf", "in", "-o", name).returncode, 0)
        self.assertEqual(set(self.files()) - before, {name})
        self.assert_refused("apt install graphviz", "trace", "g.bnf", "in", "-o", name, env={"PATH": str(self.folder)})

    def test_a_terminal_gets_no_control_character(self) -> None:
        (self.folder / "part").write_text(r"t ::= '\x1b[2J' .")
        ours, theirs = pty.openpty()
        self.grdp("sample", "g.bnf", "--shortest", "-n", "1", stdout=theirs)
        shown = b""
        while not shown.endswith(b"\n"):
            shown += os.read(ours, 100)
        self.assertEqual(shown, b"\\u001b[2J\r\n")
        self.assertEqual(self.grdp("sample", "g.bnf", "--shortest", "-n", "1").stdout, "\x1b[2J\n")
        os.close(ours)
        os.close(theirs)


unittest.main()
