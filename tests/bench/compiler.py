"""Compiles every peer and every generated parser with the same flags."""

import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
DRIVERS = HERE / "drivers"
PEERS = HERE / "peers"
FLAGS = ("-O2", "-DNDEBUG", "-w")


def compile_c(source: Path, *options: str | Path) -> Path:
    output = source.with_suffix(".o")
    subprocess.run(["cc", *FLAGS, "-c", source, "-o", output, *options], check=True)
    return output


def link(program: Path, *inputs: str | Path) -> Path:
    """`inputs` are C++ sources, object files and options."""
    subprocess.run(["c++", "-std=c++17", *FLAGS, "-I", DRIVERS, *inputs, "-o", program], check=True)
    return program
