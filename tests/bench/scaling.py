"""How the time and memory of a tree grow with the size of one input."""

import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import inputs
from measure import Command, Timed, cost_of, median_passes

HEADER = "| One input | Tokens | For a token | The same, at a tenth of the size | Peak memory for a token |\n|---|---|---|---|---|"
TOKENS = 3_000_000

# Grammars that are quadratic, or deep, in a simple parser. Each has its text of so many tokens.
SHAPES: dict[str, tuple[str, Callable[[int], str]]] = {
    "right recursion": ("L ::= 'x' ',' L | 'x' .", lambda size: "x," * (size // 2) + "x"),
    "indirect left recursion": ("P ::= F | 'x' . F ::= P '.' 'x' .", lambda size: "x." * (size // 2) + "x"),
    "nested shared prefixes": (
        "E ::= T '+' E | T . T ::= F '*' T | F . F ::= '(' E ')' | 'n' .",
        lambda size: "(" * (size // 2) + "n" + ")" * (size // 2),
    ),
    "a scanner that backs up": ("S ::= { 'a' | /a+b/ } .", lambda size: "a" * size),
    "a loop that backs up": ("S ::= { Y | 'a' } . Y ::= { 'a' } 'b' .", lambda size: "a" * size),
}


@dataclass(frozen=True)
class Growth:
    tokens: int
    seconds: float
    bytes_beyond_text: float


def measure(grdp: Path, grammar: Path, timed: Timed, text: Path) -> Growth:
    command: Command = [grdp, "parse", grammar, text, "--quiet", "-v"]
    log = subprocess.run(command, check=True, capture_output=True, text=True).stderr
    files = inputs.write_list(text.with_suffix(".list"), [text])
    (result,) = median_passes([timed], files, warm_up=1)
    peak = cost_of([grdp, "parse", grammar, text, "--format", "sexp"]).megabytes * 2**20
    return Growth(int(re.findall(r"recognised (\d+) tokens", log)[0]), result.seconds, peak - text.stat().st_size)


def row(name: str, grdp: Path, grammar: Path, timed: Timed, texts: tuple[bytes, bytes], folder: Path) -> str:
    """`texts` are the small input and the large. The memory is the whole command's, less the text."""
    found = []
    for text in texts:
        path = folder / "growth.txt"
        path.write_bytes(text)
        found.append(measure(grdp, grammar, timed, path))
    small, large = found
    return (
        f"| {name} | {large.tokens:,} | {large.seconds / large.tokens * 1e9:,.0f} ns "
        f"| {small.seconds / small.tokens * 1e9:,.0f} ns | {large.bytes_beyond_text / large.tokens:.0f} bytes |"
    )
