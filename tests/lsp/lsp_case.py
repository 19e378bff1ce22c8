"""What the tests of the language server share. Each takes GRDP as its first argument."""

import signal
import sys
import tempfile
import unittest
from pathlib import Path

from lsp_client import Client, Json

GRDP = str(Path(sys.argv.pop(1)).resolve())
ROOT = Path(__file__).resolve().parents[2]


class ServerCase(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve() / "a é%41#"
        self.folder.mkdir()
        signal.alarm(400)  # a server that never answers must fail, not hang

    def save(self, name: str, text: str) -> None:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(text.encode())

    def launch(self, *options: str | Path) -> Client:
        client = Client(GRDP, self.folder, *options)
        self.addCleanup(client.close)
        return client

    def start(self, *options: str | Path, capabilities: Json = None) -> Client:
        client = self.launch(*options)
        client.initialize(capabilities)
        return client
