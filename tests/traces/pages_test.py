"""Uses the pages in headless Chromium: pages_test.py GRDP [TEST...]"""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from browser import Browser

GRDP = sys.argv.pop(1)
SAMPLES = Path(__file__).resolve().parents[2] / "samples"
PAPER = (SAMPLES / "paper" / "example.bnf").read_text()
SELECTED = '.row[aria-selected="true"]'


class Pages(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self) -> None:
        self.assertEqual(self.browser.errors(), [])

    def open(self, grammar: str, text: str | None, *options: str, scheme: str = "light") -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "<b>g.bnf").write_bytes(grammar.encode())
        (folder / "<title>.txt").write_bytes((text or "").encode())
        command = ["draw", "<b>g.bnf"] if text is None else ["trace", "<b>g.bnf", "<title>.txt"]
        subprocess.run([Path(GRDP).resolve(), *command, *options, "-o", "page.html"], cwd=folder, capture_output=True, check=False)
        self.browser.open(folder / "page.html", scheme)

    def text(self, selector: str) -> str:
        return "".join(self.browser.texts(selector)).strip("▾▸")

    def labels(self) -> list[str]:
        return self.browser.texts(".row > :nth-child(3)")

    def test_the_panes_follow_the_selection(self) -> None:
        self.open(PAPER, "a b b c")
        self.browser.press("Down", "Down")
        self.assertEqual((self.text(SELECTED), self.text("#grammar mark")), ("B 1:1 → {1:5, 1:7}", "B"))
        self.assertEqual((self.text("#input .covered"), self.browser.texts("#input .end")), ("a b b", ["b", "c"]))
        self.browser.press("Down")
        self.assertEqual(self.text("#grammar mark"), "'a' 'b' 'b'")
        self.browser.press("Up", "Left", "Down")
        self.assertEqual((self.text(SELECTED), self.text("#grammar mark")), ("✗ ... A 1:5", "A"))
        self.browser.press("Up", "Right", "Right")
        self.assertEqual(self.text(SELECTED), "B ::= 'a' 'b' 'b' 1:1")

    def test_a_token_finds_what_was_tried_there(self) -> None:
        self.open(PAPER, "a b b c")
        self.browser.press("Left", "h")
        self.browser.click('[data-at="2"]')
        self.assertEqual((self.text(SELECTED), self.text("#tried-text")), ("'b' 1:5", "Tried at 1:5, “b”: 1 of 2 nodes, 1 failed"))
        self.browser.press("n")
        self.assertEqual(self.text(SELECTED), "✗ ... A 1:5")

    def test_filters(self) -> None:
        self.open(PAPER, "a b b c")
        everything = self.labels()
        self.browser.press("h")
        self.assertEqual(["✗" in "".join(labels) for labels in (everything, self.labels())], [True, False])
        self.browser.click('#rule option[value="C"]')
        self.assertEqual(self.labels(), ["C", "C ::= 'c'", "'c'"])

    def test_a_reuse_leads_to_its_call_and_back(self) -> None:
        self.open("s ::= t 'x' | t 'y' . t ::= 'a' .", "a y")
        self.browser.click(".row .follow")
        self.assertEqual(self.text(SELECTED), "t 1:1 → {1:3}")
        self.browser.press("b")
        self.assertEqual(self.text(SELECTED), "t 1:1 → {1:3} reused")
        self.browser.press("Enter", "f")
        self.assertEqual(self.text(SELECTED), "✗ 'x' 1:3")

    def test_a_rejected_input_opens_at_the_failure(self) -> None:
        grammar = "s ::= { 'é' '𝄞' } ."
        for mode in "prototype", "production":
            for text, row, marked in ("é𝄞 éé𝄞", "✗ '𝄞' 1:5", "é"), ("é𝄞 é ?!", "✗ '𝄞' 1:6", "?"), ("é", "✗ '𝄞' 1:2", ""):
                with self.subTest(mode=mode, text=text):
                    self.open(grammar, text, "--mode", mode)
                    self.assertEqual((self.text("#verdict"), self.text(SELECTED), self.text("#grammar mark")), ("Rejected", row, "'𝄞'"))
                    self.assertEqual((self.browser.texts("#input .error"), self.text("#input")), ([marked], text))

    def test_a_trace_that_stops_early_still_shows_the_error(self) -> None:
        self.open("s ::= { 'a' } .", "a " * 5000 + "?", "--max-nodes", "2")
        self.assertEqual(self.text("#input .error"), "?")
        self.assertIn("stops early", self.text("#message"))

    def in_view(self, pane: str, selector: str) -> bool:
        return bool(self.browser.evaluate(f"""(() => {{
            const [outer, inner] = ['{pane}', '{pane} {selector}'].map(one => document.querySelector(one).getBoundingClientRect());
            return inner.top >= outer.top && inner.bottom <= outer.bottom;
        }})()"""))

    def line_of(self, selector: str) -> str:
        return str(self.browser.evaluate(f"document.querySelector('{selector}').closest('.line').dataset.line"))

    def test_a_long_input_opens_on_the_explanation_with_both_texts_at_the_place(self) -> None:
        grammar = "file ::= { line } .\n" + "\n" * 200 + "line ::= ID '=' list ';' .\nlist ::= '[' (INTEGER)@',' ']' .\n"
        self.open(grammar, "a = [1, 2, 3];\n" * 9599 + "b = [1, 2 3];\n" + "c = [4];\n" * 400)
        self.assertEqual((self.text("#input .error"), self.line_of("#input .error"), self.line_of("#grammar mark")), ("3", "9600", "203"))
        self.assertTrue(self.in_view("#input", ".error") and self.in_view("#grammar", "mark") and self.in_view("#tree", SELECTED))
        self.assertIn("around 9600:11", self.text("#focus"))
        self.assertRegex(self.text("#explanation"), "file.*line.*list")
        rows = "\n".join(self.browser.texts(".row"))
        self.assertIn("(INTEGER)@','", rows)
        self.assertNotRegex(rows + self.text("#explanation"), r"@\d")
        self.browser.click("#explanation button")
        self.assertEqual(self.line_of("#grammar mark"), "1")

    def test_a_place_that_was_asked_for_is_where_it_opens(self) -> None:
        self.open("s ::= { t } . t ::= ID ';' .", "a;\n" * 500 + "here;\n" + "b;\n" * 500, "--around", "501")
        self.assertEqual((self.text(SELECTED), self.line_of("#input .covered")), ("ID 501:1 here", "501"))
        self.browser.click('[data-at="1005"]')
        self.assertEqual(self.text(SELECTED), "t 503:1 → {504:1} [folded] b;")

    def test_ambiguities_show_their_rivals(self) -> None:
        self.open("s ::= { e ';' } . e ::= e '-' e | ID .", "a-b-c; d;\ne-f-g;")
        self.assertEqual([option[:3] for option in self.browser.texts("#ambiguities option")], ["1:1", "2:1"])
        self.browser.click("#ambiguities option:last-child")
        self.assertEqual((self.browser.texts("#rivals .differs"), self.text("#input .covered")), (["e  e-f", "e  f-g"], "e-f-g"))
        self.assertEqual((self.text(SELECTED)[:5], self.text("#grammar mark") in "e '-' e"), ("e 2:1", True))

    def test_users_text_stays_text(self) -> None:
        tokens = ["</script>", "<!--<script>", "<img src=x onerror=alert(1)>", "{{trace.js}}", "&amp;", '"']
        grammar = "s ::= { t } | t { t } . t ::= " + " | ".join(f"'{token}'" for token in tokens) + " ."
        self.open(grammar, " ".join(tokens))
        self.assertEqual((self.text("#grammar"), self.text("#input"), self.text("title")), (grammar, " ".join(tokens), "Trace of <title>.txt"))
        self.assertEqual(len(self.browser.texts("img, script")), 2)
        self.open(grammar, None)
        self.assertEqual((self.text("h1"), self.browser.texts("#rule-t text")), ("<b>g.bnf", [f"'{token}'" for token in tokens]))

    def test_a_large_deep_trace_has_few_elements_in_both_schemes(self) -> None:
        for scheme, paper in ("light", "rgb(255, 255, 255)"), ("dark", "rgb(20, 24, 31)"):
            self.open("s ::= '(' s ')' | 'x' .", "(" * 50_000 + "x" + ")" * 49_999, "--max-nodes", "300000", scheme=scheme)
            self.assertEqual((self.text("#size"), self.text(SELECTED)), ("250,003 nodes", "✗ ')' 1:100001"))
            self.browser.press("Home", "Down", "End")
            self.assertLess(self.browser.evaluate("document.querySelectorAll('*').length"), 4000)
            self.assertEqual(self.browser.evaluate("getComputedStyle(document.body).backgroundColor"), paper)

    def test_railroad_diagrams_link_their_rules_and_fit_their_frames(self) -> None:
        self.open((SAMPLES / "lua" / "lua.bnf").read_text() + "odd ::= ( 'a' | ( NAME )2@5',' )3@# | # .", None)
        self.browser.click("#rule-chunk svg a")
        self.assertEqual((self.text("section:target h2"), self.text("section:target p")), ("block", "Used in chunk, statement, body"))
        overflows = """[...document.querySelectorAll('svg')].filter(svg => {
            const inner = svg.getBBox(), outer = svg.viewBox.baseVal;
            return inner.x < outer.x || inner.y < outer.y || inner.x + inner.width > outer.x + outer.width || inner.y + inner.height > outer.y + outer.height;
        }).length"""
        self.assertEqual(self.browser.evaluate(overflows), 0)

    def test_railroad_pages_show_precedence_and_sort_their_index(self) -> None:
        grammar = "LEFT('+' '-') RIGHT('^') RIGHT(NEG) top ::= e B . e ::= e '^' e | e ( '+' | '-' ) e | '-' e PREC(NEG) | a . B ::= ';' . a ::= ID ."
        self.open(grammar, None)
        self.assertEqual(self.browser.texts("nav a"), ["a", "B", "e", "top"])
        self.assertEqual(self.browser.texts("#precedence td"), ["1", "left", "'+' '-'", "2", "right", "'^'", "3", "right", "NEG"])
        self.assertEqual(self.browser.texts("#rule-e .note"), ["level 2, right", "level 1, left", "level 3, right"])


unittest.main()
