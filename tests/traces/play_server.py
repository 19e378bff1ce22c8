"""A running `grdp play`, and requests to it."""

import http.client
import json
import subprocess
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit


class PlayServer:
    def __init__(self, grdp: Path, *arguments: str | Path, folder: Path | None = None) -> None:
        self.process = subprocess.Popen([grdp, "play", *arguments], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="utf-8")
        assert self.process.stdout is not None
        self.address = self.process.stdout.readline().strip()
        parts = urlsplit(self.address)
        if parts.hostname != "127.0.0.1" or parts.port is None:
            self.close()
            raise RuntimeError(f"grdp play printed {self.address!r}")
        self.port, self.query = parts.port, "?" + parts.query

    def close(self) -> None:
        self.process.terminate()
        self.process.communicate()

    def send(self, target: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> http.client.HTTPConnection:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request("GET" if body is None else "POST", target, body, headers or {})
        return connection

    def request(self, target: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> tuple[int, http.client.HTTPMessage, bytes]:
        with self.send(target, body, headers).getresponse() as response:
            return response.status, response.headers, response.read()

    def ask(self, name: str, /, **question: Any) -> Any:
        return json.loads(self.request(f"/api/{name}{self.query}", json.dumps(question).encode())[2])

    def workers(self) -> list[int]:
        tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
        return [int(child) for task in tasks for child in (task / "children").read_text().split()]
