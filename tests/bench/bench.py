"""Sets grdp beside its peers: bench.py BIN_FOLDER WORK_FOLDER [PART...]. docs/performance.md has the method."""

import json
import re
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import antlr
import bison
import c_parsers
import inputs
import keystrokes
import production
import recovery
import reparse
import scaling
import suspects
import tree_sitter
import verdicts
from compiler import DRIVERS, PEERS, link
from measure import Command, Timed, median_passes, side_by_side

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
JAVA = SAMPLES / "java" / "java.bnf"
JAVASCRIPT = SAMPLES / "javascript" / "javascript.bnf"
PYTHON = SAMPLES / "python" / "python.bnf"
JSON = SAMPLES / "json" / "json.bnf"
# These grammars are not ours to ship, so their rows appear only where they are at hand.
LANGUAGES = ROOT.parent / "shared" / "cases" / "languages"
ANTLR_JAVA = LANGUAGES.parent / "antlr-host" / "java" / "JavaParser.g4"
WORK = {"tree": "tree", "verdict": "recognising"}


def size_of(files: list[Path]) -> str:
    return f"{len(files):,} files, {sum(file.stat().st_size for file in files) / 1e6:.1f} MB"


class Benchmark:
    def __init__(self, programs: Path, folder: Path) -> None:
        self.grdp = programs / "grdp"
        self.library_driver = programs / "grd_bench_library"
        self.folder = folder

    def library(self, grammar: Path) -> list[Timed]:
        """With the tree, and then without."""
        return [Timed(f"library: {work}", [self.library_driver], [mode, grammar]) for mode, work in WORK.items()]

    def generated(self, grammar: Path) -> list[Timed]:
        folder = self.folder / f"generated-{grammar.stem}"
        subprocess.run([self.grdp, "generate", grammar, "--name", "timed", "-o", folder], check=True, capture_output=True)
        program = link(folder / "timed", DRIVERS / "generated.cc", folder / "timed.cpp", "-I", folder)
        return [Timed(f"generated: {work}", [program], [mode]) for mode, work in WORK.items()]

    def compare(self, title: str, files: list[Path], ours: list[Timed], peers: list[Timed], passes: int = 1) -> None:
        """A table with a row for each of ours and a column for each peer. With many passes, all are warm."""
        listed = inputs.write_list(self.folder / "files.list", files)
        results = median_passes([*ours, *peers], listed, warm_up=passes // 10, passes=passes)
        own, others = results[: len(ours)], results[len(ours) :]
        if rejected := max(result.rejected for result in own):
            raise RuntimeError(f"grdp rejected {rejected} of the files for {title}")
        heads = [
            f"{peer.work}, {result.seconds * 1000:,.2f} ms" + (f", rejects {result.rejected}" if result.rejected else "")
            for peer, result in zip(peers, others)
        ]
        print(f"\n| {title}: {size_of(files)} | Time | {' | '.join(heads)} |\n|---|---|{'---|' * len(peers)}")
        for program, result in zip(ours, own):
            ratios = " | ".join(f"{other.seconds / result.seconds:,.2f}x" for other in others)
            print(f"| {program.work} | {result.seconds * 1000:,.2f} ms | {ratios} |", flush=True)

    def sample(self, title: str, grammar: Path, files: list[Path]) -> None:
        peers = [tree_sitter.peer(self.folder / "tree-sitter", grammar.stem)]
        self.compare(title, files, self.library(grammar) + self.generated(grammar), peers)

    def java(self) -> None:
        self.sample("Java", JAVA, inputs.java_files(self.folder))

    def javascript(self) -> None:
        self.sample("JavaScript", JAVASCRIPT, inputs.javascript_files())

    def python(self) -> None:
        self.sample("Python", PYTHON, inputs.python_files())

    def production(self) -> None:
        files = inputs.write_list(self.folder / "files.list", inputs.python_files())
        print("\n" + production.HEADER + "\n" + production.rows("Python", self.grdp, PYTHON, files, self.folder), flush=True)

    def antlr(self) -> None:
        if ANTLR_JAVA.exists():
            ours = self.library(ANTLR_JAVA) + self.generated(ANTLR_JAVA)
            peers = [tree_sitter.peer(self.folder / "tree-sitter", "java"), antlr.java_peer(self.folder / "antlr", ANTLR_JAVA)]
            self.compare("Java, ANTLR's grammar", inputs.java_files(self.folder), ours, peers)

    def verdicts(self) -> None:
        print("\n" + verdicts.HEADER)
        for name, grammar, judge, files in (
            ("Java", JAVA, verdicts.JAVAC, inputs.java_files(self.folder)),
            ("JavaScript", JAVASCRIPT, verdicts.NODE, inputs.javascript_files()),
        ):
            mutants = verdicts.write_mutants(files, self.folder / f"{grammar.stem}-mutants")
            for kind, texts in ("files", files), ("mutants", mutants):
                report = self.folder / f"{grammar.stem}-{kind}.differences"
                print(verdicts.row(f"{name} {kind}", self.grdp, grammar, judge, texts, report), flush=True)
        print(f"bench: the files that differ are listed in {self.folder}/*.differences", file=sys.stderr)

    def json(self) -> None:
        def peer(work: str, name: str, *libraries: str) -> Timed:
            return Timed(work, [link(self.folder / name, PEERS / f"{name}.cc", *libraries)])

        peers = [
            peer("simdjson: its DOM", "simdjson", "-lsimdjson"),
            peer("RapidJSON: its DOM", "rapidjson"),
            peer("PEGTL: recognising", "pegtl"),
            Timed("flex and Bison: recognising", [bison.build_json(self.folder / "json")]),
        ]
        self.compare("JSON", inputs.json_files(), self.library(JSON) + self.generated(JSON), peers, passes=100)

    def glr(self) -> None:
        for name, stem in ("C", "c"), ("C++", "cpp"), ("Java", "java"):
            grammar = LANGUAGES / f"{stem}.bnf"
            if grammar.exists():
                program = bison.build_glr(self.folder / stem, grammar.read_text(encoding="utf-8"))
                files = sorted(LANGUAGES.glob(f"{stem}-*.tok"))
                peers = [Timed("flex and Bison's GLR: recognising", [program])]
                self.compare(f"Ambiguous {name}", files, self.library(grammar), peers)

    def c(self) -> None:
        c_parsers.report(self.grdp, self.folder, LANGUAGES / "c.bnf", self.compare)

    def rules_as_json(self, grammar: Path) -> Path:
        rules = bison.read_plain_bnf(grammar.read_text(encoding="utf-8"))
        path = self.folder / f"{grammar.stem}.json"
        path.write_text(json.dumps([[name, alternate] for name, rule in rules.items() for alternate in rule]))
        return path

    def earley(self) -> None:
        """Whole processes that only recognise."""

        def row(work: str, grammar: Path, text: Path, peer_name: str, *peer: str | Path) -> None:
            own, other = side_by_side(
                [self.grdp, "parse", grammar, text, "--quiet"], [*peer, self.rules_as_json(grammar), text]
            )
            print(
                f"| {work} | {own.seconds * 1000:,.1f} ms, {own.megabytes:,.0f} MB | {peer_name} "
                f"| {other.seconds * 1000:,.0f} ms, {other.megabytes:,.0f} MB | {other.seconds / own.seconds:,.0f}x |",
                flush=True,
            )

        print("\n| Recognising | grdp | Peer | Peer's cost | grdp's speed |\n|---|---|---|---|---|")
        marpa: Command = ["perl", PEERS / "marpa.pl"]
        grammar, program = LANGUAGES / "c.bnf", LANGUAGES / "c-gtb_src.tok"
        if grammar.exists():
            work = "Ambiguous C, one program"
            row(work, grammar, program, "Marpa::R2", *marpa)
            row(work, grammar, program, "Lark's Earley parser", "/usr/bin/python3", PEERS / "earley.py")
        row("`S ::= S S S \\| S S \\| 'b'`, 300 tokens", *self.most_ambiguous(300), "Marpa::R2", *marpa)

    def most_ambiguous(self, tokens: int) -> tuple[Path, Path]:
        grammar, text = self.folder / "worst.bnf", self.folder / "worst.txt"
        grammar.write_text("S ::= S S S | S S | 'b' .\n")
        text.write_text("b " * tokens)
        return grammar, text

    def worst_case(self) -> None:
        grammar, text = self.most_ambiguous(3000)
        tree, verdict = median_passes(self.library(grammar), inputs.write_list(self.folder / "files.list", [text]))
        print("\n| Grammar | Tokens | Recognising | With the tree | Ratio |\n|---|---|---|---|---|")
        print(
            f"| `S ::= S S S \\| S S \\| 'b'` | 3,000 | {verdict.seconds * 1000:,.0f} ms "
            f"| {tree.seconds * 1000:,.0f} ms | {tree.seconds / verdict.seconds:.1f}x |"
        )

    def scaling(self) -> None:
        def row(name: str, grammar: Path, small: bytes, large: bytes) -> None:
            tree = self.library(grammar)[0]
            print(scaling.row(name, self.grdp, grammar, tree, (small, large), self.folder), flush=True)

        print("\n" + scaling.HEADER)
        if ANTLR_JAVA.exists():
            files = inputs.java_files(self.folder)
            row("the Java files, joined", ANTLR_JAVA, inputs.joined_java(files[::10]), inputs.joined_java(files))
        files = inputs.python_files()
        row("the Python files, joined", PYTHON, inputs.joined_python(files[::10]), inputs.joined_python(files))
        files = inputs.json_files()
        row("the JSON files, ten times", JSON, inputs.joined_json(files), inputs.joined_json(files * 10))
        for name, (rules, text_of) in scaling.SHAPES.items():
            grammar = self.folder / "shape.bnf"
            grammar.write_text(rules)
            row(name, grammar, text_of(scaling.TOKENS // 10).encode(), text_of(scaling.TOKENS).encode())

    def recovery(self) -> None:
        print("\n| Program | Rejected mutants | One error | Two mistakes give two errors | For each input |\n|---|---|---|---|---|")
        rdp = LANGUAGES.parent / "rdp" / "dist"
        for name, grammar, program in (
            ("Lua", SAMPLES / "lua" / "lua.bnf", SAMPLES / "lua" / "example.lua"),
            ("Pascal, RDP's grammar", rdp / "pascal.bnf", rdp / "test.pas"),
            ("Pascal, the standard's grammar", LANGUAGES / "pascal.bnf", LANGUAGES / "pascal-quad.tok"),
            ("Adder", SAMPLES / "adder" / "adder.bnf", SAMPLES / "adder" / "example.adder"),
        ):
            if grammar.exists():
                print(recovery.row(name, self.grdp, grammar, [program], self.folder / "mutants"), flush=True)
        files = [path for path in inputs.python_files() if 3_000 < path.stat().st_size < 20_000][::6]
        for unit, mutate in (("token", recovery.token_mutations), ("character", recovery.character_mutations)):
            print(recovery.row(f"Python, {len(files)} files, by {unit}", self.grdp, PYTHON, files, self.folder / "mutants", mutate), flush=True)

    def reparse(self) -> None:
        print("\n" + reparse.HEADER)
        for grammar, files in (PYTHON, inputs.python_files()), (JAVA, inputs.java_files(self.folder)), (JAVASCRIPT, inputs.javascript_files()):
            print(reparse.rows(self.grdp, grammar, files, self.folder), flush=True)

    def tables(self) -> None:
        """Pascal with `end` after each `if`, which makes it LR(1) without a restriction."""
        pascal = (SAMPLES / "pascal" / "pascal.bnf").read_text()
        closed = pascal.replace("( 'else' statement:otherwise | !'else' )", "[ 'else' statement ] 'end'")
        grammar = self.folder / "closed.y"
        transform: Command = [self.grdp, "transform", "-", "--to", "yacc", "-o", grammar]
        subprocess.run(transform, input=closed.replace("CASE_INSENSITIVE", ""), check=True, capture_output=True, text=True)
        parser = grammar.with_suffix(".c")
        ways: dict[str, Command] = {
            "Bison, canonical LR(1)": ["bison", "-Werror", "-Dlr.type=canonical-lr", grammar, "-o", parser],
            "grdp, canonical": [self.grdp, "table", grammar, "--quiet"],
            "grdp, `--partition auto`": [self.grdp, "table", grammar, "--quiet", "--partition", "auto"],
        }
        costs = side_by_side(*ways.values())
        print("\n| Construction | States | Time | Against Bison |\n|---|---|---|---|")
        for (name, command), cost in zip(ways.items(), costs):
            said = subprocess.run(command, check=True, capture_output=True, text=True).stdout or parser.read_text()
            states = int(re.findall(r"(?:YYNSTATES|LR\(1\):) +(\d+)", said)[0])
            print(f"| {name} | {states:,} | {cost.seconds * 1000:,.1f} ms | {costs[0].seconds / cost.seconds:,.1f}x |")

    def sets(self) -> None:
        """The one phase alone: its time from the log, and its instructions, which no cache affects."""

        def logged(pattern: str, grammar: Path, *wrapper: str) -> float:
            command: Command = [*wrapper, self.grdp, "parse", grammar, "-e", "t0", "-q", "--mode", "prototype", "-v"]
            log = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stderr
            return float(re.findall(pattern, log)[0])

        callgrind = (
            "valgrind",
            "--tool=callgrind",
            f"--callgrind-out-file={self.folder / 'callgrind.out'}",
            "--toggle-collect=grd::GrammarSets::GrammarSets*",
        )
        sizes = (2_000, 5_000, 10_000, 20_000)
        grammars = [inputs.write_chained_grammar(self.folder / f"chain-{size}.bnf", size) for size in sizes]
        rounds = [[logged(r"FOLLOW in ([0-9.]+) ms", grammar) for grammar in grammars] for _ in range(9)]
        print("\n| Rules | FIRST and FOLLOW | Instructions | For each rule |\n|---|---|---|---|")
        for size, grammar, times in zip(sizes, grammars, zip(*rounds)):
            count = logged(r"Collected : ([0-9]+)", grammar, *callgrind)
            print(f"| {size:,} | {statistics.median(times):.1f} ms | {count / 1e6:.1f} million | {count / size:,.0f} |")


def main(programs: str, folder: str, *names: str) -> int:
    benchmark = Benchmark(Path(programs).resolve(), Path(folder).resolve())
    parts: dict[str, Callable[[], None]] = {
        "java": benchmark.java,
        "javascript": benchmark.javascript,
        "python": benchmark.python,
        "production": benchmark.production,
        "antlr": benchmark.antlr,
        "verdicts": benchmark.verdicts,
        "json": benchmark.json,
        "glr": benchmark.glr,
        "c": benchmark.c,
        "earley": benchmark.earley,
        "worst-case": benchmark.worst_case,
        "scaling": benchmark.scaling,
        "recovery": benchmark.recovery,
        "suspects": lambda: suspects.print_table(benchmark.grdp, benchmark.folder / "suspects"),
        "reparse": benchmark.reparse,
        "tables": benchmark.tables,
        "sets": benchmark.sets,
        "play": lambda: print("\n" + keystrokes.table(benchmark.grdp)),
    }
    if unknown := [name for name in names if name not in parts]:
        print(f"bench: there is no part '{unknown[0]}'; the parts are {', '.join(parts)}", file=sys.stderr)
        return 2
    benchmark.folder.mkdir(parents=True, exist_ok=True)
    for name, part in parts.items():
        if name in names or not names:
            part()
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
