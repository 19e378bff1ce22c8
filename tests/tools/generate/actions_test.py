"""Actions and attributes in generated parsers: actions_test.py GRDP [TEST...]"""

import unittest

from toolchain import FLAGS, GeneratedTest, run


class Actions(GeneratedTest):
    def assert_prints(self, grammar: str, machine: str, answers: dict[str, str], compiler: str = "g++") -> None:
        program = self.program(grammar, compiler=compiler)
        self.assertIn(machine, (self.folder / "parser.cpp").read_text()[:300])
        for text, printed in answers.items():
            with self.subTest(input=text[:50]):
                self.assertEqual(run(program, "--quiet", self.write("input.txt", text)).stdout, printed)

    def test_each_action_runs_once_under_backtracking(self) -> None:
        self.assert_prints(
            """E ::= [* putchar('1'); *] T '+' [* putchar('+'); *] E | [* putchar('2'); *] T .
            T ::= '(' E ')' | 'n' [* putchar('n'); *] .""",
            "backing up",
            {"n": "2n", "((n))+n": "122n+2n", "(n+n": ""},
        )

    def test_each_action_runs_once_under_ambiguity(self) -> None:
        self.assert_prints(
            """S ::= E:v [* printf("=%d", v); *] | I .
            E: int ::= E:l '-' E:r [* result = l - r; putchar('-'); *] | INTEGER:result [* putchar('n'); *] .
            I ::= [* putchar('('); *] I 'x' [* putchar(')'); *] | 'i' I [ 'e' I ]:[* putchar('_'); *] | 'a' .""",
            "position sets",
            {"9-3-2-1": "nn-n-n-=3", "axx": "(())", "iiaea": "_", "9-": ""},
            compiler="clang++",
        )

    def test_attributes_of_both_kinds_and_any_type(self) -> None:
        self.assert_prints(
            r"""GLOBAL([* struct Node { int sum; }; using Token = std::unique_ptr<Node>; static int rounds = 0; *])
            PRE_PARSE([* rounds = 100; *]) POST_PARSE([* printf(" %d %d", result->sum, rounds); *])
            s: Token ::= 'l' list:result | 'r' [* std::vector<int> seen; *] fold(std::make_unique<Node>(), seen):result
                         [* printf("%zu", seen.size()); *] .
            list: Token ::= list:front ',' INTEGER:n [* front->sum += int(n); result = std::move(front); *]
                          | INTEGER:n [* result.reset(new Node{int(n)}); *] .
            fold(total: Token, seen: std::vector<int>&): Token ::=
                  INTEGER:n [* total->sum += int(n); seen.push_back(1); ++rounds; *] fold(std::move(total), seen):result
                | [* result = std::move(total); *] .""",
            "makes every choice",
            {"l 1,2,0x10": " 19 100", "r" + " 2" * 50_000: "50000 100000 50100"},
        )

    def test_token_values_default_actions_scopes_and_passes(self) -> None:
        self.assert_prints(
            r"""CASE_INSENSITIVE PASSES(2)
            s ::= [ ID:name ]:[* name = "none"; *] REAL:x STRING('\''):plain STRING_ESC('"' '\\'):escaped
                  ( INTEGER:last )0@0',':[* last = -1; *] [* std::cout << "first "; *]@1
                  [* std::cout << name << ' ' << x << ' ' << plain << ' ' << escaped << ' ' << last; *]@2 .""",
            "makes every choice",
            {
                r"""Name 1_0.5e1f 'it''s' "a\x41\101\t\"\q" 1, 010UL""": 'first name 105 it\'s aAA\t"q 10',
                "2.0 '' \"\"": "first none 2   -1",
            },
        )

    def test_compiler_errors_point_at_the_grammar(self) -> None:
        grammar = self.write("faulty.bnf", "s ::= t:v\n  [* int fine = v;\n\n     wrong(fine); *] .\nt: int ::= ID:result .")
        errors = run("g++", *FLAGS, "-fsyntax-only", self.generate(grammar, "faulty")).stderr
        self.assertRegex(errors, r"faulty.bnf:4:\d+: error: .wrong. was not declared")
        self.assertRegex(errors, r"faulty.bnf:5:\d+: error: cannot convert")


unittest.main()
