"""Parsers in C against the interpreter on seeded random grammars: c_random_test.py GRDP [FIRST_SEED COUNT]"""

import itertools
import random
import sys
import unittest
from collections import Counter

from c_toolchain import GCC, SANITIZED, CTest, Subject
from toolchain import GRDP, run

FIRST_SEED, COUNT = (int(sys.argv.pop(1)), int(sys.argv.pop(1))) if len(sys.argv) > 2 else (0, 18)
MACHINES = ("makes every choice", "backing up.", "plain code", "position sets")
MODES = ((), (), (), ("--mode", "prototype"), ("--mode", "production", "--force"), ("--no-fold",), ("--no-fold",))
BRACKETS = "( % )|[ % ]|{ % }|< % >|( % )@','|( % )0@0','|( % )2@3#|( % )0@2','|( % )2@#".split("|")
LETTERS = ("'a'", "'b'", "'c'")


class Writer:
    """Each grammar has a few of the notation's features, so that they meet without drowning each other."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        features = "guards operators permutations chains names words gaps soft characters shapes actions pruning".split()
        self.has = set(self.random.sample(features, self.random.randint(0, 4)))
        self.has -= {"gaps", "soft", "words"} if "characters" in self.has else set()
        self.has -= {"shapes", "pruning"} if "actions" in self.has else set()
        self.rules = "SABC"[: self.random.randint(1, 4)]

    def pick(self, feature: str, *choices: str) -> str:
        return self.random.choice(choices) if feature in self.has else ""

    def symbol(self, written: str) -> str:
        if "actions" in self.has:
            return written if written in self.rules else f'{written}:v [* say("%s", v); *]'
        return written + self.pick("names", "", ":v", ":w") + self.pick("shapes", "", "", "^", "^^", "^^^")

    def token(self) -> str:
        return self.pick("characters", "", "", "/b+/", "/a*c/", "'ab'") or self.pick("soft", "", "", "'ab'") or self.random.choice(LETTERS)

    def item(self, depth: int) -> str:
        roll = self.random.random()
        if roll < 0.2 and depth < 2:
            return self.random.choice(BRACKETS).replace("%", " | ".join(self.sequence(depth + 1) for _ in range(self.random.randint(1, 2))))
        if roll < 0.35 and depth == 0 and "permutations" in self.has:
            members = [f"( {self.symbol(letter)} {self.sequence(2)} ){self.random.choice(' ??*+')}" for letter in self.random.sample(LETTERS, 2)]
            return f"PERMUTE( {' '.join(members)} )" + self.random.choice(("", "@','"))
        guard = self.pick("guards", "!'a'", "!'b'", "&'c'") or self.pick("gaps", "~", "!~")
        return guard if guard and roll > 0.85 else self.symbol(self.random.choice(self.rules) if roll < 0.5 else self.token())

    def sequence(self, depth: int) -> str:
        if "operators" in self.has and depth == 0 and self.random.random() < 0.4:
            return " ".join(map(self.symbol, ["S", self.random.choice(LETTERS), "S"][self.random.randint(0, 1) :]))
        return " ".join(self.item(depth) for _ in range(self.random.choice((0, 1, 1, 2, 2, 2, 3))))

    def bnf(self) -> str:
        text = self.pick("characters", "SCANNERLESS\n") + self.pick("shapes", "TREE\n", "EPSILON_TREE\n")
        for rule in self.rules:
            ending = self.pick("actions", f' [* say("{rule}"); *]')
            bodies = [self.sequence(0) + ending + self.pick("names", "", " -> one", " -> two") for _ in range(self.random.randint(1, 3))]
            text += f"{rule} ::= " + (self.pick("chains", " | ", " |> ") or " | ").join(bodies) + " .\n"
            text += self.pick("pruning", "", f"INLINE({rule})\n", f"COLLAPSE({rule})\n")
        for letter in LETTERS:
            text += self.pick("operators", f"LEFT({letter})\n", f"RIGHT({letter})\n", "")
        for number, subject in enumerate(self.random.sample([*self.rules, *LETTERS], 2)):
            text += self.pick("words", f'DESCRIBE({subject} "a thing {number}")\n')
        return text + self.pick("soft", "SOFT('ab')\n")

    def foreign(self, suffixes: tuple[str, ...]) -> str:
        """Rules that ANTLR and Bison both read, whose orders of preference differ from grdp's."""

        def alternate() -> str:
            symbols = self.random.choices([*self.rules.lower() * 2, *LETTERS], k=self.random.randint(0, 3))
            return " ".join(symbol + self.random.choice(suffixes) for symbol in symbols)

        return "".join(f"{rule} : {' | '.join(alternate() for _ in range(3))} ;\n" for rule in self.rules.lower())

    def texts(self) -> list[str]:
        gaps = ("",) if "characters" in self.has else ("", " ") if self.has & {"gaps", "soft"} else (" ",)
        words = ["".join(word) for size in range(4) for word in itertools.product("abc", repeat=size)]
        words += ["".join(self.random.choices("aabbcc,", k=self.random.randint(2, 7))) for _ in range(160)]
        return sorted({"".join(letter + self.random.choice(gaps) for letter in word) for word in words}, key=lambda text: (len(text), text))


class Random(CTest):
    def subject(self, seed: int) -> Subject:
        writer = Writer(seed)
        if seed % 12 == 0:
            text = "grammar G;\n" + writer.foreign(("",) * 9 + ("?", "*", "+", "*?")) + "WS : ' ' -> skip ;\n"
            return Subject(self.write(f"r{seed}.g4", text), writer.texts())
        if seed % 12 == 1:
            return Subject(self.write(f"r{seed}.y", "%%\n" + writer.foreign(("",))), writer.texts())
        grammar, options = self.write(f"r{seed}.bnf", writer.bnf()), writer.random.choice(MODES)
        return Subject(grammar, writer.texts(), options, "actions" in writer.has, "words" in writer.has)

    def test_parsers_in_c_agree_with_the_interpreter(self) -> None:
        subjects: list[Subject] = []
        machines: Counter[str] = Counter()
        for seed in range(FIRST_SEED * 100_000, FIRST_SEED * 100_000 + 60 * COUNT):
            subject = self.subject(seed)
            done = run(GRDP, "generate", subject.grammar, "--language", "c", "--name", "probe", "-o", self.folder, "-v", *subject.options)
            self.assertIn(done.returncode, (0, 2), done.stderr)
            machine = next((machine for machine in MACHINES if machine in done.stderr), "")
            # Half are for position sets, which have the most ways to go wrong.
            if done.returncode != 0 or machines[machine] >= COUNT // (2 if machine == MACHINES[-1] else 6):
                continue
            self.interpret(subject)
            if len(subject.answers) == len(subject.texts) and sum(answer["accepted"] for answer in subject.answers) >= 4:
                machines[machine] += 1
                subjects.append(subject)
            if len(subjects) == COUNT // 2 + COUNT // 6 * 3:
                break
        self.assertEqual(set(machines), set(MACHINES))
        self.assert_all_agree(subjects[::3], SANITIZED)
        self.assert_all_agree(subjects[1::3], GCC)
        self.assert_all_agree(subjects[2::3], *self.compilers()[: 1 if FIRST_SEED else None])


unittest.main()
