"""Builds tree-sitter's parsers from the C sources in its makers' npm packages."""

import subprocess
import tarfile
from pathlib import Path

from compiler import PEERS, compile_c, link
from measure import Timed

VERSION = "0.25.1"
GRAMMARS = {"java": "0.23.5", "javascript": "0.25.0", "python": "0.25.0"}


def fetch(folder: Path, package: str, version: str) -> Path:
    target = folder / f"{package}-{version}"
    if not target.exists():
        folder.mkdir(parents=True, exist_ok=True)
        command = ["npm", "pack", "--silent", f"{package}@{version}"]
        packed = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True)
        with tarfile.open(folder / packed.stdout.strip()) as archive:
            archive.extractall(target, [member for member in archive if member.name.endswith((".c", ".h"))])
    return target / "package"


def program(folder: Path, language: str, driver: str) -> Path:
    runtime = fetch(folder, "tree-sitter", VERSION) / "vendor" / "tree-sitter" / "lib"
    grammar = fetch(folder, f"tree-sitter-{language}", GRAMMARS[language]) / "src"
    headers = ("-I", runtime / "include")
    objects = [compile_c(source, *headers) for source in (runtime / "src" / "lib.c", *grammar.glob("*.c"))]
    return link(folder / f"{driver}-{language}", PEERS / f"{driver}.cc", f"-DLANGUAGE=tree_sitter_{language}", *headers, *objects)


def peer(folder: Path, language: str) -> Timed:
    return Timed(f"tree-sitter {VERSION}: its tree", [program(folder, language, "tree_sitter")])
