"""The language server with --grammar: own_language_test.py GRDP"""

import json
import re
import subprocess
import unittest

from lsp_case import GRDP, ROOT, ServerCase
from lsp_client import Client, position_of

RULES = r"""program ::= { statement } .
statement ::= 'let' ID '=' value ';' | 'if' value block [ 'else' block ] | 'show' value ';' | '#include' ID .
block ::= '{' { statement } '}' .
value ::= value '+' atom | atom .
atom ::= ID | INTEGER | STRING('"') | 'true' | '(' value ')' .
comment ::= COMMENT('/*' '*/') COMMENT_LINE('//') .
"""
STARTS = {"let", "if", "show", "#include"}
PYTHON = ROOT / "samples/python/python.bnf"


class OwnLanguage(ServerCase):
    def serve(self, rules: str = RULES, name: str = "g.bnf") -> Client:
        self.save(name, rules)
        return self.start("--grammar", name)

    def keywords(self, client: Client, marked: str) -> set[str]:
        client.edit("t", marked.replace("§", ""))
        return {item["label"] for item in client.ask("completion", "t", marked.index("§"))}

    def highlighted(self, client: Client, text: str) -> str:
        legend = "keyword operator variable number string regexp comment".split()
        client.edit("t", text)
        data = client.ask("semanticTokens/full", "t")["data"]
        line = start = 0
        found = []
        for down, across, length, kind, _ in zip(*[iter(data)] * 5):
            line, start = line + down, across + (0 if down else start)
            where = {"start": {"line": line, "character": start}, "end": {"line": line, "character": start + length}}
            found.append(f"{legend[kind][0]}:{client.marked(client.uri('t'), where)}")
        return " ".join(found)

    def folds(self, client: Client, text: str) -> list[tuple[int, int]]:
        client.edit("t", text)
        return [(fold["startLine"], fold["endLine"]) for fold in client.ask("foldingRange", "t")]

    def test_the_errors_are_those_of_recovery(self) -> None:
        client = self.serve()
        text = "let a = ;\r\nshow \"é\" 1;\r\nlet b = 1 ? 2;\r\nif a { show 1;"
        self.save("t", text)
        client.edit("t", text)
        done = subprocess.run([GRDP, "parse", "g.bnf", "t", "--recover", "--format", "json"], cwd=self.folder, capture_output=True, check=False)
        wanted = [(one["line"] - 1, one["column"] - 1, one["message"]) for one in json.loads(done.stdout)["errors"]]
        self.assertEqual(len(wanted), 3)
        starts = [(one["range"]["start"], one["message"].split("\n")[0]) for one in client.diagnostics("t")]
        self.assertEqual([(at["line"], at["character"], message) for at, message in starts], wanted)
        client.edit("t", "\ufeffshow \"😀\" oops;")
        self.assertEqual([client.marked(client.uri("t"), one["range"]) for one in client.diagnostics("t")], ["oops"])
        client.edit("t", "\ufeffshow 1;")
        self.assertEqual(client.diagnostics("t"), [])

    def test_completion(self) -> None:
        client = self.serve()
        for marked, wanted in {
            "§": STARTS,
            "sh§": STARTS,
            "#inc§": {"#include"},
            "let a = §;": {"true"},
            "let §": set(),
            "if a { } §\nshow 1;": STARTS | {"else"},
            "let = 1; show ; if a { show 1; } el§": STARTS | {"else"},
            "show (3;\n§": STARTS,
            "show 1 2; §": STARTS,
            'show (3; show "a § b";': set(),
            "show (3; // §": set(),
            'show "a § b";': set(),
            "/* § */": set(),
            "// §": set(),
        }.items():
            self.assertEqual(self.keywords(client, marked), wanted, marked)

    def test_completion_with_other_scanners(self) -> None:
        client = self.start("--grammar", PYTHON)
        self.assertLessEqual({"elif", "else", "match"}, self.keywords(client, "if a:\n    b\n§"))
        self.assertEqual({"else", "return"} & self.keywords(client, "if a:\n    b\n    §\nc\n"), {"return"})
        self.assertEqual({"match", "lambda", "if"} & self.keywords(client, "x = §"), {"lambda"})
        for name, rules, wanted in (
            ("g.abnf", 's = "go " ("left" / "right" / 1*DIGIT)', {"left", "right"}),
            ("g.g4", "grammar g; s : GO (UP | ID) ; GO : 'go' ; UP : [uU] P ; fragment P : [pP] ; ID : [a-z]+ ; WS : ' ' -> skip ;", {"UP"}),
            ("g.bnf", "CASE_INSENSITIVE s ::= 'go' !'no' ( 'Back' | 'no' ) .", {"Back"}),
        ):
            self.assertEqual(self.keywords(self.serve(rules, name), "go §"), wanted, name)

    def test_highlighting(self) -> None:
        client = self.serve()
        self.assertEqual(
            self.highlighted(client, '\ufefflet a = "😀" + 12; /* x\r\n\r\ny */ show true; // z'),
            'k:let v:a o:= s:"😀" o:+ n:12 o:; c:/* x c:y */ k:show k:true o:; c:// z',
        )
        self.assertEqual(self.highlighted(client, "let ? a = 1; // z\nshow 2;"), "k:let v:a o:= n:1 o:; c:// z k:show n:2 o:;")
        self.assertEqual(self.highlighted(client, "show 1 2; show ;"), "k:show n:1 n:2 o:; k:show o:;")
        python = self.start("--grammar", PYTHON)
        self.assertEqual(self.highlighted(python, "match match:\n case 1: f'a' # b\n"), "k:match v:match o:: k:case n:1 o:: s:f'a' c:# b")
        self.assertEqual(self.highlighted(self.serve("TREE s ::= '('^ ID ')'^ ."), "(a)"), "o:( v:a o:)")
        in_bytes = self.serve("BYTES s ::= { /\"[^\"]*\"/ 'ok' } .")
        self.assertEqual(self.highlighted(in_bytes, '"é😀" ok "" no'), 's:"é😀" k:ok s:""')
        self.assertEqual([in_bytes.span(in_bytes.uri("t"), one["range"])[0] for one in in_bytes.diagnostics("t")], [11])

    def test_folding(self) -> None:
        client = self.serve()
        text = "// a\n// b\nif a {\nshow 1;\nshow 2;\n} else {\n  show (1 +\n 2);\n}\nshow 3;\nshow 4;\n"
        self.assertEqual(self.folds(client, text), [(0, 1), (2, 4), (5, 8), (6, 7)])
        self.assertEqual(self.folds(client, text.replace("show 1;", "show 1")), [(0, 1), (2, 4), (5, 8), (6, 7)])
        text = "class A:\n    def f(a):\n        b\n        c\n\n    x = 1\n\n# note\ny = 2\n"
        self.assertEqual(self.folds(self.start("--grammar", PYTHON), text), [(0, 5), (1, 3)])

    def test_selection_ranges(self) -> None:
        client = self.serve()

        def ladder(text: str, offset: int) -> list[str]:
            client.edit("t", text)
            (inner,) = client.ask("selectionRange", "t", positions=[position_of(text, offset)])
            found = []
            while inner:
                found.append(client.marked(client.uri("t"), inner["range"]))
                inner = inner.get("parent")
            return found

        text = "show 1; show (a + bc) + 2;\n"
        self.assertEqual(ladder(text, text.index("bc")), ["bc", "a + bc", "(a + bc)", "(a + bc) + 2", "show (a + bc) + 2;", text.strip(), text])
        self.assertEqual(ladder("", 0), [""])
        deep = ladder("show " + "(" * 20_000 + "a" + ")" * 20_000 + ";", 20_005)
        self.assertEqual((len(deep), deep[1]), (60, "(a)"))

    def test_the_grammar_can_change_and_break(self) -> None:
        self.save("g.bnf", "s ::= oops .")
        client = self.start("--grammar", "g.bnf", capabilities={"workspace": {"semanticTokens": {"refreshSupport": True}}})
        client.edit("t", "b")
        self.assertEqual((client.diagnostics("t"), len(client.diagnostics("g.bnf"))), ([], 1))
        self.assertRegex(client.notices[0]["params"]["message"], "does not load: g.bnf:1:7: error: 'oops'")
        for rules, counts in ("s ::= 'a' | 'b' 'b' .", (1, 0)), ("s ::= (", (1, 1)), ("s ::= 'b' .", (0, 0)):
            self.save("g.bnf", rules)
            client.edit("t", "b")
            self.assertEqual((len(client.diagnostics("t")), len(client.diagnostics("g.bnf"))), counts)
        self.assertEqual([notice["method"] for notice in client.notices], ["window/showMessage", "workspace/semanticTokens/refresh"] * 2)
        client.edit("g.bnf", "s ::= 'b' 'b' .")
        self.assertEqual((len(client.diagnostics("t")), client.diagnostics("g.bnf")), (1, []))

    def test_a_limit_is_a_diagnostic(self) -> None:
        self.save("g.bnf", "s ::= s s s | s s | 'b' .")
        client = self.start("--grammar", "g.bnf", "--limit", "parse-steps=1")
        client.edit("t", "b " * 1500)
        self.assertTrue(re.search("parse-steps", client.diagnostics("t")[0]["message"]))
        self.assertEqual(self.highlighted(client, "b b"), "k:b k:b")


unittest.main()
