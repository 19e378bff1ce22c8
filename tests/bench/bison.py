"""Builds the flex and Bison peers."""

import json
import re
import shlex
import subprocess
from pathlib import Path

PEERS = Path(__file__).resolve().parent / "peers"
SYMBOL = re.compile(r"'(?:[^'\\]|\\.)+'|::=|\w+|\S")

BUILD = (
    "bison -Wnone --header=parser.h -o parser.c parser.y && flex -Cf -o scanner.c scanner.l && "
    f"cc -O2 -w -o peer parser.c scanner.c {shlex.quote(str(PEERS / 'main.c'))}"
)
GLR_PREAMBLE = """%glr-parser
%code {
#define YYMAXDEPTH 100000000
int yylex(void);
void yyerror(const char* message);
static int either(int one, int other) { return one | other; }
}
"""
FLEX_PREAMBLE = """%option noyywrap nounput noinput never-interactive 8bit
%{
#include "parser.h"
%}
%%
[ \\t\\r\\n]+ ;
"""


def build(folder: Path, grammar: str, scanner: str) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "parser.y").write_text(grammar, encoding="utf-8")
    (folder / "scanner.l").write_text(scanner, encoding="utf-8")
    subprocess.run(BUILD, cwd=folder, shell=True, check=True)
    return folder / "peer"


def build_json(folder: Path) -> Path:
    return build(folder, (PEERS / "json.y").read_text(), (PEERS / "json.l").read_text())


def build_pascal(folder: Path, yacc: str) -> Path:
    """An LALR(1) parser, from the rules as `transform --to yacc` writes them."""
    aliases = re.findall(r'^%token (\w+) (".*")$', yacc, re.MULTILINE)
    scanner = "%option caseless\n" + FLEX_PREAMBLE + "".join(f"{text} return T_{name};\n" for name, text in aliases)
    grammar = "%define api.token.prefix {T_}\n" + GLR_PREAMBLE.removeprefix("%glr-parser") + yacc
    return build(folder, grammar, scanner + (PEERS / "pascal-patterns.l").read_text())


def read_plain_bnf(text: str) -> dict[str, list[list[str]]]:
    """The rules of a grammar that has no brackets. Token definitions and directives are passed over."""
    rules: dict[str, list[list[str]]] = {}
    for rule in re.finditer(r"^(\w+)\s*::=(.*?)\s\.$", text, re.MULTILINE | re.DOTALL):
        alternates: list[list[str]] = [[]]
        for symbol in SYMBOL.findall(rule[2]):
            if symbol == "|":
                alternates.append([])
            elif symbol != "#":
                alternates[-1].append(symbol)
        rules.setdefault(rule[1], []).extend(alternates)
    return rules


def build_glr(folder: Path, plain_bnf: str, patterns: str = "") -> Path:
    """The same rules as a GLR parser that merges all ambiguities. `patterns` scans the named tokens."""
    rules = read_plain_bnf(plain_bnf)
    used = sorted({symbol for rule in rules.values() for alternate in rule for symbol in alternate})
    literals = {symbol: f"LITERAL_{i}" for i, symbol in enumerate(used) if symbol.startswith("'")}
    names = {symbol: literals.get(symbol, symbol) for symbol in used} | {rule: f"rule_{rule}" for rule in rules}

    grammar = GLR_PREAMBLE + "".join(f"%token {names[token]}\n" for token in used if token not in rules) + "%%\n"
    for rule, alternates in rules.items():
        bodies = [" ".join(names[symbol] for symbol in alternate) or "%empty" for alternate in alternates]
        grammar += f"{names[rule]}: " + " | ".join(f"{body} %merge <either>" for body in bodies) + ";\n"

    scanner = FLEX_PREAMBLE
    for literal, name in literals.items():
        text = re.sub(r"\\(.)", r"\1", literal[1:-1])
        scanner += f"{json.dumps(text)} return {name};\n"
    return build(folder, grammar, scanner + patterns + ". return YYUNDEF;\n")
