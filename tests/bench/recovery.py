"""How often one wrong token or character gives exactly one error."""

import json
import random
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

MUTANTS = 600
MUTANTS_OF_EACH = 40  # of several programs
BYTES_APART = 100
SIGNS = b"()[]{}'\"#:,.=\\ \n"

Mutation = tuple[int, int, bytes]
Mutator = Callable[[Path, Path, Path, int], list[Mutation]]


def answers(*command: str | Path) -> list[Any]:
    done = subprocess.run([*command, "--format", "json"], capture_output=True, check=False)
    if done.returncode > 1:
        raise RuntimeError(done.stderr.decode(errors="replace"))
    return [json.loads(line) for line in done.stdout.splitlines()]


def mutated(text: bytes, mutations: list[Mutation]) -> bytes:
    for begin, end, middle in sorted(mutations, reverse=True):
        text = text[:begin] + middle + text[end:]
    return text


def token_mutations(grdp: Path, grammar: Path, program: Path, count: int) -> list[Mutation]:
    """Each deletes one token, or inserts one of the program's, or puts it in another's place.

    Spaces keep tokens apart, but none is added where it would change a line's indentation.
    """
    text = program.read_bytes()
    spans = [token["span"] for token in answers(grdp, "scan", grammar, program)[0]["tokens"] if token["text"].strip()]
    words = sorted({text[begin:end] for begin, end in spans})
    choose = random.Random(1)
    mutations = []
    for number in range(count):
        (begin, end), word = choose.choice(spans), choose.choice(words)
        before = b"" if text[begin - 1 : begin].isspace() or not begin else b" "
        middle = [b"", word + b" " + text[begin:end] + b" ", word + b" "][number % 3]
        mutations.append((begin, len(text) - len(text[end:].lstrip(b" ")), before + middle))
    return mutations


def character_mutations(_grdp: Path, _grammar: Path, program: Path, count: int) -> list[Mutation]:
    """Each deletes one ASCII character, or inserts one, or puts it in another's place. Half of the new ones are signs."""
    text = program.read_bytes()
    places = [at for at, byte in enumerate(text) if byte < 0x80]
    choose = random.Random(len(text))
    mutations = []
    for number in range(count):
        at, new = choose.choice(places), bytes([choose.choice(SIGNS) if choose.random() < 0.5 else text[choose.choice(places)]])
        mutations.append([(at, at + 1, b""), (at, at, new), (at, at + 1, new)][number % 3])
    return mutations


def row(name: str, grdp: Path, grammar: Path, programs: list[Path], folder: Path, mutate: Mutator = token_mutations) -> str:
    """The column for two mistakes shows that one error is not got by skipping the rest."""

    def error_counts(program: Path, edits: list[list[Mutation]]) -> list[int]:
        folder.mkdir(parents=True, exist_ok=True)
        paths = [folder / f"{number}.txt" for number in range(len(edits))]
        for path, mutations in zip(paths, edits):
            path.write_bytes(mutated(program.read_bytes(), mutations))
        return [len(answer["errors"]) for answer in answers(grdp, "parse", grammar, *paths, "--recover")] if paths else []

    singles: list[int] = []
    pairs: list[int] = []
    seconds = 0.0
    for program in programs:
        mutations = mutate(grdp, grammar, program, MUTANTS if len(programs) == 1 else MUTANTS_OF_EACH)
        start = time.perf_counter()
        counts = error_counts(program, [[mutation] for mutation in mutations])
        seconds += time.perf_counter() - start
        singles += counts
        rejected = [mutation for mutation, count in zip(mutations, counts) if count]
        pairs += error_counts(program, [[a, b] for a, b in zip(rejected, rejected[1:]) if abs(a[0] - b[0]) >= BYTES_APART])
    faulty = len(singles) - singles.count(0)
    once, twice = singles.count(1) / faulty, pairs.count(2) / len(pairs)
    return f"| {name} | {faulty} | {once:.1%} | {twice:.1%} | {seconds / len(singles) * 1000:.1f} ms |"
