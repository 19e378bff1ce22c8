"""The tree is as the manual says: its folders depend one way, and its links lead somewhere."""

import re
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Structure(unittest.TestCase):
    def test_each_folder_uses_only_those_above_it(self) -> None:
        layers = re.findall(r"^\| `engine/src/(\w+)`", (ROOT / "docs/architecture.md").read_text(), re.M)
        self.assertCountEqual(layers, [folder.name for folder in (ROOT / "engine/src").iterdir()])
        for level, layer in enumerate(layers):
            for path in (ROOT / "engine/src" / layer).rglob("*.*"):
                used = set(re.findall(r'^#include "(\w+)/', path.read_text(encoding="utf-8"), re.M))
                self.assertLessEqual(used, set(layers[: level + 1]), path)

    def test_the_public_headers_need_only_each_other_and_the_standard_library(self) -> None:
        for header in (ROOT / "engine/include/grd").iterdir():
            for included in re.findall(r"^#include (.*)", header.read_text(), re.M):
                self.assertRegex(included, r"^<(grd/\w+\.hpp|\w+)>$")

    def test_links(self) -> None:
        pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
        for page in pages:
            prose = re.sub(r"^```.*?^```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors_of(target))
        for page in ROOT.glob("docs/*.md"):
            self.assertIn(f"(docs/{page.name})", (ROOT / "README.md").read_text(encoding="utf-8"))


unittest.main(argv=sys.argv[:1])
