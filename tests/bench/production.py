"""What production mode buys: a grammar's two generated parsers, side by side."""

import subprocess
from pathlib import Path

from compiler import DRIVERS, link
from measure import Timed, median_passes

HEADER = "| Grammar | Mode | Source | Object code | With trees | Recognising |\n|---|---|---|---|---|---|"


def rows(name: str, grdp: Path, grammar: Path, files: Path, folder: Path) -> str:
    """`files` lists the inputs. Source is both files; object code is all that the .cpp file adds to a program."""
    sizes: list[list[float]] = []
    timed: list[Timed] = []
    for mode in "prototype", "production":
        own = folder / f"{mode}-{grammar.stem}"
        subprocess.run([grdp, "generate", grammar, "--mode", mode, "--name", "timed", "-o", own], check=True, capture_output=True)
        code = link(own / "timed.o", "-c", own / "timed.cpp")
        total = subprocess.run(["size", code], check=True, capture_output=True, text=True).stdout.splitlines()[1].split()[3]
        sizes.append([sum((own / f"timed.{end}").stat().st_size for end in ("hpp", "cpp")) / 1000, int(total) / 1000])
        program = link(own / "timed", DRIVERS / "generated.cc", code, "-I", own)
        timed += [Timed(work, [program], [work]) for work in ("tree", "verdict")]
    passes = median_passes(timed, files, warm_up=1, passes=3)
    if rejected := max(one.rejected for one in passes):
        raise RuntimeError(f"grdp rejected {rejected} of the files for {name}")
    slow, fast = ([*size, *(one.seconds * 1000 for one in passes[i : i + 2])] for size, i in zip(sizes, (0, 2)))
    return (
        f"| {name} | prototype | {slow[0]:,.0f} kB | {slow[1]:,.0f} kB | {slow[2]:,.0f} ms | {slow[3]:,.0f} ms |\n"
        f"| | production | {fast[0]:,.0f} kB, {fast[0] / slow[0]:.0%} | {fast[1]:,.0f} kB, {fast[1] / slow[1]:.0%} "
        f"| {fast[2]:,.0f} ms, {slow[2] / fast[2]:.2f}x | {fast[3]:,.0f} ms, {slow[3] / fast[3]:.2f}x |"
    )
