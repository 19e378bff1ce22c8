"""Bytes, marks, soft keywords and large numbers in generated parsers: misreads_test.py GRDP [TEST...]"""

import unittest
from pathlib import Path

from toolchain import GeneratedTest, run


class Misreads(GeneratedTest):
    def inputs(self, *contents: bytes) -> list[Path]:
        paths = [self.folder / f"input{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        return paths

    def test_bytes_scanned_in_code(self) -> None:
        grammar = self.write("g.bnf", r"""BYTES s ::= { FRAME | STRING('"') } . FRAME = /\xFF[\x00-\xFF]{2}/ .""")
        texts = self.inputs(b'\xff\r\n"\xff\x80"\xff\xc3\xa9', b"\xef\xbb\xbf", b"\xff\x80\x80\xe9", b"\xff\r\0")
        program = self.program(grammar)
        self.assert_agrees(program, grammar, *texts)
        self.assertIn("1:4: error: unexpected character 'é'", run(program, texts[2]).stderr)

    def test_bytes_scanned_from_tables(self) -> None:
        grammar = self.write("g.bnf", r"BYTES s ::= { FRAME | CHAR('\xAB') } . FRAME = /\xFF[\x00-\xFF]{2}/ .")
        texts = self.inputs(b"\xff\r\n\xab\x80\xab\xab\xff\xe9\0", b"\xff\x80\x80\xe9\xffab\xabc\x80\xab\xff")
        self.assert_agrees(self.program(grammar, "--recover"), grammar, *texts, options=("--recover",))

    def test_bytes_by_option(self) -> None:
        program = self.program(self.write("g.abnf", "text = 1*( %x20-7E / %xC2-DF %x80-BF )\n"), "--encoding", "bytes")
        good, bad = self.inputs("aé".encode(), "é€".encode())
        self.assertEqual(self.succeed(program, good), '(text "a" "Ã" "©")\n')
        self.assertIn(":1:3: error", run(program, bad).stderr)

    def test_bytes_in_attributes(self) -> None:
        program = self.program(r"""BYTES s ::= STRING_ESC('\xAB' '\\'):v [* for (char c : v) printf("%02x", c & 255); *] .""")
        self.assertEqual(self.succeed(program, "--quiet", *self.inputs(b"\xab\x80\\xe9\xff\xab")), "80e9ff")

    def test_a_mark_that_the_grammar_asks_for(self) -> None:
        grammar = self.write("g.bnf", r"s ::= [ '\u{FEFF}' ] ID .")
        self.assert_agrees(self.program(grammar), grammar, *self.inputs(b"\xef\xbb\xbfa", b"a", b"\xef\xbb\xbf1"))

    def test_soft_keywords_in_any_case(self) -> None:
        grammar = self.write(
            "g.bnf",
            """CASE_INSENSITIVE SOFT_KEYWORDS('show') s ::= 'show' ( var | type ) . var ::= VAR . type ::= TYPE .
            VAR = /[a-z]+/ . TYPE = /[A-Z][a-z]*/ .""",
        )
        texts = self.inputs(b"SHOW show", b"Show Show", b"show SHOW", b"")
        program = self.program(grammar, "--recover")
        self.assert_agrees(program, grammar, *texts, options=("--recover",))
        self.assertTrue(run(program, texts[3]).stderr.endswith("expected 'show'\n"))

    def test_numbers_that_do_not_fit(self) -> None:
        rules = """s ::= { ( INTEGER:n [* std::cout << n; *] | REAL:x [* std::cout << x; *] | '-' small:v [* std::cout << v; *]
                           | '+' wide:w [* std::cout << w; *] | '*' single:f [* std::cout << f; *] )
                         ';' [* std::cout << ' '; *] } .
            small: short ::= INTEGER:result .
            wide: unsigned long long ::= INTEGER:result .
            single: float ::= REAL:result ."""
        for scanner, compiler in ("", "g++"), ("SCANNERLESS ", "clang++"):
            program = self.program(scanner + rules, compiler=compiler)
            fitting = self.write("input", "9223372036854775807;1e308;1e-310;0.0e5;-32767;+0xFFFFFFFFFFFFFFFF;*2.5;")
            self.assertEqual(
                self.succeed(program, "--quiet", fitting), "9223372036854775807 1e+308 1e-310 0 32767 18446744073709551615 2.5 "
            )
            for number in "9223372036854775808", "0x1_0000_0000_0000_0000", "1e309", "1e-999", "-32768", "*1e39":
                with self.subTest(scanner=scanner, number=number):
                    done = run(program, "--quiet", self.write("input", f"1;{number};2;"))
                    self.assertEqual((done.returncode, done.stdout), (1, "1 "))
                    self.assertRegex(done.stderr, f":1:{3 if number[0].isdigit() else 4}: error: this .* is too ")


unittest.main()
