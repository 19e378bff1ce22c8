"""Parsers in C: their actions, their program, their limits and their names: c_test.py GRDP CMAKE"""

import re
import sys
import unittest

from c_toolchain import GCC, SANITIZED, CTest
from toolchain import GRDP, ROOT, run

CMAKE = sys.argv.pop(1)
PROTOTYPE = ("--mode", "prototype")

RDP = r"""
GLOBAL([* static integer total; static char *last; *])
PASSES(2)
POST_PARSE([* printf("%li %s\n", total, last); *])
program ::= { statement(1) ';' }.
statement(interp: integer) ::= 'print' ( e1:val [* if (interp) printf("%li ", val); *]@2
                                       | String:str [* printf("%s%d ", str, (int) strlen(str)); *]@2
                                       | REAL:r [* printf("%.2f ", pow(r, 2)); *]@2 )@','
        | 'if' e1:cnd _local_int(flag) _and(flag cnd interp) 'then' statement(flag)
        | ID:last_name [ '!' ]:[* last = last_name; *] _count.
e1: integer ::= e2:result { '+' e2:right [* result += right; *] | '-' e2:right [* result -= right; *] }.
e2: integer ::= INTEGER:result | '(' e1:result ')'.
String: char* ::= STRING_ESC('"' '\\'):result.
_local_int(a) ::= [* integer a; *].
_and(dst a b) ::= [* dst = a && b; *].
_count ::= [* total += interp; *].
"""

POSITIONS = r"""
CONTEXT(int)
s ::= { item:i [* int size = (int) @i.length; *] ';'
        [* printf("%d:%.*s@%d:%d/%d ", ++*context, size, @i.text, (int) @i.line, (int) @i.column, (int) @$.length); *] } .
item ::= ID:name [* char *copy = (char *) parser_allocate(40); sprintf(copy, "%s is bad", name);
                    if (*name == 'z') parser_fail(@name, copy); *] | '-' small | REAL:x [* (void) x; *] .
small: short ::= INTEGER:result .
"""

LISTS = """
s ::= 'l' left | 'r' right | 'm' one | 'n' nest | 'i' via .
left ::= left 'x' | 'x' .  right ::= 'x' right | 'x' 'y' right | .  one ::= 'x' two | . two ::= 'x' one | 'y' .
nest ::= '(' nest ')' | 'x' .  via ::= 'x' | back 'x' .  back ::= via .
"""

JSON_TEXTS = ('{"a": }', '["a\tb"]', '["open', "[1 2]", "", "[\u009b]", '["é語\\n\x7f", {"k": null}]')


class Actions(CTest):
    def test_an_rdp_grammar_builds_as_it_is(self) -> None:
        text = self.write("input", r'print 9 - (2 + 0x3), "a\tb\x41", 1.5; if 0 then print 7; if 2 then print 1_0; x; y!;')
        for options, compiler in (((), SANITIZED), *((PROTOTYPE, each) for each in self.compilers())):
            with self.subTest(compiler=compiler[0]):
                self.assertEqual(self.succeed(self.c_program(RDP, *options, compiler=compiler), "--quiet", text), "4 a\tbA4 2.25 10 4 x\n")

    def test_positions_the_context_and_failures(self) -> None:
        program = self.c_program(POSITIONS, compiler=SANITIZED)
        good = self.write("good", "ab;" + " " * 200 + "\n  - 32767;")
        self.assertEqual(self.succeed(program, "--quiet", good), "1:ab@1:1/3 2:- 32767@2:3/214 ")
        for text, message in (
            ("zed", "2:1: error: zed is bad"),
            ("-32768", "2:2: error: this integer is too large; the most is 32767"),
            ("1e999", "2:1: error: this number is too large"),
            ("1e-999", "2:1: error: this number is too small to tell from zero"),
        ):
            done = run(program, "--quiet", self.write("bad", f"a;\n{text};b;"))
            self.assertEqual((done.returncode, done.stdout, done.stderr.partition(":")[2]), (1, "1:a@1:1/2 ", message + "\n"))
        self.assertEqual(run(program, self.write("bad", "a; b")).stdout, "")

    def test_left_and_right_recursion_pass_their_values(self) -> None:
        grammar = """s ::= sum:v [* printf("%d", v); *] '=' count(0):n [* printf(" %d", n); *] .
            sum: int ::= sum:l '-' INTEGER:r [* result = l - (int) r; *] | INTEGER:result .
            count(n: int): int ::= 'x' [* ++n; *] count(n):result | [* result = n; *] ."""
        self.assertEqual(self.succeed(self.c_program(grammar), "--quiet", self.write("input", "9-3-2=" + "x" * 30_000)), "4 30000")

    def test_the_sample_with_cmake(self) -> None:
        sample = ROOT / "samples" / "settings"
        self.write(
            "CMakeLists.txt",
            f'cmake_minimum_required(VERSION 3.21)\nproject(outside LANGUAGES C)\ninclude("{ROOT}/engine/cmake/grdGenerate.cmake")\n'
            f'add_executable(settings "{sample}/main.c")\ngrd_generate(TARGET settings GRAMMAR "{sample}/settings.bnf" LANGUAGE C)\n',
        )
        self.succeed(CMAKE, "-S", self.folder, "-B", self.folder / "build", f"-DGRD_HOST_GRDP={GRDP}")
        self.succeed(CMAKE, "--build", self.folder / "build")
        printed = self.succeed("sh", "-c", '"$0" < "$1"', self.folder / "build" / "settings", sample / "example.txt")
        self.assertEqual(printed.splitlines()[1:], ["2. radio.period is 900", "3. probe.gain is 0.375"])


