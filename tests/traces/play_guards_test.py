"""What the playground's server refuses, and what it promises of files: play_guards_test.py GRDP [TEST...]"""

import json
import socket
import subprocess
import sys
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

from play_server import PlayServer

GRDP = Path(sys.argv.pop(1)).resolve()
GRAMMAR = "s ::= { ID } .\n"
SLOW = {"grammar": "e ::= e e e | e e | 'a' .", "input": "a" * 30_000}


class Guards(unittest.TestCase):
    def setUp(self) -> None:
        self.outside = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.folder = self.outside / "draft"
        self.folder.mkdir()
        (self.folder / "g.bnf").write_text(GRAMMAR)
        (self.outside / "in.txt").write_text("a b\n")

    def start(self, *options: str, files: tuple[str, ...] = ("draft/g.bnf", "in.txt")) -> PlayServer:
        server = PlayServer(GRDP, *files, *options, folder=self.outside)
        self.addCleanup(server.close)
        return server

    def raw(self, server: PlayServer, request: bytes) -> bytes:
        with socket.create_connection(("127.0.0.1", server.port), timeout=30) as connection:
            connection.sendall(request)
            return connection.makefile("rb").read()

    def eventually(self, holds: Callable[[], object]) -> None:
        deadline = time.monotonic() + 10
        while not holds():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def save(self, server: PlayServer, opened: Any, *texts: str) -> Any:
        return server.ask("save", files=[file | {"text": text} for file, text in zip(opened, texts)])

    def test_it_listens_only_on_the_loopback_address_and_each_has_its_own_port_and_token(self) -> None:
        one, other = self.start(), self.start()
        self.assertRegex(one.address, r"^http://127\.0\.0\.1:\d+/\?token=[0-9a-f]{32}$")
        self.assertTrue(one.port != other.port and one.query != other.query)
        tables = [path for name in ("tcp", "tcp6") if (path := Path(f"/proc/{one.process.pid}/net/{name}")).exists()]
        rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
        self.assertEqual([row[1] for row in rows if row[1].endswith(f":{one.port:04X}") and row[3] == "0A"], [f"0100007F:{one.port:04X}"])
        taken = subprocess.run([GRDP, "play", "--port", str(one.port)], capture_output=True, encoding="utf-8", check=False, timeout=60)
        self.assertEqual((taken.returncode, "cannot listen on port" in taken.stderr), (2, True))

    def test_every_request_needs_the_token(self) -> None:
        server = self.start()
        wrong = server.query[:-1] + ("0" if server.query[-1] != "0" else "1")
        for path, body in ("/", None), ("/play.js", None), ("/codemirror.js", None), ("/play.css", None), ("/api/open", b"{}"):
            self.assertEqual(server.request(path + server.query, body)[0], 200)
            for query in "", "?token=", wrong, server.query[:-1], server.query + "0":
                status, _, text = server.request(path + query, body)
                self.assertEqual((status, server.query[7:].encode() in text), (403, False))

    def test_a_foreign_host_or_origin_is_refused(self) -> None:
        server = self.start()
        own = f"127.0.0.1:{server.port}"
        foreign = [{"Host": host} for host in ("site.example", f"site.example:{server.port}", "127.0.0.1", own + ".example", "")]
        foreign += [{"Origin": origin} for origin in ("http://site.example", "null", f"https://{own}", f"http://{own}0", "http://127.0.0.1")]
        for path, body in ("/", None), ("/api/open", b"{}"):
            self.assertEqual(server.request(path + server.query, body, {"Origin": f"http://{own}"})[0], 200)
            for headers in foreign:
                self.assertEqual(server.request(path + server.query, body, headers)[0], 403, headers)
        self.assertIn(b" 403 ", self.raw(server, f"GET /{server.query} HTTP/1.1\r\n\r\n".encode())[:20])

    def test_requests_are_bounded_and_bad_ones_do_no_harm(self) -> None:
        server = self.start()
        head = f"POST /api/parse{server.query} HTTP/1.1\r\nHost: 127.0.0.1:{server.port}\r\n".encode()
        for status, rest in (
            (413, b"Content-Length: 17000000\r\n\r\n"),
            (411, b"Transfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n0\r\n\r\n"),
            (411, b"Content-Encoding: gzip\r\nContent-Length: 2\r\n\r\n{}"),
            (411, b"\r\n{}"),
            (400, b"Filler: x\r\n" * 10_000 + b"Content-Length: 2\r\n\r\n{}"),
            (400, b"Filler: " + b"x" * 100_000 + b"\r\nContent-Length: 2\r\n\r\n{}"),
        ):
            self.assertEqual(self.raw(server, head + rest)[9:12], str(status).encode(), rest[:30])
        for name in "parse", "trace", "save", "changes", "keep":
            for body in b"", b"{", b"[]", b"\xff", b'{"grammar":1,"files":[{"file":-1}],"versions":[]}', b"[" * 200_000:
                self.assertIn("failure", json.loads(server.request(f"/api/{name}{server.query}", body)[2]))
        for place in {"rule": 99, "at": 0}, {"rule": 0, "at": 99}, {"around": 99}, {"around": -1}:
            self.assertIn("out of range", server.ask("trace", grammar=GRAMMAR, input="a", **place)["failure"])
        self.assertIsNone(server.ask("parse", grammar=GRAMMAR, input="a")["error"])

    def test_the_policy_allows_nothing_inline_or_from_elsewhere(self) -> None:
        server = self.start()
        for target in "/" + server.query, "/":
            headers = server.request(target)[1]
            policy = dict(part.split(maxsplit=1) for part in headers["Content-Security-Policy"].split("; "))
            self.assertEqual((policy["default-src"], policy["frame-ancestors"], set(policy.values())), ("'none'", "'none'", {"'none'", "'self'"}))
            self.assertEqual(headers["X-Content-Type-Options"], "nosniff")

    def test_nothing_is_read_outside_the_grammars_folder(self) -> None:
        (self.outside / "draft-2").mkdir()
        for path in "private.bnf", "draft-2/private.bnf":
            (self.outside / path).write_text("t ::= 'hidden' .")
        (self.outside / "Private.g4").write_text("grammar Private; t : 'hidden' ;")
        (self.folder / "part.bnf").write_text("t ::= 'near' .")
        (self.folder / "relay.bnf").write_text("INCLUDE('../private.bnf')")
        (self.folder / "link.bnf").symlink_to(self.outside / "private.bnf")
        (self.folder / "up").symlink_to(self.outside)
        server, antlr, samples = self.start(), self.start("--notation", "antlr"), self.start(files=())
        self.assertEqual(server.ask("parse", grammar="s ::= t . INCLUDE('part.bnf')", input="near")["parts"][0]["text"], "t ::= 'near' .")
        paths = ["../private.bnf", str(self.outside / "private.bnf"), "private.bnf", "../draft-2/private.bnf", "link.bnf", "up/private.bnf", "relay.bnf"]
        paths += ["up/draft/../private.bnf", "missing/../link.bnf", "missing/../up/private.bnf"]
        answers = [server.ask("parse", grammar=f"s ::= t . INCLUDE('{path}')", input="") for path in paths]
        answers += [antlr.ask("parse", grammar=f"grammar g; {use} s : t ;", input="") for use in ("import Private;", "options { tokenVocab = Private; }")]
        answers += [samples.ask("parse", grammar="s ::= t . INCLUDE('private.bnf')", input="", sample=name) for name in ("g.bnf", str(self.outside / "g.bnf"))]
        for answer in answers:
            self.assertRegex(json.dumps(answer["faults"]), "uses no file|cannot read.*missing")
            self.assertNotIn("hidden", json.dumps(answer))
        self.assertEqual(server.ask("changes", versions=["", ""], parts=["private.bnf"])["parts"].strip(), "")
        for path in "/../private.bnf", "/%2e%2e/private.bnf", "/private.bnf", "/draft/g.bnf":
            self.assertEqual(server.request(path + server.query)[0], 404)

    def test_nothing_is_written_outside(self) -> None:
        server, samples = self.start(), self.start(files=())
        example = "=== one\na\n--- accepted\n"
        self.assertIn("failure", server.ask("save", files=[{"file": 2, "text": "x", "version": ""}]))
        self.assertIn("failure", samples.ask("save", files=[{"file": 0, "text": "x", "version": ""}]))
        self.assertIn("failure", samples.ask("keep", text=example))
        (self.folder / "g.test").symlink_to(self.outside / "other.test")
        self.assertIn("outside", server.ask("keep", text=example)["failure"])
        self.assertEqual(sorted(path.name for path in self.outside.iterdir()), ["draft", "in.txt"])

    def test_saving_is_whole_and_never_over_a_change_made_elsewhere(self) -> None:
        server = self.start()
        opened = server.ask("open")["files"]
        (self.outside / "in.txt").write_text("b a\n")
        self.assertIn("changed on disk", self.save(server, opened, "s ::= ID .", "mine")["failure"])
        self.assertEqual([path.read_text() for path in (*self.folder.iterdir(), self.outside / "in.txt")], [GRAMMAR, "b a\n"])
        changed = server.ask("changes", versions=[file["version"] for file in opened], parts=[])["files"]
        self.assertEqual([(file["file"], file["text"]) for file in changed], [(1, "b a\n")])
        self.assertIn("versions", self.save(server, [opened[0], changed[0]], "s ::= ID .", ""))
        self.assertEqual([path.read_text() for path in (*self.folder.iterdir(), self.outside / "in.txt")], ["s ::= ID .", ""])

    def test_a_file_keeps_its_encoding(self) -> None:
        (self.outside / "in.txt").write_bytes("é\r\n".encode("utf-16"))
        (self.outside / "old.txt").write_bytes(b"caf\xe9")
        server = self.start(files=("draft/g.bnf", "in.txt", "old.txt"))
        opened = server.ask("open")["files"]
        self.save(server, opened[1:], "é à\r\n")
        self.assertEqual((self.outside / "in.txt").read_bytes(), "é à\r\n".encode("utf-16"))
        self.assertIn("guessed", self.save(server, opened[2:], "x")["failure"])

    def test_files_that_cannot_be_opened(self) -> None:
        (self.outside / "large.txt").write_text("a " * 3_000_000)
        for name, message in ("missing.txt", "cannot read"), ("-", "needs a file"), ("large.txt", "4 megabytes"), ("draft", "cannot read"):
            done = subprocess.run([GRDP, "play", "draft/g.bnf", name], cwd=self.outside, capture_output=True, encoding="utf-8", check=False, timeout=60)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(message, done.stderr)

    def test_work_ends_when_it_is_withdrawn_or_the_server_does(self) -> None:
        server = self.start()
        connection = server.send("/api/parse" + server.query, json.dumps(SLOW).encode())
        self.eventually(server.workers)
        connection.close()
        self.eventually(lambda: not server.workers())
        connection = server.send("/api/parse" + server.query, json.dumps(SLOW).encode())
        self.eventually(server.workers)
        program = Path(f"/proc/{server.workers()[0]}/exe")
        server.process.terminate()
        self.eventually(lambda: not program.exists())
        connection.close()

    def test_a_limit_is_a_message(self) -> None:
        self.assertRegex(self.start("--seconds", "1").ask("parse", **SLOW)["failure"], "1 second.*--seconds N")
        short = SLOW | {"input": "a" * 1000}
        self.assertRegex(self.start("--limit", "parse-steps=1000").ask("parse", **short)["failure"], "parse-steps.*the rule e")


unittest.main()
