"""Sets grdp beside its peers: bench.py GRDP WORK_FOLDER [NAME...]. docs/performance.md has the method."""

import json
import re
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import antlr
import bison
import inputs
import recovery
import scaling
from measure import Command, side_by_side

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
LANGUAGES = ROOT.parent / "shared" / "cases" / "languages"
PROGRAMS = Path(__file__).resolve().parent / "programs"
COPIES = 100
GLR = "flex -Cf, Bison GLR"


class Benchmark:
    def __init__(self, grdp: Path, folder: Path) -> None:
        self.grdp = grdp
        self.folder = folder

    def recognise(self, grammar: Path, text: Path, *options: str) -> Command:
        return [self.grdp, "parse", grammar, text, "--quiet", *options]

    def generated(self, grammar: Path, text: Path) -> Command:
        folder = self.folder / "generated"
        subprocess.run([self.grdp, "generate", grammar, "--main", "-o", folder], check=True)
        program = folder / grammar.stem
        subprocess.run(["c++", "-std=c++17", "-O2", program.with_suffix(".cpp"), "-o", program], check=True)
        return [program, "--quiet", text]

    @staticmethod
    def row(work: str, ours: Command, peer_name: str, peer: Command) -> None:
        own, other = side_by_side(ours, peer)
        print(
            f"| {work} | {own.seconds * 1000:,.1f} ms, {own.megabytes:,.0f} MB | {peer_name} "
            f"| {other.seconds * 1000:,.1f} ms, {other.megabytes:,.0f} MB | {other.seconds / own.seconds:,.2f}x |",
            flush=True,
        )

    def json(self) -> None:
        text = inputs.write_json(self.folder / "input.json", 30_000_000)
        peer: Command = [bison.build_json(self.folder / "json"), text]
        grammar = SAMPLES / "json" / "json.bnf"
        self.row("JSON, 30 MB", self.recognise(grammar, text), "flex -Cf, Bison", peer)
        self.row("JSON, prototype mode", self.recognise(grammar, text, "--mode", "prototype"), "flex -Cf, Bison", peer)
        generated = self.generated(grammar, text)
        self.row("JSON, generated parser", generated, "flex -Cf, Bison", peer)
        for name, *libraries in ("RapidJSON",), ("PEGTL",), ("simdjson", "-lsimdjson"):
            program = self.folder / name.lower()
            source = bison.PEERS / f"{name.lower()}.cc"
            subprocess.run(["c++", "-std=c++17", "-O2", "-DNDEBUG", source, "-o", program, *libraries], check=True)
            self.row("JSON, generated parser", generated, name, [program, text])

    def pascal(self) -> None:
        grammar = SAMPLES / "pascal" / "pascal.bnf"
        text = inputs.write_pascal(self.folder / "input.pas", grammar.with_name("example.pas"), 3_000_000)
        peer: Command = [bison.build_pascal(self.folder / "pascal", self.as_yacc(grammar.read_text())), text]
        self.row("Pascal, 20 MB", self.recognise(grammar, text), "flex -Cf, Bison", peer)
        self.row("Pascal, generated parser", self.generated(grammar, text), "flex -Cf, Bison", peer)

    def as_yacc(self, rules: str) -> str:
        command: Command = [self.grdp, "transform", "-", "--to", "yacc"]
        cased = rules.replace("CASE_INSENSITIVE", "")
        return subprocess.run(command, input=cased, check=True, capture_output=True, text=True).stdout

    def languages(self) -> None:
        """These grammars are not ours to ship, so their rows appear only where they are at hand."""
        for name, stem, program in (
            ("C", "c", "c-gtb_src.tok"),
            ("C++", "cpp", "cpp-artsupport.tok"),
            ("Java", "java", "java-Life.tok"),
        ):
            grammar = LANGUAGES / f"{stem}.bnf"
            if not grammar.exists():
                continue
            text = inputs.write_repeated(self.folder / f"input.{stem}", LANGUAGES / program, 1_000_000)
            peer: Command = [bison.build_glr(self.folder / stem, grammar.read_text(encoding="utf-8")), text]
            self.row(f"ambiguous {name}, a million tokens", self.recognise(grammar, text), GLR, peer)
            self.row(f"ambiguous {name}, with our tree", [self.grdp, "parse", grammar, text, "--no-tree"], GLR, peer)
            if stem == "java":
                build: Command = ["env", "-C", self.folder / stem, "sh", "-c", bison.BUILD]
                self.row("Java, to the first answer", self.recognise(grammar, LANGUAGES / program), "Bison and cc", build)

    def rules_as_json(self, grammar: Path) -> Path:
        rules = bison.read_plain_bnf(grammar.read_text(encoding="utf-8"))
        path = self.folder / "rules.json"
        path.write_text(json.dumps([[name, alternate] for name, rule in rules.items() for alternate in rule]))
        return path

    def earley(self) -> None:
        grammar, program = LANGUAGES / "c.bnf", LANGUAGES / "c-gtb_src.tok"
        if not grammar.exists():
            return
        rules = self.rules_as_json(grammar)
        text = inputs.write_repeated(self.folder / "input.c", program, 1_000_000)
        marpa: Command = ["perl", bison.PEERS / "marpa.pl", rules, text]
        self.row("ambiguous C, a million tokens", self.recognise(grammar, text), "Marpa::R2", marpa)
        lark: Command = ["/usr/bin/python3", bison.PEERS / "earley.py", rules, program]
        self.row("ambiguous C, one program", self.recognise(grammar, program), "Lark, Earley", lark)

    def lua(self) -> None:
        grammar = SAMPLES / "lua" / "lua.bnf"
        text = inputs.write_repeated(self.folder / "input.lua", SAMPLES / "lua" / "example.lua", 600_000)
        rewrite: Command = [self.grdp, "transform", grammar, "--to-bnf"]
        plain = subprocess.run(rewrite, check=True, capture_output=True, encoding="utf-8").stdout
        peer = bison.build_glr(self.folder / "lua", plain, (bison.PEERS / "lua-patterns.l").read_text())
        self.row("Lua, a million tokens", self.recognise(grammar, text), GLR, [peer, text])

    def antlr(self) -> None:
        for name, parser, start, program, words in (
            ("Java 8", "java8/Java8Parser.g4", "compilationUnit", "ledger.java", 2_000),
            ("SQLite", "sqlite/SQLiteParser.g4", "parse", "ledger.sql", 50_000),
        ):
            grammar = LANGUAGES.parent / "antlr" / parser
            if not grammar.exists():
                continue
            text = inputs.write_repeated(self.folder / program, PROGRAMS / program, words)
            other = antlr.warm_seconds(self.folder / "antlr", grammar, start, text)
            # Start-up is left out of grdp's time as well: it is what each further copy of the input adds.
            once = self.recognise(grammar, text, "--start", start)
            first, many = side_by_side(once, [*once, *[text] * COPIES])
            own = (many.seconds - first.seconds) / COPIES
            print(
                f"| {name}, ANTLR's grammar, {text.stat().st_size / 1e3:.0f} kB | {own * 1000:,.2f} ms "
                f"| ANTLR 4.13 | {other * 1000:,.1f} ms | {other / own:,.1f}x |",
                flush=True,
            )

    def worst_case(self) -> None:
        grammar = self.folder / "worst.bnf"
        grammar.write_text("S ::= S S S | S S | 'b' .\n")
        text = self.folder / "input.worst"
        text.write_text("b " * 300)
        peer: Command = ["perl", bison.PEERS / "marpa.pl", self.rules_as_json(grammar), text]
        self.row("`S ::= S S S \\| S S \\| 'b'`, 300 tokens", self.recognise(grammar, text), "Marpa::R2", peer)
        text.write_text("b " * 3000)
        (own,) = side_by_side(self.recognise(grammar, text), seconds=0)
        print(f"| The same, 3,000 tokens | {own.seconds * 1000:,.1f} ms, {own.megabytes:,.0f} MB | | | |")

    def scaling(self) -> None:
        print("\n| Input | Tokens | Time | Memory | Bytes for a token |\n|---|---|---|---|---|")
        pascal = SAMPLES / "pascal" / "example.pas"
        writers: dict[Path, scaling.Writer] = {
            SAMPLES / "json" / "json.bnf": lambda path, size: inputs.write_json(path, 5 * size),
            SAMPLES / "pascal" / "pascal.bnf": lambda path, size: inputs.write_pascal(path, pascal, size),
            SAMPLES / "lua" / "lua.bnf": scaling.repeating(SAMPLES / "lua" / "example.lua"),
            SAMPLES / "adder" / "adder.bnf": scaling.repeating(SAMPLES / "adder" / "example.adder"),
            SAMPLES / "calculator" / "calculator.bnf": scaling.repeating(SAMPLES / "calculator" / "example.txt"),
            LANGUAGES / "c.bnf": scaling.repeating(LANGUAGES / "c-gtb_src.tok"),
        }
        for grammar, write in writers.items():
            if grammar.exists():
                print(scaling.row(grammar.name, self.grdp, grammar, write, self.folder), flush=True)
        for name in scaling.SHAPES:
            print(scaling.shape_row(name, self.grdp, self.folder), flush=True)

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
                print(recovery.row(name, self.grdp, grammar, program, self.folder / "mutants"), flush=True)

    def tables(self) -> None:
        """Pascal with `end` after each `if`, which makes it LR(1) without a restriction."""
        pascal = (SAMPLES / "pascal" / "pascal.bnf").read_text()
        grammar = self.folder / "closed.y"
        grammar.write_text(self.as_yacc(pascal.replace("( 'else' statement | !'else' )", "[ 'else' statement ] 'end'")))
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


def main(grdp: str, folder: str, *names: str) -> int:
    benchmark = Benchmark(Path(grdp).resolve(), Path(folder).resolve())
    parts: dict[str, Callable[[], None]] = {
        "json": benchmark.json,
        "pascal": benchmark.pascal,
        "languages": benchmark.languages,
        "earley": benchmark.earley,
        "lua": benchmark.lua,
        "antlr": benchmark.antlr,
        "worst-case": benchmark.worst_case,
        "scaling": benchmark.scaling,
        "recovery": benchmark.recovery,
        "tables": benchmark.tables,
        "sets": benchmark.sets,
    }
    if unknown := [name for name in names if name not in parts]:
        print(f"bench: there is no part '{unknown[0]}'; the parts are {', '.join(parts)}", file=sys.stderr)
        return 2
    benchmark.folder.mkdir(parents=True, exist_ok=True)
    if not names or set(names) - {"scaling", "recovery", "tables", "sets"}:
        print("| Work | grdp | Peer | Peer's cost | grdp's speed |\n|---|---|---|---|---|")
    for name, part in parts.items():
        if name in names or not names:
            part()
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
