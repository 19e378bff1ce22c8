"""Builds several generated C parsers into one program, and holds its answers against the interpreter's."""

import json
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from toolchain import GRDP, GeneratedTest, run

HARNESS = Path(__file__).resolve().parent / "c"
STRICT = ("-std=c89", "-pedantic", "-Wall", "-Wextra", "-Werror")
GCC = ("gcc", *STRICT)
CLANG = ("clang", *STRICT)
SANITIZED = (*GCC, "-fsanitize=address,undefined", "-fno-sanitize-recover=all")
AS_CPP = ("g++", "-x", "c++", "-pedantic", "-Wall", "-Wextra", "-Werror")
TCC = ("tcc", "-Wall", "-Werror")


@dataclass
class Subject:
    grammar: Path
    texts: Sequence[str | bytes]
    options: tuple[str, ...] = ()  # for both commands
    runs: bool = False  # its actions say each token, and each rule as it ends
    has_words: bool = False  # the message's list of what is expected is compared too
    starved: int = 3  # how many accepted inputs, and how many rejected ones, also run short of memory
    answers: list[Any] = field(default_factory=list)

    def inputs(self) -> list[bytes]:
        return [text if isinstance(text, bytes) else text.encode() for text in self.texts]


def outline(node: dict[str, Any], mark: int) -> str:
    """Only a generated parser's offsets count a byte-order mark."""
    begin, end = (offset + mark for offset in node["span"])
    inner = "".join(outline(child, mark) for child in node.get("children", []))
    return f"({node.get('field', '')}:{node.get('rule') or node['token']}#{node.get('label', '')}@{begin}-{end}{inner})"


def said_by_actions(node: dict[str, Any]) -> str:
    """Separators have no action."""
    if "token" in node:
        return str(node["text"]).replace(",", "")
    return "".join(map(said_by_actions, node["children"])) + str(node["rule"])


class CTest(GeneratedTest):
    maxDiff = 2000

    def generate_c(self, grammar: Path, name: str, *options: str) -> Path:
        return self.generate(grammar, name, "--language", "c", *options).with_suffix(".c")

    def build(self, source: Path, compiler: Sequence[str] = GCC, *others: str | Path) -> Path:
        done = run(*compiler, source, *others, "-o", source.with_suffix(".out"))
        self.assertEqual((done.returncode, done.stderr[:3000]), (0, ""))
        return source.with_suffix(".out")

    def c_program(self, grammar: str, *options: str, compiler: Sequence[str] = GCC) -> Path:
        return self.build(self.generate_c(self.write("grammar.bnf", grammar), "parser", "--main", *options), compiler, "-lm")

    def compilers(self) -> list[Sequence[str]]:
        """Not every machine has tcc, or a C library for 32 bits."""
        narrow = (*GCC, "-m32")
        has_narrow = run(*narrow, self.write("probe.c", "#include <errno.h>\nint main(void) { return 0; }\n"), "-o", self.folder / "probe")
        return [CLANG, AS_CPP, *[TCC] * bool(shutil.which("tcc")), *[narrow] * (has_narrow.returncode == 0)]

    def interpret(self, subject: Subject) -> None:
        inputs: list[str | Path] = []
        is_plain = all(isinstance(text, str) and text.isascii() and text.isprintable() for text in subject.texts)
        for number, text in enumerate(subject.inputs()):
            inputs += ["-e", text.decode()] if is_plain else [self.folder / f"input{number}"]
            if not is_plain:
                Path(inputs[-1]).write_bytes(text)
        options = [option for option in subject.options if option not in ("--force", "--no-actions")]
        done = run(GRDP, "parse", subject.grammar, "--format", "json", "--count", *options, *inputs)
        subject.answers = [json.loads(line) for line in done.stdout.split("\n")[:-1]]

    def assert_answer(self, subject: Subject, answer: Any, line: str, mark: int, place: str) -> None:
        # Forced production mode has the paper's errors and its first derivation, as in C++.
        if "--force" in subject.options and (not answer["accepted"] or answer["ambiguous"]):
            self.assertEqual(line.startswith("("), answer["accepted"], place)
            return
        if not answer["accepted"]:
            error = answer["errors"][0]
            tokens, _, words = line.rpartition("\t")
            self.assertEqual(tokens, " ".join([f"{error['line']}:{error['column']} {error['found']}", *error["expected"]]), place)
            if subject.has_words:
                self.assertEqual(words.partition("; the ")[0], "".join(error["message"].partition("; expected")[1:]), place)
            return
        tree = answer["trees"][0]
        # No node is marked for a derivation that goes round a cycle, or for other readings of the tokens.
        is_exact = answer["derivations"] != "infinite" and "SOFT(" not in subject.grammar.read_text(encoding="utf-8")
        is_ambiguous = answer["ambiguous"] if is_exact else ") ambiguous" in line
        wanted = outline(tree, mark) + " ambiguous" * is_ambiguous + (" " + said_by_actions(tree) if subject.runs else "")
        same = len(os.path.commonprefix([line, wanted]))
        self.assertEqual(line[max(same - 200, 0) : same + 200], wanted[max(same - 200, 0) : same + 200], place)

    def assert_all_agree(self, subjects: Sequence[Subject], *compilers: Sequence[str]) -> None:
        source, jobs = '#include "harness.h"\n', b""
        for number, subject in enumerate(subjects):
            if not subject.answers:
                self.interpret(subject)
            self.generate_c(subject.grammar, f"g{number}", *subject.options)
            source += f'#include "g{number}.c"\n#define P(name) g{number}_##name\n{"#define RUNS" * subject.runs}\n#include "answer.h"\n'
            left = {True: subject.starved, False: subject.starved}
            for text, answer in reversed(list(zip(subject.inputs(), subject.answers, strict=True))):
                left[answer["accepted"]] -= 1
                jobs += b"%d %d %d\n%s" % (number, len(text), left[answer["accepted"]] >= 0, text)
        source += f"static Answer* const parsers[] = {{{', '.join(f'g{number}_answer' for number in range(len(subjects)))}}};\n"
        source += "int main(int count, char** arguments) { return answer_all(arguments[count - 1], parsers); }\n"
        (self.folder / "jobs").write_bytes(jobs)
        for compiler in compilers:
            done = run(self.build(self.write("all.c", source), compiler, "-I", HARNESS), self.folder / "jobs")
            lines = done.stdout.split("\n")[:-1]
            for subject in subjects:
                own, lines = lines[: len(subject.texts)], lines[len(subject.texts) :]
                place = f"{compiler[0]}, {subject.options}, with\n{subject.grammar.read_text(encoding='utf-8')[:500]}"
                self.assertEqual(len(own), len(subject.texts), f"{place}\non {subject.texts[::-1][len(own) :][:1]}\n{done.stderr[:2000]}")
                with self.subTest(grammar=subject.grammar.name):
                    for text, answer, line in zip(subject.inputs(), subject.answers, reversed(own)):
                        self.assert_answer(subject, answer, line, 3 * text.startswith("\ufeff".encode()), f"on {text[:200]!r}, {place}")
            self.assertEqual((done.returncode, done.stderr), (0, ""))
