"""Times programs side by side: whole processes, or the passes of one that drivers/corpus.hpp frames."""

import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]
FEWEST_RUNS = 5
MOST_RUNS = 31
SECONDS_FOR_A_ROW = 2.0
SLOW_SECONDS = 2.5


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def seconds_of(command: Command) -> float:
    """A command that fails has not done the work, so it stops the benchmark."""
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def cost_of(command: Command) -> Cost:
    """One run. The peak resident memory is from GNU time: a child of this process would start with its size."""
    start = time.perf_counter()
    done = subprocess.run(
        ["time", "-f", "%M", *command], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    )
    return Cost(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024)


def side_by_side(*commands: Command, seconds: float = SECONDS_FOR_A_ROW) -> list[Cost]:
    """Runs the commands in turn, again and again, so that noise falls on all alike. A slow one runs only once."""
    first = [cost_of(command) for command in commands]
    runs: dict[int, list[float]] = {i: [] for i, cost in enumerate(first) if cost.seconds < SLOW_SECONDS}
    for done in range(MOST_RUNS):
        if done >= FEWEST_RUNS and sum(sum(times) for times in runs.values()) >= seconds:
            break
        for i, times in runs.items():
            times.append(seconds_of(commands[i]))
    return [Cost(statistics.median(runs.get(i, [cost.seconds])), cost.megabytes) for i, cost in enumerate(first)]


@dataclass(frozen=True)
class Pass:
    seconds: float
    rejected: int


@dataclass(frozen=True)
class Timed:
    """A program that parses each file of a list in each pass. `work` says what it does to a file."""

    work: str
    program: Command
    arguments: Command = ()
    warm_up: int = 0  # passes that it always gets before the clock starts

    def command(self, files: Path, passes: int) -> Command:
        return [*self.program, files, str(passes), *self.arguments]

    def run(self, files: Path, warm_up: int, passes: int) -> list[Pass]:
        skipped = max(warm_up, self.warm_up)
        done = subprocess.run(self.command(files, skipped + passes), check=True, stdout=subprocess.PIPE, text=True)
        lines = [line.split() for line in done.stdout.splitlines()]
        return [Pass(float(seconds), int(rejected)) for seconds, rejected in lines[skipped:]]


def median_passes(programs: Sequence[Timed], files: Path, warm_up: int = 0, passes: int = 1) -> list[Pass]:
    """Each round starts each program afresh, in turn. One that must warm up takes long, and runs once."""
    found: list[list[Pass]] = [[] for _ in programs]
    for _ in range(FEWEST_RUNS):
        for program, results in zip(programs, found):
            if not (program.warm_up and results):
                results += program.run(files, warm_up, passes)
    return [Pass(statistics.median(one.seconds for one in results), results[0].rejected) for results in found]
