"""The benchmark's inputs: real files from Debian's packages, and a few that are made to be hard."""

import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

JAVA_SOURCES = Path("/usr/lib/jvm/openjdk-17/lib/src.zip")
USR = Path("/usr")
# npm, which NodeSource's package and Debian's put in different places; node-acorn, node-d3, node-lodash, libjs-pdf, libjs-three
JAVASCRIPT_FOLDERS = (
    "lib/node_modules/npm",
    *(f"share/nodejs/{name}" for name in ("npm", "acorn*", "d3*", "lodash*")),
    *(f"share/javascript/{name}" for name in ("pdf", "three")),
)


def java_files(folder: Path) -> list[Path]:
    """The module java.base of openjdk-17-source."""
    module = folder / "java.base"
    if not module.exists():
        with zipfile.ZipFile(JAVA_SOURCES) as archive:
            archive.extractall(folder, [name for name in archive.namelist() if name.startswith("java.base/")])
    return sorted(module.rglob("*.java"))


def javascript_files() -> list[Path]:
    """Of TypeScript's bundles only one is taken, since the others are much the same text."""
    folders = [folder for pattern in JAVASCRIPT_FOLDERS for folder in USR.glob(pattern)]
    files = [file for folder in folders for file in folder.rglob("*") if file.suffix in (".js", ".cjs", ".mjs")]
    return sorted({file.resolve() for file in (*files, USR / "share/nodejs/typescript/lib/typescript.js") if file.is_file()})


def python_files() -> list[Path]:
    """As much of the standard library as is installed."""
    return sorted(Path("/usr/lib/python3.11").rglob("*.py"))


def json_files() -> list[Path]:
    return sorted(Path("/usr/share/iso-codes/json").glob("iso_*.json"))


def write_list(path: Path, files: Sequence[Path]) -> Path:
    if not files:
        raise FileNotFoundError(f"there are no files for {path.name}; ./dev bench installs them on Debian 12")
    path.write_text("".join(f"{file}\n" for file in files), encoding="utf-8")
    return path


def joined_java(files: Sequence[Path]) -> bytes:
    """One compilation unit. Package and import declarations could stand only at its top, so they are left out."""
    classes = [file.read_bytes() for file in files if not file.stem.endswith("-info")]
    return re.sub(rb"\b(package|import) +(static +)?\w+\.[\w.*]+ *;", b"", b"\n".join(classes))


def joined_python(files: Sequence[Path]) -> bytes:
    return b"\n".join(file.read_bytes() for file in files)


def joined_json(files: Sequence[Path]) -> bytes:
    return b"[" + b",".join(file.read_bytes() for file in files) + b"]"


def write_chained_grammar(path: Path, rules: int) -> Path:
    """FIRST flows up the chain and FOLLOW down it, so iterating in any one order takes a pass for each rule."""
    lines = [
        f"r{i} ::= r{i + 1} | 't{i % 100}' [ 't{i * 7 % 100}' r{i * 13 % rules} 'end' ] ." for i in range(rules - 1)
    ]
    path.write_text("\n".join(lines) + f"\nr{rules - 1} ::= 'last' .\n")
    return path
