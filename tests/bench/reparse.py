"""One keystroke in a real file of about 2,000 lines: `grdp lsp` parses the whole file, and tree-sitter what has changed.

grdp's times are those that an editor sees, with the text sent as JSON through a pipe. tree-sitter's are inside its
process. Each is the median over many places in the file.
"""

import re
import statistics
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import tree_sitter

sys.path.append(str(Path(__file__).resolve().parents[1] / "lsp"))
from lsp_client import Client

LINES = 2_000
PLACES = 31
HEADER = (
    "| File | Keystroke | grdp lsp: to the diagnostics | And then to the tree | tree-sitter: incremental | tree-sitter: whole |\n"
    "|---|---|---|---|---|---|"
)


def keystroke(client: Client, name: str, text: str) -> tuple[float, float, int]:
    """The seconds until the diagnostics and until an answer that needs the tree, and the number of errors."""
    start = time.perf_counter()
    client.edit(name, text)
    while client.read().get("params", {}).get("version") != client.serial:
        pass
    diagnosed = time.perf_counter()
    client.ask("selectionRange", name, positions=[{"line": 0, "character": 0}])
    return diagnosed - start, time.perf_counter() - start, len(client.published[client.uri(name)]["diagnostics"])


def rows(grdp: Path, grammar: Path, files: list[Path], folder: Path) -> str:
    plain = (file for file in files if (data := file.read_bytes()).isascii() and b"\r" not in data)
    file = min(plain, key=lambda file: abs(file.read_bytes().count(b"\n") - LINES))
    text = file.read_text()
    peer = tree_sitter.program(folder / "tree-sitter", grammar.stem, "tree_sitter_edits")
    title = f"{file.name}, {len(text.splitlines()):,} lines"
    found = []
    with closing(Client(grdp, folder, "--grammar", grammar)) as client:
        client.initialize()

        def typing(key: str, at: int) -> tuple[float, float, int]:
            return keystroke(client, file.name, text[:at] + key + text[at:])

        # Inside the names of calls. Trying them leaves out comments and strings, and warms the tables.
        calls = [call.start() + 2 for call in re.finditer(r"\.[a-z]\w+\(", text)]
        places = [at for at in calls[:: max(len(calls) // (2 * PLACES), 1)] if typing(")", at)[2] and not typing("x", at)[2]]
        for key, what in ("x", "A letter in a name"), (")", "A stray `)`"):
            said = subprocess.run([peer, file, key, *map(str, places)], check=True, stdout=subprocess.PIPE, text=True).stdout
            times = [[*typing(key, at)[:2], *map(float, line.split())] for at, line in zip(places, said.splitlines())]
            medians = " | ".join(f"{statistics.median(column) * 1000:,.2f} ms" for column in zip(*times))
            found.append(f"| {title} | {what} | {medians} |")
    return "\n".join(found)
