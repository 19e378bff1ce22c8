"""A scripted editor. It fails on any byte of standard output that is not protocol."""

import json
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

Json = Any


class Refused(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code: int = error["code"]


def position_of(text: str, offset: int, encoding: str = "utf-16") -> Json:
    lines = re.split(r"\r\n|\r|\n", text[:offset])
    width = int(encoding[4:]) // 8
    return {"line": len(lines) - 1, "character": len(lines[-1].encode(encoding + ("-le" if width > 1 else ""))) // width}


def offset_of(text: str, position: Json, encoding: str = "utf-16") -> int:
    offset: int = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", text))][position["line"]]
    line = re.split(r"[\r\n]", text[offset:], maxsplit=1)[0]
    width = int(encoding[4:]) // 8
    codec = encoding + ("-le" if width > 1 else "")
    units = line.encode(codec)
    assert position["character"] * width <= len(units), (position, line)
    return offset + len(units[: position["character"] * width].decode(codec))


class Client:
    def __init__(self, grdp: str | Path, folder: Path, *options: str | Path) -> None:
        self.folder = folder
        self.process = subprocess.Popen([grdp, "lsp", *options], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.encoding = "utf-16"
        self.texts: dict[str, str] = {}
        self.published: dict[str, Json] = {}
        self.notices: list[Json] = []
        self.serial = 0

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()

    def write(self, data: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, content: bytes) -> None:
        self.write(b"Content-Length: %d\r\n\r\n" % len(content) + content)

    def notify(self, method: str, params: Json = None) -> None:
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, "params": params}).encode())

    def read(self) -> Json:
        assert self.process.stdout
        line = self.process.stdout.readline()
        header = re.fullmatch(rb"Content-Length: (\d+)\r\n", line)
        assert header and self.process.stdout.readline() == b"\r\n", line
        message = json.loads(self.process.stdout.read(int(header[1])).decode())
        assert message["jsonrpc"] == "2.0"
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        elif "method" in message:
            self.notices.append(message)
        return message

    def response(self) -> Json:
        while "method" in (message := self.read()):
            pass
        assert ("result" in message) != ("error" in message)
        return message

    def request(self, method: str, params: Json = None) -> Json:
        self.serial += 1
        self.send(json.dumps({"jsonrpc": "2.0", "id": self.serial, "method": method, "params": params}).encode())
        message = self.response()
        assert message["id"] == self.serial, message
        if "error" in message:
            raise Refused(message["error"])
        return message["result"]

    def initialize(self, capabilities: Json = None) -> Json:
        params = {"processId": None, "rootUri": self.folder.as_uri(), "capabilities": capabilities or {}}
        offered = self.request("initialize", params)["capabilities"]
        self.encoding = offered["positionEncoding"]
        self.notify("initialized", {})
        return offered

    def uri(self, name: str) -> str:
        return (self.folder / name).as_uri()

    def text(self, uri: str) -> str:
        """The buffer, or else the file as an editor would open it."""
        if uri in self.texts:
            return self.texts[uri]
        path = next(path for path in self.folder.rglob("*") if path.as_uri() == uri)
        return path.read_bytes().decode("utf-8-sig")

    def edit(self, name: str, text: str) -> None:
        """Opens the buffer, or changes it."""
        self.serial += 1
        document = {"uri": self.uri(name), "version": self.serial}
        if self.uri(name) in self.texts:
            self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})
        else:
            self.notify("textDocument/didOpen", {"textDocument": document | {"languageId": "", "text": text}})
        self.texts[self.uri(name)] = text

    def close_buffer(self, name: str) -> None:
        self.notify("textDocument/didClose", {"textDocument": {"uri": self.uri(name)}})
        del self.texts[self.uri(name)]

    def ask(self, method: str, name: str, offset: int | None = None, **more: Json) -> Json:
        if offset is not None:
            more["position"] = position_of(self.text(self.uri(name)), offset, self.encoding)
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": self.uri(name)}, **more})

    def diagnostics(self, name: str) -> Json:
        """Those of the latest edit. The server publishes before it answers a request."""
        try:
            self.request("$/nothing")
        except Refused:
            pass
        return self.published.get(self.uri(name), {"diagnostics": []})["diagnostics"]

    def span(self, uri: str, where: Json) -> tuple[int, int]:
        text = self.text(uri)
        return offset_of(text, where["start"], self.encoding), offset_of(text, where["end"], self.encoding)

    def marked(self, uri: str, where: Json) -> str:
        return self.text(uri)[slice(*self.span(uri, where))]

    def edited(self, uri: str, edits: Sequence[Json]) -> str:
        text = self.text(uri)
        for (begin, end), _, new in sorted(((self.span(uri, edit["range"]), i, edit["newText"]) for i, edit in enumerate(edits)), reverse=True):
            text = text[:begin] + new + text[end:]
        return text

    def after(self, edit: Json) -> dict[str, str]:
        """By URI, the texts that a WorkspaceEdit would leave."""
        changes = edit.get("changes") or {one["textDocument"]["uri"]: one["edits"] for one in edit["documentChanges"]}
        return {uri: self.edited(uri, edits) for uri, edits in changes.items()}
