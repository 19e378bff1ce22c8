"""Parsers in C against the interpreter, for every sample and each feature of the scanner: c_samples_test.py GRDP"""

import random
import re
import unittest
from pathlib import Path

from c_toolchain import CLANG, GCC, SANITIZED, CTest, Subject
from toolchain import ROOT, WIDE, WIDE_TEXTS

# Each grammar with the pieces that its inputs are made of.
SCANNERS: dict[str, tuple[str, list[str]]] = {
    "rdp": (
        r"""CASE_INSENSITIVE s ::= { 'Begin' | ID | INTEGER | REAL | '..' | EOLN | STRING('\'') | STRING_ESC('"' '\\') | CHAR_ESC('`' '\\') } .
        c ::= COMMENT_NEST('(*' '*)') COMMENT_LINE('rem') COMMENT('{' '}') .""",
        ["BEGIN ", "remark ", "rem x", "1..2 ", "1.5e3", "\r\n", "'it''s'", "'", '"\\""', '"\\', "`\\x41", "`é", "(* (* *)", "*)", "{}"],
    ),
    "backing_up": (r"s ::= { 'a' | /a+b/ | /é+語/ | STR | '/' } . STR = /'[^'\n]*'/ . SKIP(/\/\*[^*]*\*\//)", ["a", "aaaa", "b", "é語", "'x'", "'", "/", "/* */", "/*", " "]),
    "modes": (
        r"""s ::= { ID | '"' { TEXT | '{' s '}' } '"' } . TEXT = /[^"{]+/ . MODE(main '"' PUSH(quoted) '}' POP) MODE(quoted '"' POP '{' PUSH(main) TEXT)""",
        ["x ", '"a b"', '"a{x}é"', '"{', '}"', '"'],
    ),
    "nested": (r"s ::= { ID | /\[(=*)\[.*?\]\1\]/s } . FRAGMENT(n /<([^<>]|{n})*>/) SKIP(/{n}/)", ["x ", "[[a]]", "[=[]]]=]", "<a<é>>", "<", ">", "[=[", "\n"]),
    "blocks": (
        "INDENTATION('<' '>' BLOCK(':')) s ::= { v NEWLINE } . v ::= ID | '<' { v | ':' NEWLINE INDENT s DEDENT } '>' .",
        ["x\n", "x\n", "<x\n>\n", "<:\n  x>\n", "<:\n  x\n", ">", "\n", " ", "\t"],
    ),
    "gaps": ("s ::= { t ( ';' | LINE_BREAK !';' ) } . t ::= 'r' [ !LINE_BREAK ID ] | '@' ~ ID .", ["r ", "r\n", "x\n", "@", "@x;", ";", "\n"]),
    "soft": (
        r"""SOFT('>>' RE) s ::= { t ID ';' | v { ( '<' | '>>' | '/' ) v } '!' } . t ::= ID [ '<' t '>' ] . v ::= ID | RE . RE = /\/[^\/\n]+\// .""",
        ["a<b<c>> d;", "a<b<c>> d!", "a / b / c!", '/"/ !', "/ ", ">>", "é"],
    ),
    "soft_blocks": (
        "INDENTATION SOFT('>>') s ::= { ( ID '>>' ID | '<' '>' ~ '>' | '(' ID ')' ) NEWLINE [ INDENT s DEDENT ] } .",
        ["a >> b\n", "<>>\n", " <>>\n", "(\na)\n", "  a>>b\n", "<> >", "\n"],
    ),
    "keywords": ("SOFT_KEYWORDS('show') s ::= { 'show' ID ';' | ID '=' ID ';' } .", ["show show;", "show = a;", "show ", "a = show;", ";"]),
    "lines": (r"WHITESPACE(/ /) s ::= { /[^\n]+/ '\n' } .", ["a", "b\r\n", "\r", "c\n", "\x7f\x9b\n", "\ufeff"]),
    "characters": ("SCANNERLESS s ::= { /b+/ /b+c?/ | /[é-語]/ } .", ["bb", "bbc", "b", "é", "語", "𝄞"]),
    "members": (
        "s ::= PERMUTE( " + " ".join(f"'m{number}'?" for number in range(38)) + " 'y'+ 'z' )@',' .",
        ["y,z", "z,y", ",m1", ",m33", ",m37", ",y", "m31,"],
    ),
}
BYTES = (
    r"""BYTES s ::= { FRAME | STRING('"') } . FRAME = /\xFF[\x00-\xFF]{2}/ .""",
    r"""BYTES s ::= { FRAME | STRING('"') | CHAR('\xAB') } . FRAME = /\xFF[\x00-\xFF]{2}/ .""",
)


