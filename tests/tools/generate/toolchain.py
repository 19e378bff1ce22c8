"""Generates parsers and compiles them as their users would, with every warning an error."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

GRDP = str(Path(sys.argv.pop(1)).resolve())
ROOT = Path(__file__).resolve().parents[3]
ERROR_PLACE = re.compile(r"^(\S+): error:", re.M)
FLAGS = ["-std=c++17", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]

# Too many tokens begin `k` and `m` for a case each. They meet an empty alternative, a jump, and an error.
WIDE_COUNT = 301
WIDE = "s ::= k list ';' | m | 'x' .  list ::= k list | m 'z' | # ." + "".join(
    f"{rule} ::= " + " | ".join(f"'{rule}{i}'" for i in range(WIDE_COUNT)) + " ." for rule in "km"
)
WIDE_TEXTS = ("k0 ;", "k7 k300 k1 m300 z ;", "m0", "x", "z", "k1 x", "k1 m2 ;", "")


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)


class GeneratedTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_bytes(text.encode())
        return self.folder / name

    def succeed(self, *command: str | Path) -> str:
        done = run(*command)
        self.assertEqual(done.returncode, 0, done.stderr[:3000])
        return done.stdout

    def generate(self, grammar: Path, name: str, *options: str) -> Path:
        self.succeed(GRDP, "generate", grammar, "--name", name, "-o", self.folder, *options)
        return self.folder / f"{name}.cpp"

    def compile(self, source: Path, *flags: str, compiler: str = "g++") -> Path:
        self.succeed(compiler, *FLAGS, *flags, source, "-o", source.with_suffix(".out"))
        return source.with_suffix(".out")

    def program(self, grammar: Path | str, *options: str, compiler: str = "g++", optimise: bool = False) -> Path:
        path = grammar if isinstance(grammar, Path) else self.write("grammar.bnf", grammar)
        return self.compile(self.generate(path, "parser", "--main", *options), "-O2" if optimise else "-O0", compiler=compiler)

    def assert_agrees(self, program: Path, grammar: Path, *inputs: Path, options: tuple[str, ...] = ()) -> None:
        """On the verdict, the tree and the places of the errors."""
        for path in inputs:
            with self.subTest(input=path.read_bytes()[:60]):
                ours, wanted = run(program, *options, path), run(GRDP, "parse", grammar, path, "--format", "sexp", *options)
                self.assertEqual(ours.returncode, wanted.returncode, ours.stderr)
                self.assertTrue(ours.stdout == wanted.stdout, (ours.stdout[:300], wanted.stdout[:300]))
                self.assertEqual(ERROR_PLACE.findall(ours.stderr), ERROR_PLACE.findall(wanted.stderr))