class Program(CTest):
    def test_it_prints_what_the_one_in_cpp_does(self) -> None:
        grammar = ROOT / "samples" / "json" / "json.bnf"
        theirs = self.program(grammar).rename(self.folder / "theirs")
        ours = self.c_program(grammar.read_text(encoding="utf-8"))
        paths = [self.write(f"{number}.txt", text) for number, text in enumerate(JSON_TEXTS)]
        last, missing = str(paths[-1]), str(self.folder / "missing")
        for arguments in [*map(str, paths)], ["--labels", last], ["--quiet", last], [missing]:
            done, wanted = run(ours, *arguments), run(theirs, *arguments)
            self.assertEqual((done.returncode, done.stdout, done.stderr), (wanted.returncode, wanted.stdout, wanted.stderr))

    def test_lists_are_not_nesting_and_deep_nesting_is_an_error(self) -> None:
        lists = [self.write(start, start + " x" * 50_000) for start in "lrmi"]
        deep = self.write("deep", "n" + "(" * 50_000 + "x" + ")" * 50_000)
        for options in PROTOTYPE, ():
            program = self.c_program(LISTS, *options)
            self.assertEqual(self.succeed(program, *lists).count('"x"'), 200_000)
            done = run(program, deep)
            self.assertEqual(done.returncode, 3)
            self.assertIn("nested more than 10000 rules deep", done.stderr)
            self.assertEqual(run(program, "--quiet", "--max-depth", "5", deep).returncode, 0)
        program = self.c_program("s ::= '(' s ')' | 'x' .", compiler=SANITIZED)
        self.assertEqual([run(program, "--max-depth", depth, self.write("two", "((x))")).returncode for depth in "23"], [3, 0])

    def test_the_work_is_linear_in_production_mode_and_cubic_at_worst(self) -> None:
        """The steps are counted by the compiler's coverage counters, for an input and for one of twice its length."""
        for grammar, options, most in (
            ("S ::= { Y | 'a' } . Y ::= { 'a' } 'b' .", (), 2.2),
            ("S ::= { Y | 'a' } . Y ::= { 'a' } 'b' .", ("--no-fold",), 2.2),
            ("S ::= S S S | S S | 'a' .", (), 8.5),
            ("S ::= T S S | 'a' | 'a' 'a' . T ::= [ 'b' ] S | { S S } 'b' .", (), 8.5),
        ):
            with self.subTest(grammar=grammar, options=options):
                program = self.c_program(grammar, *options, compiler=(*GCC, "--coverage"))
                steps = []
                for size in (4000, 8000) if most < 3 else (40, 80):
                    for counts in self.folder.glob("*.gcda"):
                        counts.unlink()
                    self.succeed(program, self.write("input", "a" * size))
                    listing = self.succeed("gcov", "--stdout", *self.folder.glob("*.gcda"))
                    steps.append(sum(map(int, re.findall(r"^ *(\d+)\*?:", listing, re.M))))
                self.assertLess(steps[1] / steps[0], most)


class Code(CTest):
    def test_no_globals_every_name_prefixed_and_no_heap_on_request(self) -> None:
        for grammar, options in ("json/json", ()), ("json/json", PROTOTYPE), ("python/python", ()):
            source = self.generate_c(ROOT / "samples" / f"{grammar}.bnf", "my", *options)
            self.assertNotRegex(source.read_text(), r"(?m)^#define (?!MY_|my_)")
            symbols = self.succeed("nm", self.build(source, (*GCC, "-c", "-fPIC", "-fno-stack-protector", "-DMY_NO_HEAP")))
            for sort, name in re.findall(r"(\w) (\S+)$", symbols, re.M):
                self.assertRegex(f"{sort} {name}", r"^[Ttr] my_|^U (_?setjmp|longjmp|mem\w+|str(chr|n?cmp)|_GLOBAL_OFFSET_TABLE_)$")

    def test_users_text_stays_text(self) -> None:
        long = "x" * 600
        grammar = rf"""int ::= {{ '*/' | '/*' | '??/' | '"\\' | '{long}' | main:case }} . main ::= 'grd_x' ."""
        for options in (), PROTOTYPE:
            program = self.c_program(grammar, *options)
            self.assert_agrees(program, self.folder / "grammar.bnf", self.write("good", f'*/ /* ??/ "\\ {long} grd_x'), self.write("bad", "?"))

    def test_the_empty_language(self) -> None:
        for options in (), PROTOTYPE:
            self.assertEqual(run(self.c_program("s ::= s 'a' | t . t ::= 'b' t .", *options), self.write("input", "b")).returncode, 1)

    def test_what_c_lacks_is_refused_by_name(self) -> None:
        for option in "--recover", "--tokens":
            done = run(GRDP, "generate", self.write("refused.bnf", "s ::= 'a' ."), "--language", "c", option, "-o", self.folder)
            self.assertEqual(done.returncode, 2)
            self.assertIn(f"cannot have {option}", done.stderr)


unittest.main()
