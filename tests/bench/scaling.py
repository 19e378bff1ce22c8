"""How time and memory grow with the input."""

import re
import subprocess
from collections.abc import Callable
from pathlib import Path

import inputs
from measure import Command, side_by_side

Writer = Callable[[Path, int], Path]
SIZE = 300_000  # in words, roughly

SHAPES: dict[str, tuple[str, Callable[[int], str]]] = {
    "right recursion": ("L ::= 'x' ',' L | 'x' .", lambda size: "x," * size + "x"),
    "indirect left recursion": ("P ::= F | 'x' . F ::= P '.' 'x' .", lambda size: "x." * size + "x"),
    "nested shared prefixes": (
        "E ::= T '+' E | T . T ::= F '*' T | F . F ::= '(' E ')' | 'n' .",
        lambda size: "(" * size + "n" + ")" * size,
    ),
    "a scanner that backs up": ("S ::= { 'a' | /a+b/ } .", lambda size: "a" * size),
}


def repeating(program: Path) -> Writer:
    return lambda path, size: inputs.write_repeated(path, program, size)


def row(name: str, grdp: Path, grammar: Path, write: Writer, folder: Path) -> str:
    """The bytes for a token are what the larger input adds to the peak, less its own text."""
    texts = [write(folder / f"scale-{size}", size) for size in (SIZE, 10 * SIZE)]
    commands: list[Command] = [[grdp, "parse", grammar, text, "--quiet"] for text in texts]
    small, large = side_by_side(*commands, seconds=0)
    logs = [subprocess.run([*command, "-v"], check=True, capture_output=True, text=True).stderr for command in commands]
    few, many = (int(re.findall(r"recognised (\d+) tokens", log)[0]) for log in logs)
    beyond = (large.megabytes - small.megabytes) * 2**20 - (texts[1].stat().st_size - texts[0].stat().st_size)
    return (
        f"| {name} | {many:,} | {large.seconds / small.seconds:.1f}x "
        f"| {large.megabytes / small.megabytes:.1f}x | {beyond / (many - few):.1f} |"
    )


def shape_row(name: str, grdp: Path, folder: Path) -> str:
    rules, text_of = SHAPES[name]
    grammar = folder / "shape.bnf"
    grammar.write_text(rules)

    def write(path: Path, size: int) -> Path:
        path.write_text(text_of(size))
        return path

    return row(name, grdp, grammar, write, folder)
