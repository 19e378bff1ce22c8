"""Runs the commands that a Markdown file shows: transcripts.py GRDP FILE... [--update]

In a `console` block, a line that starts with "$ " is a command, and the lines after it are all that
it prints, followed by "[exit N]" unless N is 0. A block whose fence says `file=NAME` is saved first.
Commands run in a scratch folder that has samples/ and traces/. --update rewrites what they print.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run(command: str, grdp: Path, folder: Path) -> str:
    environment = os.environ | {"PATH": f"{grdp.parent}{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(
        ["bash", "-c", command],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    printed = re.sub(r" +$", "", done.stdout.decode(errors="backslashreplace"), flags=re.MULTILINE)
    return printed + (f"[exit {done.returncode}]\n" if done.returncode else "")


def replayed(text: str, grdp: Path) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for shown in "samples", "traces/examples":
            shutil.copytree(ROOT / shown, folder / shown)

        def replay(block: re.Match[str]) -> str:
            fence, body = block.groups()
            if saved := re.search(r"file=(\S+)", fence):
                (folder / saved[1]).write_text(body, encoding="utf-8")
            if fence != "console":
                return block[0]
            commands = [line[2:] for line in body.splitlines() if line.startswith("$ ")]
            return "```console\n" + "".join(f"$ {line}\n{run(line, grdp, folder)}" for line in commands) + "```"

        return BLOCK.sub(replay, text)


def main(grdp: str, *arguments: str) -> int:
    differences: list[str] = []
    for path in (Path(argument) for argument in arguments if argument != "--update"):
        shown = path.read_text(encoding="utf-8")
        actual = replayed(shown, Path(grdp).resolve())
        if "--update" in arguments:
            path.write_text(actual, encoding="utf-8")
        else:
            differences += difflib.unified_diff(shown.splitlines(True), actual.splitlines(True), str(path), "actual")
    sys.stdout.writelines(differences)
    return int(bool(differences))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
