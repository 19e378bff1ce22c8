"""Times whole processes side by side."""

import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]
FEWEST_RUNS = 5
MOST_RUNS = 31
SECONDS_FOR_A_ROW = 6.0


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def seconds_of(command: Command) -> float:
    """A command that fails has not done the work, so it stops the benchmark."""
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def megabytes_of(command: Command) -> float:
    """Peak resident memory, from GNU time: a child of this process would start with its size."""
    done = subprocess.run(
        ["time", "-f", "%M", *command], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    )
    return int(done.stderr.split()[-1]) / 1024


def side_by_side(*commands: Command) -> list[Cost]:
    """Runs the commands in turn, again and again, so that noise falls on all alike."""
    megabytes = [megabytes_of(command) for command in commands]
    rounds: list[list[float]] = []
    while len(rounds) < FEWEST_RUNS or (
        len(rounds) < MOST_RUNS and sum(sum(times) for times in rounds) < SECONDS_FOR_A_ROW
    ):
        rounds.append([seconds_of(command) for command in commands])
    return [Cost(statistics.median(runs), peak) for runs, peak in zip(zip(*rounds), megabytes)]