def examples_of(grammar: Path) -> list[str]:
    """The inputs of its test file, and its example files as they are, cut short, and with a word left out."""
    texts = re.findall(r"^=== [^\n]*\n(.*?)\n?(?=^--- |^=== |\Z)", grammar.with_suffix(".test").read_text(encoding="utf-8"), re.M | re.S)
    texts += [path.read_text(encoding="utf-8") for path in sorted(grammar.parent.glob("example.*")) if path.suffix not in (".bnf", ".test")]
    choose = random.Random(0)
    for text in texts[-12:]:
        words = re.split(r"\b", text)
        words.pop(choose.randrange(len(words)))
        texts += [text[: len(text) * 2 // 3], "".join(words), "\ufeff" + text.replace("\n", "\r\n")]
    return texts


class Samples(CTest):
    def test_every_sample(self) -> None:
        grammars = sorted(ROOT.glob("samples/*/*.bnf"))
        self.assert_all_agree([Subject(path, examples_of(path), ("--no-actions",), starved=1) for path in grammars], GCC)

    def test_the_small_samples_in_prototype_mode(self) -> None:
        grammars = [ROOT / f"samples/{name}/{name}.bnf" for name in ("json", "pascal", "adder")]
        self.assert_all_agree([Subject(path, examples_of(path), ("--mode", "prototype"), starved=0) for path in grammars], GCC)

    def test_alternatives_with_very_many_first_tokens(self) -> None:
        self.assert_all_agree([Subject(self.write("wide.bnf", WIDE), WIDE_TEXTS, starved=0)], GCC)

    def test_left_recursion_inside_a_group_is_no_left_operand_in_antlrs_order(self) -> None:
        rules = "s : s b*? 'b' | 'b' | b 'a' s ; a : 'a'* s | 'b' s | ; b : b 'c' | 'a'* a*? s | b+ 'c'? s ;"
        self.assert_all_agree([Subject(self.write("G.g4", f"grammar G; {rules}"), ["bbcbb", "bbcbcb", "bbcbbcb"])], GCC)

    def test_the_features_of_the_scanner(self) -> None:
        choose = random.Random(0)
        subjects = []
        for name, (grammar, pieces) in SCANNERS.items():
            texts = sorted({"".join(choose.choices(pieces, k=choose.randint(0, 5))) for _ in range(120)}, key=lambda text: (len(text), text))
            subjects.append(Subject(self.write(f"{name}.bnf", grammar), texts))
        subjects.append(Subject(subjects[-1].grammar, subjects[-1].texts, ("--mode", "prototype")))
        frames = [b"\xff\r\n", b'"\xff\x80"', b"\xff\xc3\0", b"\xab\x80", b"\xe9", b"\xff"]
        for number, grammar in enumerate(BYTES):
            subjects.append(Subject(self.write(f"bytes{number}.bnf", grammar), [b"".join(choose.choices(frames, k=2)) for _ in range(30)]))
        self.assert_all_agree(subjects, SANITIZED, CLANG)
        for subject in subjects:
            self.assertEqual({answer["accepted"] for answer in subject.answers}, {False, True}, subject.grammar.name)


unittest.main()
