"""earley.py RULES INPUT recognises with Lark's Earley parser, building no tree. The files are as for marpa.pl."""

import importlib
import json
import sys
from pathlib import Path

rules: dict[str, list[str]] = {}
for name, symbols in json.loads(Path(sys.argv[1]).read_text()):
    items = (json.dumps(symbol[1:-1]) if symbol.startswith("'") else "r_" + symbol.lower() for symbol in symbols)
    rules.setdefault("r_" + name.lower(), []).append(" ".join(items))
grammar = "".join(f"{name}: {' | '.join(bodies)}\n" for name, bodies in rules.items()) + "%ignore /\\s+/\n"
# Imported by name, since only the benchmark installs Lark.
parser = importlib.import_module("lark").Lark(grammar, start=next(iter(rules)), lexer="basic", ambiguity="forest")
parser.parse(Path(sys.argv[2]).read_text())
