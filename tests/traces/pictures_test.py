"""Feeds the pictures to the programs that read them: pictures_test.py GRDP"""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

GRDP = sys.argv.pop(1)
GRAMMAR = r"""s ::= { t } | { t } . t ::= '"' | '\\' | '\'' | '\\n' | '&amp;' | '<b>' | '}' | '\\N' | 'é' | '\\"' ."""
TOKENS = ['"', "\\", "'", "\\n", "&amp;", "<b>", "}", "\\N", "é", '\\"']
LABELS = {"'" + token.replace("\\", "\\\\").replace("'", "\\'") + "'" for token in TOKENS}
VIEWS = (["parse"], ["parse", "--all"], ["trace"], ["trace", "--mode", "production"])

READ_VCG = r"""
use Graph::Easy::Parser::VCG;
use JSON::PP;
my $graph = Graph::Easy::Parser::VCG->new->from_file($ARGV[0]);
print encode_json({ labels => [ map { $_->raw_attribute('label') } $graph->nodes ], edges => scalar $graph->edges });
"""


class Pictures(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "grammar.bnf").write_text(GRAMMAR, encoding="utf-8")

    def drawn(self, view: list[str], extension: str) -> Path:
        path = self.folder / f"picture.{extension}"
        command = [GRDP, *view, str(self.folder / "grammar.bnf"), "-e", " ".join(TOKENS), "-o", str(path)]
        subprocess.run(command, check=True, capture_output=True)
        return path

    def assert_shows_the_tokens(self, svg: bytes) -> None:
        texts = {element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}
        self.assertLessEqual(LABELS, texts)

    def test_graphviz_shows_tokens_as_they_are(self) -> None:
        for view in VIEWS:
            with self.subTest(view=view):
                done = subprocess.run(["dot", "-Tsvg", self.drawn(view, "dot")], check=True, capture_output=True)
                self.assertEqual(done.stderr, b"")
                self.assert_shows_the_tokens(done.stdout)
                self.assert_shows_the_tokens(self.drawn(view, "svg").read_bytes())

    def test_diagrams_of_the_grammar(self) -> None:
        def draw(form: str, *options: str) -> bytes:
            return subprocess.check_output([GRDP, "draw", self.folder / "grammar.bnf", "--format", form, *options])

        self.assert_shows_the_tokens(draw("svg"))
        for options in ["--view", "transitions"], ["--simplify"], ["--view", "graph"], ["--view", "deriving"]:
            with self.subTest(options=options):
                self.assert_shows_the_tokens(draw("svg", *options))
                (self.folder / "picture.vcg").write_bytes(draw("vcg", *options))
                read = json.loads(subprocess.check_output(["perl", "-e", READ_VCG, self.folder / "picture.vcg"]))
                dot = draw("dot", *options).decode()
                self.assertEqual((len(read["labels"]), read["edges"]), (dot.count("[label="), dot.count(" -> n")))

    def test_graph_easy_reads_every_node_and_edge(self) -> None:
        for view in VIEWS:
            with self.subTest(view=view):
                read = json.loads(subprocess.check_output(["perl", "-e", READ_VCG, self.drawn(view, "vcg")]))
                dot = self.drawn(view, "dot").read_text(encoding="utf-8")
                self.assertEqual(len(read["labels"]), dot.count("[label="))
                self.assertEqual(read["edges"], dot.count(" -> n"))
                # Graph::Easy takes the outer quotes off a label that is all one literal.
                first_lines = {(label or "").split("\\n@")[0] for label in read["labels"]}
                for label in LABELS:
                    self.assertTrue(label in first_lines or label[1:-1] in first_lines, label)


unittest.main()
