"""Whether a grammar accepts just what its language's own parser does, on real files and on mutants of them.

A judge is a command that takes a list of files, and prints a line for each: its first error, or nothing.
"""

import random
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from compiler import PEERS
from inputs import write_list
from measure import Command
from recovery import answers, mutated

JAVAC: Command = ["java", PEERS / "JavacVerdicts.java"]
NODE: Command = ["node", "--experimental-vm-modules", "--no-warnings", PEERS / "node_verdicts.cjs"]
HEADER = (
    "| Input | Files | Both accept | Both reject | Only grdp accepts | Only the language's parser accepts | Ambiguous |\n"
    "|---|---|---|---|---|---|---|"
)
MUTANTS = 10_000
LARGEST_MUTATED = 8_000  # bytes
FILES_FOR_A_COMMAND = 2_000

# Near enough to the tokens of both languages, and not taken from the grammar that is on trial. Group 1 is no comment.
TOKEN = re.compile(rb"""//.*|/\*(?s:.*?)\*/|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\w$\x80-\xff]+|[-+*=<>!&|?:.]+|\S)""")


def mutant(text: bytes, choose: random.Random) -> bytes:
    """It has one token deleted, inserted, replaced or put on a new line, or one character of a token deleted or inserted."""
    tokens = [match for match in TOKEN.finditer(text) if match[1]]
    if not tokens:
        return text
    begin, end = choose.choice(tokens).span()
    word = choose.choice(sorted({token[1] for token in tokens}))
    places = [at for at in range(begin, end) if text[at] < 0x80]
    mutations = [(begin, end, b" "), (begin, begin, b" %s " % word), (begin, end, b" %s " % word), (begin, begin, b"\n")]
    if places:
        at = choose.choice(places)
        mutations += [(at, at + 1, b""), (at, at, bytes([choose.randrange(0x20, 0x7F)]))]
    return mutated(text, [choose.choice(mutations)])


def write_mutants(files: Sequence[Path], folder: Path, count: int = MUTANTS, seed: int = 1) -> list[Path]:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    small = [file for file in files if file.stat().st_size <= LARGEST_MUTATED]
    choose = random.Random(seed)
    paths = []
    for number, file in enumerate(choose.choices(small, k=count)):
        paths.append(folder / f"{number}-{file.name}")
        paths[-1].write_bytes(mutant(file.read_bytes(), choose))
    return paths


def row(name: str, grdp: Path, grammar: Path, judge: Command, files: Sequence[Path], report: Path) -> str:
    """`report` gets a line for each file that is ambiguous or on which the two differ, sorted by the reason."""
    listed = write_list(report.with_suffix(".list"), files)
    errors = subprocess.run([*judge, listed], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout.splitlines()
    ours = [
        answer
        for first in range(0, len(files), FILES_FOR_A_COMMAND)
        for answer in answers(grdp, "parse", grammar, *files[first : first + FILES_FOR_A_COMMAND], "--count", "--no-tree")
    ]
    pairs, lines = [], []
    for file, answer, error in zip(files, ours, errors, strict=True):
        pairs.append((answer["accepted"], not error))
        if answer["ambiguous"]:
            lines.append(f"ambiguous: {file}\n")
        if answer["accepted"] and error:
            lines.append(f"only grdp accepts: {error}: {file}\n")
        if not answer["accepted"] and not error:
            first = answer["errors"][0]
            lines.append(f"only grdp rejects: {first['message']}: {file}:{first['line']}:{first['column']}\n")
    report.write_text("".join(sorted(lines)), encoding="utf-8")
    counts = [pairs.count(pair) for pair in ((True, True), (False, False), (True, False), (False, True))]
    cells = [len(files), *counts, sum(answer["ambiguous"] for answer in ours)]
    return f"| {name} | {' | '.join(f'{cell:,}' for cell in cells)} |"
