"""How often `grdp explain` names the rule that has lost a part: suspects.py GRDP FOLDER [SEED [FAULTS]]."""

import json
import random
import re
import resource
import statistics
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
SEED = 2  # the costs of changes were set with seed 1
FAULTS = 100
FILES_TRIED = 40
SECONDS = 2.0
HEAD = "| Grammar | Faults | First | In the first three | In the first ten | Median | Slowest |\n|---|---|---|---|---|---|---|"

RULE = re.compile(r"^(\w+)\s*::=((?:'[^']*'|[^'.])*)\.", re.MULTILINE)
WORD = re.compile(r"'[^']*'|\|>|->|\w+|\S")
SUFFIX = re.compile(r"(@'[^']*')?(:\w+)?")
CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}


@dataclass(frozen=True)
class Deletion:
    rule: str
    begin: int
    end: int
    instead: str = ""

    def applied_to(self, grammar: str) -> str:
        return grammar[: self.begin] + self.instead + grammar[self.end :]


@dataclass(frozen=True)
class Result:
    rank: int | None  # from 1
    seconds: float

    def is_within(self, most: int) -> bool:
        return self.rank is not None and self.rank <= most and self.seconds <= SECONDS


def alternates(rule: str, begin: int, bars: list[re.Match[str]], end: int) -> Iterator[Deletion]:
    """Each goes with the bar before it, and the first with the one after it."""
    if bars:
        yield Deletion(rule, begin, bars[0].end(), " ")
    for bar, next_start in zip(bars, [bar.start() for bar in bars[1:]] + [end]):
        yield Deletion(rule, bar.start(), next_start, " ")


def deletions(grammar: str) -> Iterator[Deletion]:
    """Every optional part and every alternate. `{ x }` goes whole, while `< x >` and a list keep one round."""
    for rule in RULE.finditer(grammar):
        name = rule[1]
        brackets: list[tuple[int, list[re.Match[str]]]] = [(rule.start(2), [])]
        for word in WORD.finditer(grammar, rule.start(2), rule.end(2)):
            if word[0] in CLOSERS:
                brackets.append((word.end(), []))
            elif word[0] in ("|", "|>"):
                brackets[-1][1].append(word)
            elif word[0] in CLOSERS.values():
                inside, bars = brackets.pop()
                yield from alternates(name, inside, bars, word.start())
                suffix = SUFFIX.match(grammar, word.end())
                assert suffix
                if word[0] in "]}":
                    yield Deletion(name, inside - 1, suffix.end())
                elif word[0] == ">" or suffix[1]:
                    body = grammar[inside : word.start()]
                    yield Deletion(name, inside - 1, suffix.end(), f"({body})" if bars else body.strip())
        yield from alternates(name, rule.start(2), brackets[0][1], rule.end(2))


def rejected_among(grdp: Path, grammar: Path, files: list[Path]) -> list[Path] | None:
    """None if the grammar does not load."""
    command: list[str | Path] = [grdp, "parse", grammar, *files, "-q"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode > 1:
        return None
    return [file for file in files if re.search(rf"^{re.escape(str(file))}:\d+:\d+: error", done.stderr, re.MULTILINE)]


def faults(grdp: Path, sample: Path, files: list[Path], folder: Path, seed: int) -> Iterator[tuple[Deletion, Path, Path]]:
    """Without end: a deletion, the grammar with it, and a file that only that grammar rejects."""
    choose = random.Random(seed)
    text = sample.read_text(encoding="utf-8")
    possible = list(deletions(text))
    good = sorted(set(files) - set(rejected_among(grdp, sample, files) or []))
    folder.mkdir(parents=True, exist_ok=True)
    while True:
        number = choose.randrange(len(possible))
        broken = folder / f"{sample.stem}-{number}.bnf"
        broken.write_text(possible[number].applied_to(text), encoding="utf-8")
        if rejected := rejected_among(grdp, broken, choose.sample(good, min(len(good), FILES_TRIED))):
            yield possible[number], broken, rejected[0]


def processor_seconds() -> float:
    """Of the commands run so far. Other work on the machine does not add to it."""
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def result_of(grdp: Path, rule: str, grammar: Path, file: Path) -> Result:
    start = processor_seconds()
    command: list[str | Path] = [grdp, "explain", grammar, file, "--format", "json"]
    done = subprocess.run(command, capture_output=True, check=False)
    seconds = processor_seconds() - start
    if done.returncode != 1:
        raise RuntimeError(f"{grammar} {file}: {done.stderr.decode(errors='replace')}")
    rules = [suspect["rule"] for suspect in json.loads(done.stdout)["suspects"]]
    return Result(rules.index(rule) + 1 if rule in rules else None, seconds)


def corpora() -> list[tuple[str, Path, list[Path]]]:
    python = [file for folder in Path("/usr/lib").glob("python3.*") for file in folder.glob("*.py")]
    lua = {file.resolve() for file in Path("/usr/share/lua").glob("**/*.lua")}
    return [("Python", SAMPLES / "python" / "python.bnf", sorted(python)), ("Lua", SAMPLES / "lua" / "lua.bnf", sorted(lua))]


def print_table(grdp: Path, folder: Path, seed: int = SEED, count: int = FAULTS) -> None:
    """An answer that takes too long counts as a miss."""
    print("\n" + HEAD)
    for name, sample, files in corpora():
        if not files:
            continue
        found = zip(range(count), faults(grdp, sample, files, folder, seed))
        results = [result_of(grdp, deletion.rule, grammar, file) for _, (deletion, grammar, file) in found]
        shares = [f"{sum(result.is_within(most) for result in results) / count:.0%}" for most in (1, 3, 10)]
        times = [result.seconds for result in results]
        print(f"| {name} | {count} | {' | '.join(shares)} | {statistics.median(times):.2f} s | {max(times):.2f} s |")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    print_table(Path(sys.argv[1]), Path(sys.argv[2]), *map(int, sys.argv[3:]))
