"""Neovim with the manual's lines, and the extension for VS Code: editors_test.py GRDP"""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path

from lsp_case import GRDP, ROOT, ServerCase
from lsp_client import Client

HERE = Path(__file__).resolve().parent
CALC = "line ::= { ( 'show' | '😀' ) atmo ';' } .\r\nINCLUDE(\"atoms.bnf\")\r\n"
ATOMS = "(* an atom *)\natom ::= INTEGER | '(' atom ')' .\n"


class Editors(ServerCase):
    def test_neovim(self) -> None:
        self.save("calc.bnf", "\ufeff" + CALC)
        self.save("atoms.bnf", ATOMS)
        self.save("one.calc", "😀 1 22;\nshow (3;\n\n")
        self.save("init.lua", re.findall(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(encoding="utf-8"), re.S)[0])
        self.save("session.lua", (HERE / "neovim_session.lua").read_text())
        homes = {f"XDG_{kind}_HOME": str(self.folder.parent / kind) for kind in ("CONFIG", "DATA", "CACHE", "STATE")}
        environment = os.environ | homes | {"PATH": f"{Path(GRDP).parent}{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
        command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile session.lua"]
        subprocess.run(command, cwd=self.folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=True)
        seen = json.loads((self.folder / "seen.json").read_text(encoding="utf-8"))
        hover = seen.pop("hover", "")
        self.assertEqual(seen, {"undefined": ["atmo"], "definition": ATOMS.splitlines()[1], "unexpected": ["22", ";"], "keywords": ["show"]})
        self.assertRegex(hover, r"factor ::=(?s:.*)FIRST +INTEGER '\('")
        self.assertEqual((self.folder / "calc.bnf").read_bytes().decode(), "\ufeff" + CALC.replace("atmo", "factor"))
        self.assertEqual((self.folder / "atoms.bnf").read_text(), "(* an atom *)\nfactor ::= INTEGER | '(' factor ')' .\n")

    def test_the_extension_starts_each_server_once_and_when_it_is_needed(self) -> None:
        self.save("calc.bnf", "s ::= ID .")
        settings = json.dumps({"path": GRDP, "languages": {"**/*.calc": "calc.bnf", "**/*.unused": "none.bnf"}})
        command = ["node", str(HERE / "extension_host.js"), str(ROOT / "grdp/package/editor"), settings, "a.c", "a.g4", "b.bnf", "a.calc"]
        started = json.loads(subprocess.run(command, cwd=self.folder, capture_output=True, check=True).stdout)
        self.assertEqual([server["args"] for server in started], [["lsp"], ["lsp", "--grammar", "calc.bnf"]])
        for server, feature in zip(started, ("renameProvider", "semanticTokensProvider")):
            client = Client(server["command"], Path(server["options"]["cwd"]), *server["args"][1:])
            self.addCleanup(client.close)
            self.assertIn(feature, client.initialize())


unittest.main()
