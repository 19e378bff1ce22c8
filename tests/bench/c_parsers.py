"""Generated parsers in C beside flex and Bison."""

import re
import subprocess
from collections.abc import Callable
from pathlib import Path

import bison
import inputs
from compiler import DRIVERS, compile_c, link
from measure import Timed

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
PASCAL = SAMPLES / "pascal" / "pascal.bnf"
FREE_PASCAL = (Path("/usr/share/fpcsrc"), Path("/usr/share/doc/fp-compiler"))
PASCAL_PATTERNS = r"""
[A-Za-z][A-Za-z0-9]* return T_NAME;
[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)? return T_NUMBER;
'([^'\n]|'')+' return T_STRING;
\{[^}]*\}|\(\*([^*]|\*+[^*)])*\*+\) ;
. return yytext[0];
"""

Compare = Callable[[str, list[Path], list[Timed], list[Timed], int], None]


def generated(grdp: Path, grammar: Path, folder: Path, mode: str) -> list[Timed]:
    command: list[str | Path] = [grdp, "generate", grammar, "--language", "c", "--mode", mode, "--name", "timed", "-o", folder]
    subprocess.run(command, check=True, capture_output=True)
    program = link(folder / "timed", DRIVERS / "generated_c.cc", compile_c(folder / "timed.c"), "-I", folder)
    return [Timed(f"C, {mode} mode: {work}", [program], [job]) for job, work in (("verdict", "recognising"), ("tree", "tree"))]


def pascal_peer(grdp: Path, folder: Path) -> Path:
    """The sample's own rules, as grdp writes them for Bison, which settles the dangling `else` by shifting."""
    rules = PASCAL.read_text().replace("( 'else' statement:otherwise | !'else' )", "[ 'else' statement ]").replace("CASE_INSENSITIVE", "")
    yacc = subprocess.run([grdp, "transform", "-", "--to", "yacc"], input=rules, check=True, capture_output=True, text=True).stdout
    literals = "".join(f"{text} return T_{name};\n" for name, text in re.findall(r'^%token (\w+) (".*")$', yacc, re.M))
    preamble = "%define api.token.prefix {T_}\n%code {\nint yylex(void);\nvoid yyerror(const char* message);\n}\n"
    return bison.build(folder, preamble + yacc, "%option caseless\n" + bison.FLEX_PREAMBLE + literals + PASCAL_PATTERNS)


def pascal_files(grdp: Path, folder: Path) -> list[Path]:
    """The routines in Free Pascal's sources that are standard Pascal, as one program for each source file.

    Underscores are taken out of them, since the standard has none in names.
    """
    folder.mkdir(parents=True, exist_ok=True)
    routines: dict[Path, list[Path]] = {}
    for source in sorted(path for root in FREE_PASCAL for path in root.rglob("*.p[ap]*") if path.is_file())[::4]:
        text = source.read_text(encoding="latin-1").replace("_", "").partition("\nimplementation")[2]
        for routine in re.findall(r"^(?:procedure|function) \w+ *[(;:](?:(?!^procedure|^function).)*?^end;", text, re.M | re.S | re.I):
            path = folder / f"routine{len(routines)}-{len(routines.setdefault(source, []))}.txt"
            path.write_text(f"program p;\n{routine}\nbegin end.\n", encoding="utf-8")
            routines[source].append(path)
    files: list[Path] = []
    for paths in routines.values():
        said = subprocess.run([grdp, "parse", PASCAL, "--format", "json", "--no-tree", *paths], check=False, capture_output=True, text=True).stdout
        kept = [path for path, answer in zip(paths, said.split("\n")) if re.search(r'"accepted": ?true', answer)]
        if kept:
            body = "\n".join(path.read_text(encoding="utf-8").removeprefix("program p;").removesuffix("begin end.\n") for path in kept)
            files.append(folder / f"{len(files)}.pas")
            files[-1].write_text(f"program p;{body}begin end.\n", encoding="utf-8")
    return files


def object_size(*objects: Path) -> int:
    """Of code and data."""
    listing = subprocess.run(["size", *objects], check=True, capture_output=True, text=True).stdout
    return sum(int(line.split()[0]) + int(line.split()[1]) for line in listing.splitlines()[1:])


def report(grdp: Path, folder: Path, ambiguous_c: Path, compare: Compare) -> None:
    work = "flex -Cf and Bison: recognising"
    json = generated(grdp, SAMPLES / "json" / "json.bnf", folder / "c-json", "production")
    compare("JSON", inputs.json_files(), json, [Timed(work, [bison.build_json(folder / "json")])], 50)
    files = sorted((folder / "pascal-files").glob("*.pas")) or pascal_files(grdp, folder / "pascal-files")
    compare("Pascal", files, generated(grdp, PASCAL, folder / "c-pascal", "production"), [Timed(work, [pascal_peer(grdp, folder / "pascal")])], 50)
    if ambiguous_c.exists():
        peer = Timed("flex and Bison's GLR: recognising", [bison.build_glr(folder / "c", ambiguous_c.read_text(encoding="utf-8"))])
        compare("Ambiguous C", sorted(ambiguous_c.parent.glob("c-*.tok")), generated(grdp, ambiguous_c, folder / "c-c", "prototype"), [peer], 10)

    print("\n| JSON: bytes of object code | -O2 | -Os |\n|---|---|---|")
    for name, sources in (
        ("grdp: scanner, parser, trees and errors", ["c-json/timed.c"]),
        ("Bison's recogniser alone", ["json/parser.c"]),
        ("Bison's recogniser and flex -Cf", ["json/parser.c", "json/scanner.c"]),
    ):
        sizes = [object_size(*(compile_c(folder / source, level) for source in sources)) for level in ("-O2", "-Os")]
        print(f"| {name} | {sizes[0]:,} | {sizes[1]:,} |")
