"""The language server on grammars: grammars_test.py GRDP"""

import json
import re
import subprocess
import unittest

from lsp_case import GRDP, ROOT, ServerCase
from lsp_client import Client, Json, Refused, position_of

# A `§` stands before each mention of one name. The same word without it is something else.
BNF = """(* item *) PARSER(s)  // item
s ::= §item:item 'item' /item/ list(§item, ','):item ( 'x' ): §item call(item) [* item *] -> item
  | '-' s PREC(item) | items .
§item ::= ID | '(' §item ')' .
§item ::= INTEGER .
items ::= other('y') .
call(item: int) ::= 'c' .
TEMPLATE list(item, by) ::= ( item )@by .
TEMPLATE other(x) ::= x §item .
INLINE(§item) COLLAPSE(items) DESCRIBE(§item "item") RIGHT(item) TITLE("item") CONTEXT(item)
"""
ANTLR = """grammar g; // item
s : item=§item 'item' {$item.text; item();} # item
  | other # Other ;
other : '(' §item[1] {f($§item.v, "$item");} ')' ;
§item[int item] returns [int v]
  : A | '[' xs+=§item[2] /* item */ ']' ;
A : [item] ;
"""
YACC = """%{ int item; %}
%define api.prefix item
%token A "item"
%type <item> §item
%start s
%%
s : §item[item] { $$ = $item; } | s A other ;
other : '(' §item ')' { $$ = $§item + @§item.first + item; /* $item */ } ;
§item : 'x' | '[' §item ']' ;
%%
item : item ;
"""
NAMES = {
    "g.bnf": BNF,
    "g.g4": ANTLR,
    "g.y": YACC,
    "g.abnf": 's = §item "item" *§ITEM other ; item\r\nother = <§Item> item-2 %x41\r\n§item = DIGIT\r\n§item =/ "(" §item ")"\r\nitem-2 = "2"\r\n',
    "w3c.ebnf": "[1] s ::= §item 'item' [item] other /* item */\n[2] other ::= (§item - 'a')+ item-2\n[3] §item ::= [a-z]\n[4] item-2 ::= #x20\n",
    "iso.ebnf": 's = §item, "item", other; (* item (* item *) item *)\nother = {§item}, item two;\n§item = "a";\nitem two = 2 * §item;\n',
    "angles.txt": '<s> ::= <§item> "item" <other>\n<other> ::= [ <§item> ] <item two>\n# <item>\n<§item> ::= "a"\n<item two> ::= "b"\n',
}
# For each, a fault in its first rule.
FAULTS = {"g.bnf": "s ::=", "g.g4": "s :", "g.y": "s :", "g.abnf": "s =", "w3c.ebnf": "s ::=", "iso.ebnf": "s =", "angles.txt": "<s> ::="}


