"""How often one wrong token gives exactly one error."""

import json
import random
import subprocess
import time
from pathlib import Path
from typing import Any

MUTANTS = 600
BYTES_APART = 100

Mutation = tuple[int, int, bytes]


def answers(*command: str | Path) -> list[Any]:
    done = subprocess.run([*command, "--format", "json"], capture_output=True, check=False)
    if done.returncode > 1:
        raise RuntimeError(done.stderr.decode(errors="replace"))
    return [json.loads(line) for line in done.stdout.splitlines()]


def mutated(text: bytes, mutations: list[Mutation]) -> bytes:
    """Spaces keep tokens apart, but none is added where it would change a line's indentation."""
    for begin, end, middle in sorted(mutations, reverse=True):
        before = b"" if text[begin - 1 : begin].isspace() or not begin else b" "
        text = text[:begin] + before + (middle + b" " + text[end:]).lstrip(b" ")
    return text


def random_mutations(grdp: Path, grammar: Path, program: Path) -> list[Mutation]:
    """Each deletes one token, or inserts one of the program's, or puts it in another's place."""
    text = program.read_bytes()
    spans = [token["span"] for token in answers(grdp, "scan", grammar, program)[0]["tokens"] if token["text"].strip()]
    words = sorted({text[begin:end] for begin, end in spans})
    choose = random.Random(1)
    mutations = []
    for number in range(MUTANTS):
        (begin, end), word = choose.choice(spans), choose.choice(words)
        mutations.append((begin, end, [b"", word + b" " + text[begin:end], word][number % 3]))
    return mutations


def row(name: str, grdp: Path, grammar: Path, program: Path, folder: Path) -> str:
    """The column for two mistakes shows that one error is not got by skipping the rest."""

    def error_counts(edits: list[list[Mutation]]) -> list[int]:
        folder.mkdir(parents=True, exist_ok=True)
        paths = [folder / f"{number}.txt" for number in range(len(edits))]
        for path, mutations in zip(paths, edits):
            path.write_bytes(mutated(program.read_bytes(), mutations))
        return [len(answer["errors"]) for answer in answers(grdp, "parse", grammar, *paths, "--recover")]

    mutations = random_mutations(grdp, grammar, program)
    start = time.perf_counter()
    counts = error_counts([[mutation] for mutation in mutations])
    milliseconds = (time.perf_counter() - start) / MUTANTS * 1000
    rejected = [mutation for mutation, count in zip(mutations, counts) if count]
    pairs = error_counts([[a, b] for a, b in zip(rejected, rejected[1:]) if abs(a[0] - b[0]) >= BYTES_APART])
    once, twice = counts.count(1) / len(rejected), pairs.count(2) / len(pairs)
    return f"| {name} | {len(rejected)} | {once:.1%} | {twice:.1%} | {milliseconds:.1f} ms |"
