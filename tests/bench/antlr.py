"""Builds ANTLR's generated Java parser."""

import shutil
import subprocess
from pathlib import Path

from compiler import PEERS
from measure import Timed

VERSION = "4.13.2"
PASSES_TO_WARM_UP = 2


def find_tool(folder: Path) -> tuple[str, str]:
    """Its version and class path. Debian's is much older, so it serves only where micromamba is missing."""
    if not shutil.which("micromamba"):
        jars = ("antlr4", "antlr4-runtime", "antlr3-runtime", "stringtemplate4", "treelayout")
        return "4.7.2", ":".join(f"/usr/share/java/{jar}.jar" for jar in jars)
    jar = folder / "tool" / "lib" / f"antlr4-{VERSION}-complete.jar"
    if not jar.exists():
        create = ["micromamba", "create", "-qy", "-c", "conda-forge", "--no-deps", "-p", str(folder / "tool")]
        subprocess.run([*create, f"antlr={VERSION}"], check=True, stdout=subprocess.DEVNULL)
    return VERSION, str(jar)


def java_peer(folder: Path, parser: Path) -> Timed:
    """It is timed once the JVM has compiled it and ANTLR has filled its prediction tables."""
    classes = folder / "classes"
    classes.mkdir(parents=True, exist_ok=True)
    version, jars = find_tool(folder)
    tool = ["java", "-cp", jars, "org.antlr.v4.Tool", "-no-listener", "-Xexact-output-dir"]
    subprocess.run([*tool, "-o", classes, "-lib", classes, parser.with_stem("JavaLexer"), parser], check=True)
    subprocess.run(["javac", "-cp", jars, "-d", classes, *classes.glob("*.java"), *PEERS.glob("*.java")], check=True)
    program = ["java", "-Xss64m", "-cp", f"{jars}:{classes}", "AntlrPeer"]
    return Timed(f"ANTLR {version}, warm: its tree", program, warm_up=PASSES_TO_WARM_UP)
