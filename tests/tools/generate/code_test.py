"""What generated code promises whatever the grammar: code_test.py GRDP [TEST...]"""

import re
import unittest

from toolchain import GRDP, WIDE, WIDE_COUNT, WIDE_TEXTS, GeneratedTest, run

# One list of each kind, and nesting. The extra alternates decide which machine is chosen.
LISTS = """s ::= 'L' left | 'R' right | 'M' mutual | 'B' ('x')@',' | box {extra} .
left ::= left ',' 'x' | 'x' .
right ::= 'x' [ ',' right ] .
mutual ::= 'x' rest . rest ::= ',' mutual | # .
box ::= '[' box ']' | 'x' .
indirect ::= link | 'x' . link ::= indirect ',' 'x' .
shared ::= 'x' ',' shared | 'x' ."""


def hoffmann_family(n: int) -> str:
    """G_n of Hoffmann, "Efficient Recursive Parsing"."""
    calls = [f"'a{i}' A{(i + 1) % n}" for i in range(n)]
    return "S ::= A0 '$' .\n" + "".join(f"A{i} ::= {calls[i]} {calls[i]} | 'b{i}' .\n" for i in range(n))


class Code(GeneratedTest):
    def rule_functions(self, grammar: str) -> str:
        source = self.generate(self.write("grammar.bnf", grammar), "parser").read_text()
        return source[source.index("struct Descent") : source.index("// The rest of this file")]

    def test_an_alternative_with_very_many_first_tokens_has_no_case_for_each(self) -> None:
        self.assertLess(self.rule_functions(WIDE).count("case "), 2 * WIDE_COUNT + 10)
        inputs = [self.write(f"{i}.txt", text) for i, text in enumerate(WIDE_TEXTS)]
        self.assert_agrees(self.program(WIDE), self.folder / "grammar.bnf", *inputs)

    def test_long_lists_are_not_nesting_and_deep_nesting_is_an_error(self) -> None:
        both = "| 'S' shared | 'I' indirect"
        for extra, lists, *options in ("", "LRMB"), (both, "LRMBSI"), ("| 'S' shared", "LRMBS", "--no-fold"), (both, "LRMBSI", "--no-fold"):
            with self.subTest(extra=extra, options=options):
                program = self.program(LISTS.format(extra=extra), *options)
                for kind in lists:
                    done = run(program, self.write("list.txt", kind + ",".join("x" * 50_000)))
                    self.assertEqual((done.returncode, done.stdout.count('"x"')), (0, 50_000), kind)
                nested = self.write("nested.txt", "[" * 9000 + "x" + "]" * 9000)
                self.assertEqual(run(program, nested).stdout.count("(box"), 9001)
                self.assertEqual(run(program, "--max-depth", "100", nested).returncode, 3)
                done = run(program, self.write("deep.txt", "[" * 100_000 + "x" + "]" * 100_000))
                self.assertEqual(done.returncode, 3)
                self.assertIn("nested more than 10000 rules deep", done.stderr)

    def test_backing_up_stays_linear(self) -> None:
        """Nothing is timed: work that is quadratic or worse at these sizes does not end."""
        grammar = """S ::= E | { Y | 'a' } | 'k' { 'k' | /k+m/ } . Y ::= { 'a' } 'b' .
            E ::= T '+' E | T . T ::= F '*' T | F . F ::= '(' E ')' | 'n' ."""
        for options, functions in ((), "`match_`"), (("--no-fold",), "`Descent`"):
            program = self.program(grammar, *options)
            self.assertRegex((self.folder / "parser.cpp").read_text()[:300], f"(?s)backing up.*{functions}")
            for text in "(" * 2000 + "n" + ")" * 2000, "a" * 300_000, "k" * 300_000:
                self.succeed(program, "--quiet", self.write("input.txt", text))

    def test_folded_grammars_stay_linear_with_trees_errors_and_any_depth(self) -> None:
        program = self.program(
            """S ::= 'f' A A 'x' | 'f' A 'y' | 'n' N | 'r' R 'a' 'z' | 'd' D .  A ::= { 'a' } .  R ::= 'a' R | # .
            N ::= { Y | 'a' } 'c' .  Y ::= { 'a' } 'b' .  D ::= '(' D ')' 'p' | '(' D ')' 'q' | # ."""
        )
        self.assertIn("`match_`", (self.folder / "parser.cpp").read_text()[:300])
        n = 100_000
        for text in "f" + "a" * n + "y", "n" + "a" * n + "c", "r" + "a" * n + "z", "d" + "(" * n + ")q" * n:
            with self.subTest(text=text[:3]):
                path = self.write("input.txt", text)
                self.succeed(program, "--quiet", path)
                self.assertEqual(self.succeed(program, "--max-depth", str(2 * n), path).count('"'), 2 * len(text))
                self.assertIn(f":1:{len(text)}: error", run(program, self.write("input.txt", text[:-1] + "f")).stderr)

    def test_a_grammar_that_cannot_have_plain_functions_says_why(self) -> None:
        grammar = self.write("Lazy.g4", "grammar Lazy; s: x*? x* EOF; x: 'a'; WS: ' ' -> skip;")
        program = self.program(grammar)
        self.assertRegex((self.folder / "parser.cpp").read_text()[:500], "(?s)position sets.*ANTLR")
        self.assert_agrees(program, grammar, self.write("good.txt", "a a a"), self.write("bad.txt", "a b"))

    def test_the_scanner_agrees_with_its_portable_fallback(self) -> None:
        """Runs of every length up to three vectors, which end at a stop, a wide character or the end of the text."""
        grammar = self.write(
            "grammar.bnf",
            r"""s ::= { NAME | TEXT | NUMBER } . NAME = /[a-zé_][a-z0-9é_]*/ . NUMBER = /[0-9]+/ .
            TEXT = /"([^"\\\x00-\x1F]|\\.)*"/ . WHITESPACE(/[ \t\n]+/ /#[^\n]*/)""",
        )
        source = self.generate(grammar, "parser", "--main")
        self.assertIn("= skip_until<", source.read_text())
        self.assertIn("= skip_run<", source.read_text())
        lines = [
            f'{" " * (size // 2)}{"a" * size}é{"b" * size} {"7" * size}"{"x" * size}\\"€{"~" * size}"#{"c" * size}é\n'
            for size in range(50)
        ]
        endings = [start + letter * size for start, letter in (("", "a"), ("", " "), ("#", "c"), ('"', "x")) for size in (15, 16, 17)]
        texts = ["".join(lines), lines[20] + '"' + "x" * 20 + '\t"', *endings]
        inputs = [self.write(f"{number}.txt", text) for number, text in enumerate(texts)]
        for flags in (), ("-U__SSE2__",):
            self.assert_agrees(self.compile(source, *flags), grammar, *inputs)

    def test_hoffmanns_g1_has_loops(self) -> None:
        code = self.rule_functions(
            "S ::= E '$' . E ::= T E1 . E1 ::= '+' T E1 | # . T ::= F T1 . T1 ::= '*' F T1 | # . F ::= 'i' | '(' E ')' ."
        )
        for rule in "E1", "T1":
            body = re.split(rf"void parse_{rule}\(\)", code)[1].split("\n\n")[0]
            self.assertIn("while (true)", body)
            self.assertNotIn(f"parse_{rule}", body)

    def test_hoffmanns_family_gives_linear_code(self) -> None:
        small, large = (self.rule_functions(hoffmann_family(n)) for n in (20, 200))
        self.assertLess(large.count("\n"), 10.5 * small.count("\n"))
        self.assertEqual(large.count("while (true)"), 1)

    def test_users_text_stays_text(self) -> None:
        grammar = self.write(
            'odd "name"\n??) \\',
            r"""class ::= int a_b a__b _a_b été NULL parse in_ { '*/' | '"' | '\\' | '??/' | '\n' | '\0' | '\u{202E}' | 'end' | 'none' } .
            int ::= 'int' [* (void)0; // ends in a comment *] . a_b ::= '+' . a__b ::= '+_' . _a_b ::= 'plus' . été ::= 'é' .
            NULL ::= EOF . EOF = /\\+\?\?\// . parse ::= # . in_ ::= # .""",
        )
        text = self.write("input.txt", 'int + +_ plus é \\??/ */ " \\ ??/\n\0\u202e end none')
        for compiler in "g++", "clang++":
            self.assert_agrees(self.program(grammar, compiler=compiler), grammar, text)

    def test_forced_production_mode_and_the_empty_language(self) -> None:
        program = self.program("S ::= { 'a' } 'a' 'a' | 'b' .", "--mode", "production", "--force", "--no-fold")
        self.assertEqual([run(program, self.write("input.txt", text)).returncode for text in ("b", "aaa")], [0, 1])
        self.assertEqual(run(program, self.folder / "absent").returncode, 2)
        self.assertEqual(run(self.program("S ::= 'a' S [* *] ."), self.write("input.txt", "a")).returncode, 1)

    def test_the_bytes_are_the_same_on_every_run(self) -> None:
        grammar = self.write("grammar.bnf", LISTS.format(extra="| 'I' indirect [* *]"))
        for folder in "one", "other":
            self.succeed(GRDP, "generate", grammar, "--main", "-o", self.folder / folder)
        for name in "grammar.hpp", "grammar.cpp":
            self.assertEqual((self.folder / "one" / name).read_bytes(), (self.folder / "other" / name).read_bytes())


unittest.main()
