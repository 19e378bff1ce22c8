"""Files as people save them give the same result: files_test.py GRDP"""

import json
import re
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path

GRDP = str(Path(sys.argv.pop(1)).resolve())
INPUT = "ab é\nab ab\n"
GRAMMARS = {
    "g.bnf": "// café\ns ::= < w >\n  .\nw ::= 'ab' | \"é\" . // end\n",
    "g.g4": "grammar g; // café\ns : w+ EOF ;\nw : 'ab'\n  | 'é' ;\nWS : [\\u0020\\r\\n]+ -> skip ; // end\n",
    "g.abnf": '; café\ns = 1*( w\n  *( SP / CR / LF ) )\nw = "ab" / %xE9 ; end\n',
    "w3c.ebnf": "/* café */\n[1] s ::= ( w\n  [#x20#xA#xD]* )+\n[2] w ::= 'ab' | \"é\"\n",
    "g.y": '%token AB "ab"\n%%\n// café\ns : w | s w ;\nw : "ab"\n  | "é" ;\n',
    "textbook.txt": "S -> W | S W\nW -> ab\n  | é\n",
    "angles.txt": '<s> ::= <a word> | <s> <a word>\n<a word> ::= "ab"\n  | "é"\n',
    "iso.ebnf": '(* café *)\ns = w,\n  { w } ;\nw = "ab" | \'é\' ;\n',
    "wirth.ebnf": 's = w\n  { w } .\nw = "ab" | "é" .\n',
}
EXAMPLES = '# café\nversion 1\n=== one\nab\né\n--- tree\n(s (w "ab")\n   (w "é"))\n--- count 1\n\n=== two\nab\nx\n--- rejected 2:1\n'
Saving = Callable[[str], bytes]
SAVINGS: dict[str, Saving] = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with a mark": lambda text: text.encode("utf-16"),
    "UTF-16BE with a mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16LE": lambda text: text.encode("utf-16-le"),
    "UTF-16BE": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final line end": lambda text: text.rstrip("\n").encode(),
    "Notepad": lambda text: text.rstrip("\n").replace("\n", "\r\n").encode("utf-16"),
}


def curled(text: str) -> str:
    return re.sub(r"'(.*?)'", r"‘\1’", re.sub(r'"(.*?)"', r"“\1”", text))


PASTINGS: dict[str, Saving] = {
    "curly quotes": lambda text: curled(text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "both, from Word": lambda text: curled(text).replace(" ", "\u00a0").replace("\n", "\r\n").encode("cp1252"),
}


def input_for(grammar: str) -> str:
    """ISO and Wirth cannot name a line end."""
    return "abéab" if grammar in ("iso.ebnf", "wirth.ebnf") else INPUT


class Files(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" déjà vu")))

    def save(self, name: str, content: bytes) -> Path:
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def grdp(self, *arguments: str | Path, piped: bytes = b"", wanted: int = 0) -> str:
        done = subprocess.run([GRDP, *arguments], input=piped, capture_output=True, check=False)
        self.assertEqual(done.returncode, wanted, done.stderr.decode())
        return done.stdout.decode()

    def tree(self, grammar: str | Path, text: str | Path, piped: bytes = b"") -> str:
        return self.grdp("parse", grammar, text, "--format", "sexp", piped=piped)

    def test_grammars(self) -> None:
        for name, grammar in GRAMMARS.items():
            text = self.save("the input", input_for(name).encode())
            wanted = self.tree(self.save(name, grammar.encode()), text)
            self.assertIn('"é"', wanted)
            for saving, as_bytes in (SAVINGS | PASTINGS).items():
                with self.subTest(grammar=name, saving=saving):
                    self.assertEqual(self.tree(self.save(name, as_bytes(grammar)), text), wanted)
                with self.subTest(piped=name, saving=saving):
                    self.assertEqual(self.tree("-", text, as_bytes(grammar)), wanted)

    def test_inputs(self) -> None:
        def words(tree: str) -> list[str]:
            return re.findall(r'"(ab|é)"', tree)

        for name, grammar in GRAMMARS.items():
            path, text = self.save(name, grammar.encode()), input_for(name)
            for saving, as_bytes in SAVINGS.items():
                with self.subTest(grammar=name, saving=saving):
                    self.assertEqual(words(self.tree(path, self.save("the input", as_bytes(text)))), re.findall("ab|é", text))
                    self.assertEqual(words(self.tree(path, "/dev/stdin", as_bytes(text))), re.findall("ab|é", text))

    def test_examples(self) -> None:
        grammar = self.save("g.bnf", GRAMMARS["g.bnf"].encode())
        for saving, as_bytes in (SAVINGS | {"no-break spaces": PASTINGS["no-break spaces"]}).items():
            with self.subTest(saving=saving):
                self.save("g.test", as_bytes(EXAMPLES))
                self.assertEqual(self.grdp("test", grammar), "2 examples: 2 passed, 0 failed\n")
                self.assertEqual(self.grdp("test", grammar, "-", piped=as_bytes(EXAMPLES)), "2 examples: 2 passed, 0 failed\n")

    def test_an_update_keeps_the_encoding(self) -> None:
        grammar = self.save("g.bnf", GRAMMARS["g.bnf"].encode())
        for saving, as_bytes in SAVINGS.items():
            with self.subTest(saving=saving):
                examples = self.save("g.test", as_bytes(EXAMPLES.replace("count 1", "count 7")))
                self.grdp("test", grammar, "--update", *["--encoding", "cp1252"] * (saving == "Windows-1252"))
                self.assertEqual(examples.read_bytes(), as_bytes(EXAMPLES))

    def test_odd_names(self) -> None:
        for name in "[a,b]", "[]", "test", "a=b", "+x", "é\udcff":
            with self.subTest(name=name):
                self.save(name, GRAMMARS["g.bnf"].encode())
                done = subprocess.run([GRDP, "parse", name, name, "--format", "json"], cwd=self.folder, capture_output=True, check=False)
                self.assertEqual((done.returncode, json.loads(done.stdout)["input"]), (1, name.replace("\udcff", "\ufffd")))

    def test_included_files(self) -> None:
        for saving, as_bytes in (SAVINGS | PASTINGS).items():
            with self.subTest(saving=saving):
                self.save("thé part.bnf", as_bytes(GRAMMARS["g.bnf"]))
                self.save("g.g4", as_bytes(GRAMMARS["g.g4"]))
                for name, text in ("all.bnf", 'INCLUDE("thé part.bnf")'), ("all.g4", "grammar all; import g;"):
                    self.assertIn('(w "é")', self.tree(self.save(name, text.encode()), "-", INPUT.encode()))

    def test_no_control_character_is_printed_raw(self) -> None:
        text = "\x1b[2J\x07\x7f\x9b\x00 x"
        grammar = self.save("\x1b[1m.bnf", "s ::= /[^x]+/ 'x' 'y'? . // \x1b[3m".encode())
        for name in "\x1b\x9b good", "\x1b\x9b bad":
            path = self.save(name, (text + "\x1b" * name.endswith("bad")).encode())
            for command in "parse", "scan", "match", "trace", "table":
                for options in ["-v", "-e", "\x1b"], *(["--format", form] for form in ("text", "json", "sexp", "dot", "csv")):
                    with self.subTest(command=command, options=options):
                        done = subprocess.run([GRDP, command, grammar, path, *options], capture_output=True, check=False)
                        printed = (done.stdout + done.stderr).decode().replace("\r\n", "\n")
                        self.assertNotRegex(printed, "[\x00-\x08\x0b-\x1f\x7f-\x9f]")


unittest.main()
