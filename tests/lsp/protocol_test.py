"""The language server's framing, life cycle and positions: protocol_test.py GRDP"""

import json
import random
import subprocess
import unittest

from lsp_case import GRDP, ServerCase
from lsp_client import Client, Json, Refused, position_of

RULES = "s ::= '😀é' t .\nt ::= 'a' ."


class Protocol(ServerCase):
    def assert_refused(self, client: Client, code: int, method: str, params: Json = None) -> None:
        with self.assertRaises(Refused) as caught:
            client.request(method, params)
        self.assertEqual(caught.exception.code, code)

    def test_life_cycle(self) -> None:
        client = self.launch("--stdio", "-v")
        self.assert_refused(client, -32002, "shutdown")
        client.notify("textDocument/didOpen", {"textDocument": {"uri": client.uri("early.bnf"), "text": "?"}})
        client.initialize()
        self.assert_refused(client, -32600, "initialize", {})
        self.assert_refused(client, -32601, "textDocument/unheardOf")
        self.assert_refused(client, -32602, "textDocument/hover", {"textDocument": 7})
        client.notify("$/cancelRequest", {"id": 1})
        self.assertIsNone(client.request("shutdown"))
        self.assert_refused(client, -32600, "textDocument/hover")
        client.notify("exit")
        self.assertEqual((client.process.wait(), client.published, client.notices), (0, {}, []))

    def test_other_ends(self) -> None:
        client = self.start()
        client.notify("exit")
        self.assertEqual(client.process.wait(), 1)
        for option, given, code in ("--stdio", b"Content-Length: 9\r\n\r\n{", 1), ("--grammar=missing.bnf", b"", 2):
            done = subprocess.run([GRDP, "lsp", option], input=given, cwd=self.folder, capture_output=True, check=False)
            self.assertEqual((done.returncode, done.stdout), (code, b""))

    def test_a_malformed_message_gets_one_error(self) -> None:
        client = self.start()
        client.edit("g.bnf", RULES)
        deep = b'{"jsonrpc":"2.0","id":"deep","method":"shutdown","params":%s}' % (b"[" * 200_000 + b"]" * 200_000)
        contents: list[tuple[bytes, int, Json]] = [
            (b"", -32700, None),
            (b'{"id":', -32700, None),
            (b'"\xff"', -32700, None),
            (b'"\\', -32700, None),
            (b"[" * 200_000, -32700, None),
            (b"[" + b"0," * 2_000_000 + b"0]", -32700, None),
            (b"[]", -32600, None),
            (b"7", -32600, None),
            (b'{"jsonrpc":"2.0","id":7}', -32600, 7),
            (b'{"jsonrpc":"2.0","id":[],"method":"shutdown"}', -32600, None),
            (b'{"jsonrpc":"1.0","id":8,"method":"shutdown"}', -32600, 8),
            (deep, -32600, "deep"),
        ]
        frames = [(b"Content-Length: %d\r\n\r\n" % len(content) + content, code, which) for content, code, which in contents]
        for header in (
            b"Content-Length: many\r\n\r\n{}",
            b"Content-Length: -2\r\n\r\n{}",
            b"Content-Length: 100000001\r\n\r\n{}",
            b"Content-Length: " + b"9" * 30 + b"\r\n\r\n{}",
            b"Content-Type: text/plain\r\n\r\n{}",
            b"Content-Length: 2\r\nContent-Type: a; charset=latin1\r\n\r\n{}",
            b"hello\r\n",
            b"\x00\xff" * 50_000,
        ):
            frames.append((header, -32700, None))
        for frame, code, which in frames:
            with self.subTest(frame[:60]):
                client.write(frame)
                answer = client.response()
                self.assertEqual((answer["error"]["code"], answer["id"]), (code, which))
                self.assertEqual(len(client.ask("documentSymbol", "g.bnf")), 2)

    def test_a_message_may_come_a_byte_at_a_time(self) -> None:
        client = self.launch()
        content = b'{"jsonrpc":"2.0","id":"\xc3\xa9","method":"initialize","params":{}}'
        for byte in b"content-type: a; charset=utf8\r\ncontent-length:%d\r\n\r\n" % len(content) + content:
            client.write(bytes([byte]))
        self.assertEqual(client.response()["id"], "é")

    def test_parameters_of_any_shape_get_an_answer(self) -> None:
        self.save("g.bnf", RULES)
        choose = random.Random(1)
        odd: list[Json] = [None, -1, 1.5, 2**64, 2**31, 1, "", "\x00", "file:///%", [], [[]], {}, True]

        def spoiled(value: Json) -> Json:
            if choose.random() < 0.08:
                return choose.choice(odd)
            if isinstance(value, list):
                return [spoiled(inner) for inner in value]
            return {key: spoiled(inner) for key, inner in value.items()} if isinstance(value, dict) else value

        methods = "hover definition references documentHighlight prepareRename rename documentSymbol completion codeAction foldingRange selectionRange semanticTokens/full"
        for client in self.start(), self.start("--grammar", "g.bnf"):
            here = {"line": 0, "character": 0}
            where = {"start": here, "end": {"line": 0, "character": 1}}
            params = {
                "textDocument": {"uri": client.uri("h.bnf"), "version": 1, "text": RULES},
                "contentChanges": [{"range": where, "text": "😀"}],
                **{"position": here, "positions": [here], "range": where, "newName": "n", "context": {"only": ["quickfix"]}},
            }
            answered = 0
            for _ in range(300):
                client.notify("textDocument/" + choose.choice(["didOpen", "didOpen", "didChange", "didClose"]), spoiled(params))
                try:
                    answered += client.request("textDocument/" + choose.choice(methods.split()), spoiled(params)) is not None
                except Refused as refusal:
                    self.assertNotIn("json.exception", str(refusal))
            self.assertGreater(answered, 10)

    def test_positions(self) -> None:
        for offered, chosen in ([], "utf-16"), (["utf-7", "utf-8", "utf-16"], "utf-8"), (["utf-32"], "utf-32"), (["utf-16", "utf-8"], "utf-16"):
            client = self.start(capabilities={"general": {"positionEncodings": offered}})
            self.assertEqual(client.encoding, chosen)
            for mark in "", "\ufeff":
                for end in "\n", "\r\n", "\r":
                    text = f"{mark}s ::= '😀é' tß nó .{end}{end}(* 😀 *) tß ::= 'a' ."
                    client.edit("g.bnf", text)
                    uri = client.uri("g.bnf")
                    self.assertEqual([client.marked(uri, one["range"]) for one in client.diagnostics("g.bnf")], ["nó"])
                    renamed = client.after(client.ask("rename", "g.bnf", text.index("tß") + 2, newName="𝐮"))
                    self.assertEqual(renamed, {uri: text.replace("tß", "𝐮")})

    def test_changes_of_ranges_apply_in_turn(self) -> None:
        client = self.start()
        text = "\ufeffs ::= '😀' a .\r\na ::= 'x' ."
        client.edit("g.bnf", text)
        changes = []
        for old, new in ("a .", "b\r\n c ."), ("\r\na", "\r\nb"):
            at = text.index(old)
            changes.append({"range": {"start": position_of(text, at), "end": position_of(text, at + len(old))}, "text": new})
            text = text.replace(old, new, 1)
        beyond = {"line": 2, "character": 999}
        changes.append({"range": {"start": beyond, "end": beyond | {"line": 99}}, "text": " d ::= e ."})
        uri = client.uri("g.bnf")
        client.notify("textDocument/didChange", {"textDocument": {"uri": uri, "version": 77}, "contentChanges": changes})
        client.texts[uri] = text + " d ::= e ."
        self.assertEqual([client.marked(uri, one["range"]) for one in client.diagnostics("g.bnf")], ["c", "e"])
        self.assertEqual(client.published[uri]["version"], 77)

    def test_other_spellings_of_a_uri_and_half_a_character(self) -> None:
        client = self.start()
        for uri in client.uri("g.bnf").replace("%C3%A9", "%c3%a9").replace("g.bnf", "%67.bnf"), "untitled:Untitled-1":
            client.notify("textDocument/didOpen", {"textDocument": {"uri": uri, "version": 1, "text": "s ::= '\ud83d' x ."}})
            client.diagnostics("g.bnf")
            self.assertEqual(client.published[uri]["diagnostics"][0]["range"]["start"], {"line": 0, "character": 10})

    def test_diagnostics_come_unasked_and_for_the_last_of_many_edits(self) -> None:
        client = self.start()
        for count in range(30):
            client.edit("g.bnf", f"s ::= u{count} .")
        while "u29" not in json.dumps(client.read()):
            pass
        self.assertEqual(client.published[client.uri("g.bnf")]["version"], client.serial)


unittest.main()
