"""Builds the flex and Bison peers."""

import json
import re
import subprocess
from pathlib import Path

from compiler import PEERS, compile_c, link

SYMBOL = re.compile(r"'(?:[^'\\]|\\.)+'|::=|\w+|\S")

GENERATE = "bison -Wnone --header=parser.h -o parser.c parser.y && flex -Cf -o scanner.c scanner.l"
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
    subprocess.run(GENERATE, cwd=folder, shell=True, check=True)
    return link(folder / "peer", PEERS / "bison.cc", compile_c(folder / "parser.c"), compile_c(folder / "scanner.c"))


def build_json(folder: Path) -> Path:
    return build(folder, (PEERS / "json.y").read_text(), (PEERS / "json.l").read_text())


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


def build_glr(folder: Path, plain_bnf: str) -> Path:
    """The same rules as a GLR parser that merges all ambiguities."""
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
    return build(folder, grammar, scanner + ". return YYUNDEF;\n")
