"""Generated parsers for real grammars, against the interpreter: languages_test.py GRDP [TEST...]"""

import unittest

from toolchain import ROOT, GeneratedTest, run

SAMPLES = ROOT / "samples"
LANGUAGES = ROOT.parent / "shared" / "cases" / "languages"


class Languages(GeneratedTest):
    def check(self, stem: str, example: str, *texts: str, compiler: str = "clang++") -> None:
        grammar = SAMPLES / f"{stem}.bnf"
        whole = (grammar.parent / example).read_text(encoding="utf-8")
        saved = ["\ufeff" + whole, whole.replace("\n", "\r\n"), whole.replace("\n", "\r"), whole[: len(whole) * 2 // 3]]
        inputs = [self.write(f"{i}.txt", text) for i, text in enumerate([whole, *saved, "", "é", *texts])]
        program = self.program(grammar, "--no-actions", compiler=compiler)
        self.assert_agrees(program, grammar, *inputs)
        self.assert_agrees(program, grammar, inputs[0], options=("--labels",))

    def test_samples(self) -> None:
        long_string = '["' + "é語𝄞 text\\n" * 9 + '", -0.5e+10' + " " * 40 + "]"
        self.check("json/json", "example.json", long_string, '["a\tb"]', "[1.]", "[tru]", '{"a":\n\t"é" 1}')
        self.check("calculator/calculator", "example.txt", "1e+;", "let 1")
        self.check("paper/example", "example.txt", "ababbcd", "abbb")
        self.check("lua/lua", "example.lua", "a = b\n(f)()", "--[[ open", "x = [==[ ]] ]==]..0x.1p", "x = 'a")

    def test_python_on_the_scripts_of_these_tests(self) -> None:
        grammar = SAMPLES / "python" / "python.bnf"
        self.assert_agrees(self.program(grammar), grammar, *ROOT.glob("tests/**/*.py"), self.write("bad.py", "if a:\nb"))

    def test_indentation_modes_shaped_trees_and_recovery(self) -> None:
        grammar = SAMPLES / "adder" / "adder.bnf"
        whole = (grammar.parent / "example.adder").read_text(encoding="utf-8")
        faulty = [whole.replace(old, new) for old, new in ((":", ""), ("    case 1", "  case 1"), ("1,", "1 $"), ("10)", "10"))]
        texts = (whole, "\ufeff" + whole.replace("\n", "\r\n"), whole[:150], "", "é = a < b < c", "match(match)", *faulty)
        inputs = [self.write(f"{i}.txt", text) for i, text in enumerate(texts)]
        program = self.program(grammar, "--recover", compiler="clang++")
        self.assert_agrees(program, grammar, *inputs)
        self.assert_agrees(program, grammar, *inputs, options=("--recover",))

    def test_operators_group_and_orders_choose_as_in_the_interpreter(self) -> None:
        for name, text, inputs in (
            ("levels.bnf", "RIGHT('r') LEFT('+') LEFT('*') e ::= e ( '+' e | '*' e ) | 'r' [ e ] | 'a' .", ("r a + a * a", "a * r + a", "r r")),
            (
                "Order.g4",
                "grammar Order; s: x*? y* EOF; x: e | 'b'; y: 'b' | 'b' 'b'; e: e '+' | e '+' e | '+' e | 'a'; WS: ' ' -> skip;",
                ("a + + a", "b b b", "a + + a + b b", "a + c"),
            ),
            (
                "order.y",
                "%left '*'\n%%\ne: e '-' e | e '*' e | y | x ; x: 'a' ; y: 'a' ;",
                ("a - a - a", "a * a * a - a * a", "a - a * a", "a a"),
            ),
        ):
            grammar = self.write(name, text)
            self.assert_agrees(self.program(grammar), grammar, *(self.write(f"{i}.txt", each) for i, each in enumerate(inputs)))

    def test_both_scanners_tell_of_tokens_that_do_not_end(self) -> None:
        rules = r"""s ::= { ID | STR | '/' ID } . STR = /"[^"\t\n]*"/ . SKIP(/\/\*[^*]*\*\//) """
        told = {
            '\ufeffa "é\nb': "1:3: error: this STR is not closed",
            'a "b\rc"\r': "1:3: error: this STR is not closed",
            '"a\tb"': "1:1: error: this STR cannot go on with '\\t' at 1:3",
            "a /* b": "expected ID; the comment that could begin at 1:3 is not closed",
            "a / /": "unexpected '/'; expected ID\n",
        }
        for tables in ("", "FRAGMENT(n /<{n}*>/) SKIP(/{n}/)"):
            program = self.program(rules + tables)
            for text, message in (told | ({"a <<>": "1:3: error: this comment is not closed"} if tables else {})).items():
                with self.subTest(tables=tables, text=text):
                    self.assertIn(message, run(program, self.write("input.txt", text)).stderr)

    def test_choices_inside_a_terminal_without_a_scanner(self) -> None:
        grammar = self.write("runs.bnf", "SCANNERLESS s ::= /b+/ /b+c?/ { 'c' } .")
        inputs = [self.write(f"{text}.txt", text) for text in ("bbbcc", "b", "bbxbc")]
        self.assert_agrees(self.program(grammar, "--recover"), grammar, *inputs, options=("--recover",))

    def test_line_ends_and_control_characters(self) -> None:
        grammar = self.write("lines.bnf", r"WHITESPACE(/ /) s ::= { /[^\n]+/ '\n' } .")
        inputs = [self.write(f"{i}.txt", text) for i, text in enumerate(("a\r\nb\n", "a\rb\r", "\x7f\x9b\xa0\x1b\n", "a\r\n\r\n"))]
        program = self.program(grammar)
        self.assertEqual(self.succeed(program, inputs[0]), '(s "a" "\\r\\n" "b" "\\n")\n')
        self.assert_agrees(program, grammar, *inputs)

    def test_rdp_tokens(self) -> None:
        grammar = self.write(
            "rdp.bnf",
            r"""CASE_INSENSITIVE s ::= { 'Begin' | ID | INTEGER | REAL | '..' | EOLN | STRING('\'') | CHAR_ESC('`' '\\') } .
            c ::= COMMENT_NEST('(*' '*)') COMMENT_LINE('rem') .""",
        )
        texts = ("BEGIN remark 1..2 1.5e3\r\n'it''s' `\\x41 rem x\n(* (* *) *)", "'open", "a (* (* *)", "`")
        inputs = [self.write(f"{i}.txt", text) for i, text in enumerate(texts)]
        self.assert_agrees(self.program(grammar), grammar, *inputs)

    @unittest.skipUnless(LANGUAGES.exists(), "these grammars are not ours to ship")
    def test_c_and_java(self) -> None:
        for name in "c", "java":
            grammar, programs = LANGUAGES / f"{name}.bnf", sorted(LANGUAGES.glob(f"{name}-*.tok"))
            damaged = self.write("damaged.tok", programs[0].read_text().replace(";", "", 1))
            self.assert_agrees(self.program(grammar), grammar, *programs, damaged)


unittest.main()