class Grammars(ServerCase):
    def assert_names(self, client: Client, name: str, marked: str, new: str = "fresh") -> None:
        text = marked.replace("§", "")
        starts = [found.start() - count for count, found in enumerate(re.finditer("§", marked))]
        client.edit(name, text)
        uri = client.uri(name)
        for start in starts:
            found = client.ask("references", name, start, context={"includeDeclaration": True})
            self.assertEqual([client.span(uri, one["range"])[0] for one in found or []], starts, text[start:])
        self.assertEqual(client.after(client.ask("rename", name, starts[0], newName=new)), {uri: re.sub(r"§(?:A B|[A-Za-z]+)", new, marked)})

    def errors(self, client: Client, name: str) -> list[str]:
        return [one["message"] for one in client.diagnostics(name) if one["severity"] == 1]

    def assert_no_rename(self, client: Client, name: str, text: str, old: str, new: str, reason: str) -> None:
        client.edit(name, text)
        with self.assertRaisesRegex(Refused, reason):
            client.ask("rename", name, text.index(old), newName=new)

    def test_names_in_every_notation(self) -> None:
        client = self.start()
        for name, marked in NAMES.items():
            with self.subTest(name):
                self.assert_names(client, name, marked)
                self.assertEqual(self.errors(client, name), [])
                hover = client.ask("hover", name, marked.index("§"))["contents"]["value"]
                self.assertRegex(hover, r"(?s)FIRST .*FOLLOW .*follow-determined .*shortest example +\w\n")

    def test_a_fault_hides_no_name(self) -> None:
        client = self.start()

        def overview(name: str, at: int) -> tuple[list[str], set[str], int]:
            offered = {item["label"] for item in client.ask("completion", name, 0) if item["detail"] != "built in"}
            return [one["name"] for one in client.ask("documentSymbol", name)], offered, len(client.ask("definition", name, at))

        for name, marked in NAMES.items():
            client.edit(name, marked.replace("§", ""))
            sound = overview(name, marked.index("§"))
            self.assertIn("item", sound[0])
            self.assertIn("item", sound[1])
            for fault in " ) ", " ( ( ":
                with self.subTest(name=name, fault=fault):
                    faulty = marked.replace(FAULTS[name], FAULTS[name] + fault, 1)
                    self.assert_names(client, name, faulty)
                    self.assertNotEqual(self.errors(client, name), [])
                    self.assertEqual(overview(name, faulty.index("§")), sound)

    def test_other_sorts_of_name(self) -> None:
        client = self.start()
        for name, marked, new in (
            ("g.bnf", "s ::= s §OP s | '-' s PREC(§OP) | !§OP 'OP' . §OP = /[+]/ . LEFT(§OP) SOFT(§OP) DESCRIBE(§OP 'OP')", "PLUS"),
            ("g.bnf", "s ::= Q §T Q . Q = '\"' . §T = /t/ . MODE(main Q PUSH(T)) MODE(T §T /u/ AS(§T) Q POP)", "TEXT"),
            ("g.bnf", "s ::= Q T Q . Q = '\"' . T = /t/ . MODE(main Q PUSH(§T)) MODE(§T T Q POP)", "inside"),
            ("g.bnf", "s ::= §L 'a' R NEWLINE . §L = '(' . R = ')' . INDENTATION(§L R)", "OPEN"),
            ("g.bnf", "s ::= /{§L}\\p{L}[{L}]/ L . L ::= /{§L}+/ . FRAGMENT(§L /a/)", "letter"),
            ("g.bnf", "s ::= s '+' s | '-' s PREC(§UP) | UP . UP ::= ID . LEFT('+') RIGHT(§UP)", "HIGH"),
            ("g.bnf", "s ::= t(x) u(x) . x ::= ID . TEMPLATE t(§x) ::= §x:x u(§x) . TEMPLATE u(x) ::= x .", "y"),
            ("g.bnf", "s ::= { §a } . §a ::= < ID > LONGEST(§a)", "run"),
            ("g.bnf", "s ::= §t(§t(ID)) . TEMPLATE §t(x) ::= x . COLLAPSE(§t)", "wrap"),
            ("g.bnf", "s ::= PERMUTE( §a b? ) . §a ::= 'a' . b ::= 'b' §a . PARSER(§a)", "c"),
            ("g.g4", "lexer grammar g; tokens { §T } A : 'a' -> type(§T), pushMode(T); mode T; B : 'b' -> popMode;", "U"),
            ("g.g4", "lexer grammar g; A : 'a' -> pushMode(§M); mode §M; M : 'b' -> mode(§M);", "N"),
            ("g.g4", "grammar g; s : A ; A : §D+ ; fragment §D : [0-9] ;", "DIGIT"),
            ("g.y", "%token §N\n%left §N\n%%\ns : s §N s | '-' s %prec §N | 'x' ;", "NUM"),
            ("g.ebnf", "s ::= §T\n@terminals\n§T ::= 'T'\nU ::= §T §T\n@pass #x20 | §T §T §T", "TOKEN"),
            ("g.ebnf", 's = §A B, "A B";\n§AB = "x";', "one more"),
            ("g.txt", "S -> ba§T | c\n§T -> a§T | ε", "U"),
        ):
            with self.subTest(marked):
                self.assert_names(client, name, marked, new)
                self.assertEqual(self.errors(client, name), [])

    def test_a_rename_that_would_do_harm_is_refused(self) -> None:
        client = self.start()
        rules = "old ::= b ID ( 'x' ):field t(b) . b ::= B . B = /b/ . TEMPLATE t(p) ::= p old ."
        for new in "b", "B", "t", "ID":
            self.assert_no_rename(client, "g.bnf", rules, "old", new, "is a name already, at g.bnf:1")
        for new in "field", "p", "a b", "1a", "a.", "'a'", "a(*", "ε", " a", "a ::= 'a' . c":
            self.assert_no_rename(client, "g.bnf", rules, "old", new, "cannot be the name")
            self.assert_no_rename(client, "g.bnf", rules + " ) ", "old", new, "cannot be the name")
        for name, text, old, new, reason in (
            ("g.bnf", rules, "old", "", "not empty"),
            ("g.bnf", rules, "old", "SCANNERLESS", "word of the notation"),
            ("g.bnf", rules, "ID", "NAME", "does not define"),
            ("g.bnf", rules, "field", "f", "no name here"),
            ("g.bnf", rules, "p)", "old", "cannot be the name"),
            ("g.bnf", "s ::= /{d}{e}/ . FRAGMENT(d /a/)", "d /", "e", "cannot be the name"),
            ("g.bnf", "s ::= a . a ::= ID .\nb ::= 'if a 'then' .", "a .", "c", "error in g.bnf:2"),
            ("g.bnf", "s ::= a . a ::= ID . (* b ::= a .", "a .", "c", "error in g.bnf"),
            ("g.g4", "grammar g; s : a ; a : 'a' ;", "a ;", "A", "cannot be the name"),
            ("g.g4", "grammar g; s : A ; A : 'a' ;", "A ;", "EOF", "word of the notation"),
            ("g.g4", "grammar g; s : x='x' a {$a.v;} ; a : 'a' ;", "a {", "x", "cannot be the name"),
            ("g.g4", "grammar g; s : a ;\na : 'a' ;\nb : 'if a 'then' ;", "a ;", "c", "error in g.g4:3"),
            ("g.abnf", 's = a b DIGIT\na = "a"\nb = "b"', "a b", "B", "a name already"),
            ("g.abnf", 's = a DIGIT\na = "a"', "a D", "digit", "a name already"),
            ("g.y", "%%\ns : a | error ; a : 'a' ;", "a |", "error", "a name already"),
            ("g.txt", "E -> T + id\nT -> num", "T +", "id", "cannot be the name"),
            ("g.txt", "S -> aTb\nT -> c", "Tb", "Term", "cannot be the name"),
        ):
            with self.subTest(text=text, new=new):
                self.assert_no_rename(client, name, text, old, new, reason)

    def test_the_findings_are_those_of_check(self) -> None:
        client = self.start()
        texts = ["s ::= a 'b' | x . a ::= 'a' [ 'b' ] . x ::= y 'x' . y ::= x | 'y' . z ::= z .", "s ::= a b .\n(", ""]
        for name, text in [*(("g.bnf", text) for text in texts), *NAMES.items()]:
            self.save(name, text.replace("§", ""))
            client.edit(name, text.replace("§", ""))
            said = json.loads(subprocess.run([GRDP, "check", name, "--format", "json"], cwd=self.folder, capture_output=True, check=False).stdout)
            wanted = [(one["name"], one["severity"], one["line"], one["column"], "\n".join(part["message"] for part in (one, *one["notes"]))) for one in said["diagnostics"]]
            found = [
                (one["code"], ["error", "warning", "note"][one["severity"] - 1], one["range"]["start"]["line"] + 1, one["range"]["start"]["character"] + 1, one["message"])
                for one in client.diagnostics(name)
            ]
            self.assertEqual(found, wanted)

    def test_quick_fixes(self) -> None:
        part = "\ufeff(* 😀 *) s ::= 'if' e s [ 'else' s ] | 'go' .\r\ne ::= e '+' e | '😀' .\r\nfine ::= ID .\r\n"
        self.save("part.bnf", "s ::= ID .")
        client = self.start()
        client.edit("main.bnf", 'top ::= s fine .\r\nINCLUDE("part.bnf")\r\n')
        client.edit("part.bnf", part)

        def actions(start: str, *only: str) -> Json:
            text = client.text(client.uri("part.bnf"))
            here = position_of(text, text.index(start))
            return client.ask("codeAction", "part.bnf", range={"start": here, "end": here}, context={"diagnostics": [], "only": only})

        self.assertEqual((actions("fine ::="), actions("e ::=", "refactor")), ([], []))
        for start in "e ::=", "s ::=":
            fix = actions(start)[0]
            self.assertRegex(fix["title"], "The language stays the same")
            self.assertIn(fix["diagnostics"][0], client.diagnostics("part.bnf"))
            for uri, text in client.after(fix["edit"]).items():
                self.assertNotRegex(text, "[^\r]\n")
                client.edit(uri.rsplit("/")[-1], text)
        self.assertEqual({one["code"] for name in ("main.bnf", "part.bnf") for one in client.diagnostics(name)} - {"direct-left-recursion", "ell1-conflict"}, set())

    def test_a_limit_is_a_diagnostic(self) -> None:
        client = self.start()
        client.edit("g.bnf", "s ::= " + "(" * 5000 + "t" + ")" * 5000 + " . t ::= ID .")
        self.assertRegex(self.errors(client, "g.bnf")[0], "nesting")
        self.assertEqual(len(client.ask("documentSymbol", "g.bnf")), 2)

    def test_buffers_win_over_the_disk(self) -> None:
        self.save("parts/p.bnf", "\ufeffa ::= 'a' .")
        client = self.start()
        main = 's ::= a b . INCLUDE("parts/p.bnf") INCLUDE("new.bnf")'
        client.edit("main.bnf", main)
        self.assertEqual(len(self.errors(client, "main.bnf")), 2)
        client.edit("new.bnf", "")
        (found,) = client.ask("definition", "main.bnf", main.index("a b"))
        self.assertEqual((found["uri"], client.span(found["uri"], found["range"])), (client.uri("parts/p.bnf"), (0, 1)))
        client.edit("parts/p.bnf", "b ::= s c . a ::= 'a' .")
        self.assertEqual(self.errors(client, "main.bnf"), [])
        self.assertRegex("".join(self.errors(client, "parts/p.bnf")), "^'c' is not defined[^']*('a'.)?$")
        client.close_buffer("parts/p.bnf")
        self.assertEqual((len(self.errors(client, "main.bnf")), client.diagnostics("parts/p.bnf")), (1, []))
        self.save("parts/p.bnf", "a ::= 'a' . b ::= ) .")
        client.notify("workspace/didChangeWatchedFiles", {"changes": []})
        self.assertEqual((len(self.errors(client, "main.bnf")), len(self.errors(client, "parts/p.bnf"))), (0, 1))
        client.close_buffer("main.bnf")
        self.assertEqual(client.diagnostics("parts/p.bnf"), [])

    def test_a_part_is_served_with_all_that_include_it(self) -> None:
        files = {
            "one.bnf": 's ::= §a b . b ::= ID . INCLUDE("lib/middle.bnf")',
            "lib/middle.bnf": 'INCLUDE("deep/part.bnf") INLINE(§a)',
            "lib/deep/part.bnf": '§a ::= b . INCLUDE("../middle.bnf")',
            "far/two.bnf": 'u ::= §a §a . b ::= INTEGER . INCLUDE("../lib/deep/part.bnf")',
            "unrelated.bnf": 's ::= a . a ::= ID . (* INCLUDE("part.bnf") *)',
            "XParser.g4": "parser grammar XParser; options { tokenVocab = Words; } import Base; s : ) §A r ; r : §A ;",
            "Base.g4": "parser grammar Base; r : §A §A ;",
            "Words.g4": "lexer grammar Words; §A : 'a' ;",
        }
        for name, marked in files.items():
            self.save(name, marked.replace("§", ""))
        client = self.start(capabilities={"workspace": {"workspaceEdit": {"documentChanges": True}}})
        for name, new in ("lib/deep/part.bnf", "c"), ("Words.g4", "C"):
            client.edit(name, files[name].replace("§", ""))
            self.assertEqual(self.errors(client, name), [])
            edit = client.ask("rename", name, files[name].index("§"), newName=new)
            wanted = {client.uri(other): re.sub("§.", new, text) for other, text in files.items() if "§" in text and other[-2:] == name[-2:]}
            self.assertEqual(client.after(edit), wanted)
            self.assertEqual([one["textDocument"]["uri"] for one in edit["documentChanges"] if one["textDocument"]["version"]], [client.uri(name)])
        self.assert_no_rename(client, "lib/deep/part.bnf", "a ::= b .", "a", "u", "already, at two.bnf:1")
        self.save("XParser.g4", "parser grammar XParser; options { ) tokenVocab = Words; } s : A ;")
        self.assert_no_rename(client, "Words.g4", "lexer grammar Words; A : 'a' ;", "A", "C", "error in XParser.g4")

    def test_hover(self) -> None:
        manual = (ROOT / "docs/editors.md").read_text(encoding="utf-8")
        rules, shown = (re.findall(rf"```{fence}\n(.*?)```", manual, re.S)[0] for fence in ("bnf file=sum.bnf", "text"))
        client = self.start()
        client.edit("g.bnf", rules)
        self.assertEqual(client.ask("hover", "g.bnf", rules.index("atom"))["contents"], {"kind": "plaintext", "value": shown})
        client = self.start(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
        rules = "s ::= a 'b' g t('```') . a ::= 'a' [ 'b' ] . g ::= !'x' ( 'x' | 'y' 'z' ) . n ::= n . e ::= . TEMPLATE t(p) ::= p p ."
        client.edit("g.bnf", rules)
        for name, wanted in {
            "a ::=": "no: it matches 'a'\n +and also 'a' 'b'",
            "g ::=": "example +y ?z\n",
            "n ::=": "example +none",
            "e ::=": "nullable +yes(?s:.*)example +the empty string",
            "t(p)": "^````\nTEMPLATE(?s:.*)example +as tokens, '```' '```'\n````$",
        }.items():
            self.assertRegex(client.ask("hover", "g.bnf", rules.index(name))["contents"]["value"], wanted)
        self.assertIsNone(client.ask("hover", "g.bnf", rules.index("'b'") + 1))

    def test_outline_and_completion(self) -> None:
        client = self.start(capabilities={"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        parts = ["s ::= t(N)\n | 'a' .", "N = /n/ .", "TEMPLATE t(param) ::= pa", "FRAGMENT(f /a/)"]
        text = "\n".join(parts)
        client.edit("g.bnf", text)
        self.assertEqual([client.marked(client.uri("g.bnf"), one["range"]) for one in client.ask("documentSymbol", "g.bnf")], parts)
        self.assertNotIn("param", [item["label"] for item in client.ask("completion", "g.bnf", 6)])
        for name, typed, label, wanted in (
            ("g.bnf", text.replace("= pa", "= pa§"), "param", text.replace("= pa", "= param")),
            ("g.abnf", 's = long-n§\nlong-name = "a"', "long-name", 's = long-name\nlong-name = "a"'),
            ("g.txt", '<s> ::= <a§\n<a name> ::= "a"', "a name", '<s> ::= <a name>\n<a name> ::= "a"'),
        ):
            client.edit(name, typed.replace("§", ""))
            (item,) = (item for item in client.ask("completion", name, typed.index("§")) if item["label"] == label)
            self.assertEqual(client.edited(client.uri(name), [item["textEdit"]]), wanted)


unittest.main()
