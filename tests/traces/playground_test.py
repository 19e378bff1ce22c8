"""Uses the playground in headless Chromium: playground_test.py GRDP [TEST...]"""

import json
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from browser import Browser
from play_server import PlayServer

GRDP = Path(sys.argv.pop(1)).resolve()
SUMS = """file ::= { line } .
line ::= ID:name '=' sum:value ';' -> assign
       | 'print' sum ';' .
sum  ::= sum '+' atom | atom .
atom ::= ID | INTEGER | '(' sum ')' .
"""
SELECTED = '.row[aria-selected="true"]'


class Playground(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.browser.devtools("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.folder))

    def tearDown(self) -> None:
        self.assertEqual(self.browser.errors(), [])

    def start(self, *arguments: str, scheme: str = "light") -> None:
        self.server = PlayServer(GRDP, *arguments, folder=self.folder)
        self.addCleanup(self.server.close)
        self.addCleanup(self.browser.open, "about:blank")
        self.addCleanup(self.browser.evaluate, "window.onbeforeunload = null")
        self.browser.open(self.server.address, scheme)
        self.settle()

    def open(self, grammar: str, text: str, *options: str) -> None:
        (self.folder / "g.bnf").write_bytes(grammar.encode())
        (self.folder / "in.txt").write_bytes(text.encode())
        self.start("g.bnf", "in.txt", *options)

    def settle(self) -> str:
        self.browser.wait_for("document.querySelector('#verdict[aria-busy=false]')")
        return self.text("#verdict")

    def text(self, selector: str) -> str:
        return "".join(self.browser.texts(selector)).strip("▾▸")

    def shows(self, selector: str, text: str) -> None:
        self.browser.wait_for(f"[...document.querySelectorAll({json.dumps(selector)})].some(e => e.textContent.includes({json.dumps(text)}))")

    def content(self, editor: str) -> str:
        return str(self.browser.evaluate(f"document.querySelector('#{editor} .CodeMirror').CodeMirror.getValue()"))

    def rows(self, tree: str = "#syntax") -> list[str]:
        return [row.strip("▾▸") for row in self.browser.texts(f"{tree} .row")]

    def downloaded(self, name: str) -> str:
        deadline = time.monotonic() + 60
        while not (self.folder / name).exists() or not (self.folder / name).stat().st_size:
            self.assertLess(time.monotonic(), deadline, self.text("#notice"))
            time.sleep(0.05)
        return (self.folder / name).read_text()

    def test_the_tree_follows_the_keys_and_errors_are_in_place(self) -> None:
        self.open(SUMS, "x = 1;")
        self.assertEqual(self.rows(), ["file › line → assign  x = 1;", "name: ID  x", "'='", "value: sum › atom › INTEGER  1", "';'"])
        self.browser.press("Alt 2", "End", *" print 2 3;")
        self.assertEqual((self.settle(), self.text("#input .wrong"), self.text("#input .cm-keyword")), ("Rejected", "3", "print"))
        self.assertRegex(self.text("#input-problem"), "^1:16: unexpected")
        self.shows("#explanation", "Suspects")
        self.browser.press("Left", "Left", "+")
        self.assertEqual((self.settle(), self.text("#input .wrong")), ("Accepted", ""))
        self.browser.press("Alt 1", "End", *" extra ::= absent .")
        self.assertEqual((self.settle(), self.text("#grammar .wrong")), ("Faulty grammar", "absent"))
        self.assertIn("file", self.browser.texts("#grammar .cm-def"))

    def test_pointing_lights_a_node_its_text_and_its_alternate(self) -> None:
        for shape in "", "COLLAPSE(sum) INLINE(file)":
            self.open(SUMS + "SKIP(/\\s+|#.*/) " + shape, "x = 1; # é𝄞\r\nprint (2) + y;")
            row = next(number for number, text in enumerate(self.rows()) if text.endswith("atom  (2)"))
            self.browser.point_at(f"#syntax-{row}")
            self.assertEqual((self.text("#input .lit"), self.text("#grammar .lit")), ("(2)", "'(' sum ')'"))
            self.browser.point_at("#input .cm-keyword")
            self.assertEqual((self.text(f"#syntax {SELECTED}"), self.text("#grammar .lit")), ("'print'", "'print' sum ';'"))
            self.browser.press("Alt 1", "Down", "Down", "Down", "Down", *["Right"] * 16)
            self.assertEqual((self.browser.texts("#input .lit"), len(self.browser.texts("#syntax .lit"))), (["1", "2"], 2))
            self.shows("#diagram-tools", "atom")
            self.browser.click("#diagram-panel a")
            self.shows("#diagram-tools", "sum")

    def test_each_rule_node_has_the_alternate_that_spells_its_children(self) -> None:
        alternates = ["('a')2@2#", "('a')3@3#", "('b')@',' [ 'c' ]", "{ 'b' | 'd' } 'e'", "pair('f')", "PERMUTE('g' 'h'?)", "'x'^^ 'y'"]
        self.open(f"s ::= {' | '.join(alternates)} .\nTEMPLATE pair(X) ::= X X | X .", "")
        for alternate, text in zip(alternates, ["a a", "a a a", "b,b,b", "b d b e", "f f", "h g", "x y"]):
            for directive in "", " TREE" * ("^^" in alternate):
                answer = self.server.ask("parse", grammar=(grammar := self.content("grammar") + directive), input=text)
                self.assertIn("tree", answer)
                self.assertEqual(grammar[slice(*answer["tree"]["kinds"][0]["alternate"]["span"])], alternate)

    def test_a_witness_becomes_the_input_and_shows_its_readings(self) -> None:
        self.open("s ::= 'go' e ';' .\ne ::= e '-' e | ID .", "go a;")
        self.shows("#mode", "prototype mode")
        self.browser.press("Alt 6")
        self.shows("#check-search", "It is ambiguous")
        self.shows("#findings", "[not-follow-determined]")
        self.browser.click("#findings .witness")
        self.assertEqual((self.settle(), self.content("input")[:2], self.content("input")[-1]), ("Accepted", "go", ";"))
        self.browser.click("#check-search .witness")
        self.assertEqual((self.settle(), self.browser.texts("#rivals h3")), ("Ambiguous", ["Chosen", "Rival"]))
        self.assertEqual(self.browser.texts("#inputs option"), ["in.txt", "(scratch)"])
        self.shows(".remedy", "LEFT")
        self.browser.click(".remedy button")
        self.assertEqual((self.settle(), "LEFT('-')" in self.content("grammar")), ("Accepted", True))
        self.shows("#mode", "production mode")

    def test_the_trace_is_fetched_as_it_is_unfolded_and_can_be_downloaded(self) -> None:
        self.open(SUMS, "x = (1 + y);\n" * 5000)
        for mode in 1, 2:
            self.browser.press("Alt 4")
            self.browser.click(f"#trace-mode option:nth-child({mode})")
            self.browser.wait_for("document.querySelector('#tree[aria-busy=false]')")
            self.browser.press("Alt 4", "End")
            self.assertRegex(self.text(f"#tree {SELECTED}"), r"^line 5000:1 .*\[folded\]")
            self.browser.press("Right")
            self.shows("#tree .row", "line ::= ID '=' sum ';' 5000:1")
            self.browser.press("Down", "Down")
            self.assertEqual((self.text(f"#tree {SELECTED}"), self.text("#input .lit")), ("ID 5000:1 x", "x"))
        self.browser.evaluate("document.querySelector('#input .CodeMirror').CodeMirror.setCursor(2499, 5)")
        self.browser.click("#trace-here")
        self.shows(f"#tree {SELECTED}", "INTEGER 2500:6")
        self.browser.click("#hide-failures")
        for form, beginning in ("vcg", "graph: {"), ("dot", "digraph"), ("svg", "<?xml"):
            self.browser.click(f"[data-format={form}]")
            picture = self.downloaded(f"trace.{form}")
            self.assertTrue(picture.startswith(beginning) and "2500:1" in picture)

    def test_a_gap_in_the_trace_opens(self) -> None:
        self.open("s ::= '(' s ')' | 'x' .", "(" * 2000 + "?")
        self.browser.press("Alt 4")
        self.shows(f"#tree {SELECTED}", "1:2000")
        self.browser.press("Home", "Down")
        before = self.text(f"#tree {SELECTED}")
        self.browser.press("Enter")
        self.shows(f"#tree {SELECTED}", "'(' " + before.split()[-2])

    def test_a_sample_sentence_is_kept_as_a_test(self) -> None:
        self.open(SUMS + "SKIP(/[ \\n]+|[-=]{3}.*/)", "x = 1;\n--- tree\n=== not a heading\n")
        for count in 1, 2:
            self.browser.click("#keep")
            self.shows("#notice", "Added a test to g.test")
            done = subprocess.run([GRDP, "test", "g.bnf"], cwd=self.folder, capture_output=True, encoding="utf-8", check=False)
            self.assertIn(f"{count} passed, 0 failed", done.stdout)
            self.browser.click("#sample")
            self.browser.wait_for("!document.querySelector('#notice').textContent")
            self.assertEqual((self.settle(), self.browser.texts("#inputs option")[-1]), ("Accepted", "(scratch)"))
        self.assertIn('(line "x" "="', (self.folder / "g.test").read_text())

    def test_saving_and_changes_on_disk(self) -> None:
        (self.folder / "part.bnf").write_text("t ::= 'a' .")
        self.open("s ::= { t } . INCLUDE('part.bnf')", "a\r\na\r\n")
        self.browser.press("Alt 2", "b", "Ctrl s")
        self.shows("#notice", "Saved in.txt")
        self.assertEqual(((self.folder / "in.txt").read_bytes(), self.settle()), (b"ba\r\na\r\n", "Rejected"))
        (self.folder / "part.bnf").write_text("t ::= 'a' | 'b' .")
        self.shows("#verdict", "Accepted")
        (self.folder / "in.txt").write_text("b b")
        self.shows("#input", "b b")
        self.browser.press("a")
        (self.folder / "in.txt").write_text("elsewhere")
        self.shows("#conflict", "changed on disk")
        self.browser.press("Ctrl s")
        self.shows("#notice", "nothing is written")
        self.assertEqual((self.folder / "in.txt").read_text(), "elsewhere")
        self.browser.click("#conflict button:last-child")
        self.browser.click("#save")
        self.shows("#notice", "Saved")
        self.assertEqual((self.folder / "in.txt").read_text(), self.content("input"))

    def test_a_newer_edit_ends_the_older_work(self) -> None:
        self.open("e ::= e e e | e e | 'a' .", "a")
        self.browser.evaluate("document.querySelector('#input .CodeMirror').CodeMirror.setValue('a'.repeat(30000))")
        self.shows("#summary", "working")
        self.assertTrue(self.server.workers())
        self.browser.press("Alt 2", "Ctrl a", "a")
        self.assertEqual((self.settle(), self.server.workers()), ("Accepted", []))

    def test_users_text_stays_text(self) -> None:
        tokens = ["</script>", "<img src=x onerror=alert(1)>", "</text><script>", "{{token}}", "&amp;"]
        grammar = "s ::= { t } | t { t } . t ::= " + " | ".join(f"'{token}'" for token in tokens) + " ."
        self.open(grammar, " ".join(tokens))
        self.assertEqual(self.rows()[1:], [f"t › '{token}'" for token in tokens])
        self.browser.press("Alt 1", "End")
        self.shows("#diagram-tools", "t")
        self.assertEqual(self.browser.texts("#diagram-panel text"), [f"'{token}'" for token in tokens])
        self.browser.press("Alt 4", "Alt 6", "Alt 2", "End", *"<b>")
        self.shows("#explanation", "remove '<b>'")
        self.browser.wait_for("document.querySelector('#tree[aria-busy=false]')")
        self.browser.press("Alt 4", "Home")
        self.shows("#tree", "</script>")
        self.shows("#findings", "</script>")
        self.assertEqual(len(self.browser.texts("img, script")), 3)

    def test_it_opens_on_the_samples_in_the_dark_and_tab_leaves_an_editor(self) -> None:
        self.start(scheme="dark")
        self.assertEqual(self.browser.evaluate("getComputedStyle(document.querySelector('.CodeMirror')).backgroundColor"), "rgb(20, 24, 31)")
        names = self.browser.texts("#grammars option")
        self.assertLessEqual({"python/python.bnf", "json/json.bnf"}, set(names))
        for number, name in enumerate(names, 1):
            self.browser.click(f"#grammars option:nth-child({number})")
            self.assertIn(self.settle(), ("Accepted", "Ambiguous"), name)
            self.assertTrue(self.rows(), name)
        self.browser.press("Alt 1", "Tab")
        self.assertEqual(self.browser.evaluate("document.activeElement.id"), "inputs")
        self.browser.press("Alt 3", "Home", "Left")
        self.assertEqual(len(self.rows()), 1)


unittest.main()
