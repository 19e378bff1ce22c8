"""Makes the benchmark's inputs. They depend on nothing but a fixed seed."""

import json
import random
import re
from pathlib import Path

WORDS = "id name kind tags owner created résumé location value children note enabled ratio".split()


def json_value(choose: random.Random, depth: int) -> object:
    kind = choose.randrange(10 if depth > 0 else 7)
    if kind < 3:
        return " ".join(choose.choices(WORDS, k=choose.randint(1, 4))) + choose.choice(["", "", "", "\n"])
    if kind < 5:
        return choose.randrange(10 ** choose.randint(1, 9))
    if kind == 5:
        return round(choose.uniform(-1000, 1000), choose.randint(1, 6))
    if kind == 6:
        return choose.choice([True, False, None])
    if kind == 7:
        return [json_value(choose, depth - 1) for _ in range(choose.randrange(6))]
    return json_object(choose, depth - 1)


def json_object(choose: random.Random, depth: int) -> dict[str, object]:
    return {key: json_value(choose, depth) for key in choose.sample(WORDS, choose.randint(1, 8))}


def write_json(path: Path, size: int) -> Path:
    """Indented records of mixed values, of about `size` bytes."""
    choose = random.Random(1)
    records: list[str] = []
    while size > 0:
        records.append(json.dumps(json_object(choose, 3), indent=2, ensure_ascii=False))
        size -= len(records[-1].encode())
    path.write_text("[\n" + ",\n".join(records) + "\n]\n", encoding="utf-8")
    return path


def write_repeated(path: Path, program: Path, words: int) -> Path:
    """The program end to end, until there are so many words. Java's imports stand only once."""
    text = program.read_text(encoding="utf-8")
    imports = re.match(r"(\s*(import|package) [^;]*;)*", text)
    body = text[imports.end() if imports else 0 :]
    path.write_text(text + body * (words // len(body.split())), encoding="utf-8")
    return path


def write_pascal(path: Path, program: Path, words: int) -> Path:
    """The program with its procedures repeated."""
    text = program.read_text(encoding="utf-8")
    begin, end = text.index("\nfunction "), text.rindex("\nbegin")
    copies = words // len(text[begin:end].split())
    path.write_text(text[:begin] + text[begin:end] * copies + text[end:], encoding="utf-8")
    return path


def write_chained_grammar(path: Path, rules: int) -> Path:
    """FIRST flows up the chain and FOLLOW down it, so iterating in any one order takes a pass for each rule."""
    lines = [
        f"r{i} ::= r{i + 1} | 't{i % 100}' [ 't{i * 7 % 100}' r{i * 13 % rules} 'end' ] ." for i in range(rules - 1)
    ]
    path.write_text("\n".join(lines) + f"\nr{rules - 1} ::= 'last' .\n")
    return path
