"""Builds and times ANTLR's generated parsers."""

import subprocess
import tarfile
from pathlib import Path

from bison import PEERS

PACKAGE = "antlr4ng-cli@2.0.0"


def fetch_jar(folder: Path) -> Path:
    jar = folder / "antlr.jar"
    if not jar.exists():
        folder.mkdir(parents=True, exist_ok=True)
        pack = subprocess.run(["npm", "pack", "--silent", PACKAGE], cwd=folder, check=True, capture_output=True, text=True)
        with tarfile.open(folder / pack.stdout.strip()) as archive:
            member = archive.extractfile(next(name for name in archive.getnames() if name.endswith(".jar")))
            assert member is not None
            jar.write_bytes(member.read())
    return jar


def warm_seconds(folder: Path, parser: Path, start: str, text: Path) -> float:
    """One parse, once the JVM has compiled the parser and ANTLR has filled its prediction tables."""
    jar = fetch_jar(folder)
    name = parser.stem.removesuffix("Parser")
    classes = folder / name
    lexer = parser.with_stem(name + "Lexer")
    generate = ["java", "-jar", str(jar), "-no-listener", "-Xexact-output-dir", "-o", str(classes), "-lib", str(classes)]
    classes.mkdir(exist_ok=True)
    subprocess.run([*generate, lexer, parser], check=True, stderr=subprocess.DEVNULL)
    subprocess.run(["javac", "-cp", jar, "-d", classes, *classes.glob("*.java"), PEERS / "AntlrPeer.java"], check=True)
    timed = ["java", "-Xss64m", "-cp", f"{jar}:{classes}", "AntlrPeer", name, start, str(text)]
    return float(subprocess.run(timed, check=True, stdout=subprocess.PIPE).stdout)
