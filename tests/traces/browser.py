"""Headless Chromium, through the few WebDriver calls that the tests need."""

import base64
import json
import os
import re
import shutil
import subprocess
import time
import urllib.request
from pathlib import Path
from typing import Any

KEYS = {"Enter": "\ue007", "End": "\ue010", "Home": "\ue011", "Left": "\ue012", "Up": "\ue013", "Right": "\ue014", "Down": "\ue015"}
KEYS |= {"Backspace": "\ue003", "Tab": "\ue004", "Shift": "\ue008", "Ctrl": "\ue009", "Alt": "\ue00a"}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run"]


class Browser:
    def __init__(self) -> None:
        self.driver = subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, encoding="utf-8")
        assert self.driver.stdout is not None
        port = next(found[1] for line in self.driver.stdout if (found := re.search(r"successfully on port (\d+)", line)))
        self.address = f"http://127.0.0.1:{port}/session"
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        flags = ["--headless", "--disable-gpu", "--window-size=1280,860", *QUIET] + ["--no-sandbox"] * (os.geteuid() == 0)
        chromium = shutil.which("chromium")
        options = {"args": flags} | ({"binary": chromium} if chromium else {})
        wanted = {"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "ALL"}}
        try:
            self.address += "/" + self.call("", capabilities={"alwaysMatch": wanted})["sessionId"]
        except OSError:
            self.driver.terminate()
            raise

    def close(self) -> None:
        self.opener.open(urllib.request.Request(self.address, method="DELETE")).close()
        self.driver.terminate()
        self.driver.communicate()

    def call(self, path: str, **body: Any) -> Any:
        with self.opener.open(self.address + path, json.dumps(body).encode()) as answer:
            return json.load(answer)["value"]

    def devtools(self, command: str, **parameters: Any) -> Any:
        return self.call("/goog/cdp/execute", cmd=command, params=parameters)

    def open(self, page: Path | str, scheme: str = "light") -> None:
        self.devtools("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])
        self.call("/url", url=page if isinstance(page, str) else page.resolve().as_uri())

    def evaluate(self, expression: str) -> Any:
        return self.call("/execute/sync", script=f"return {expression}", args=[])

    def texts(self, selector: str) -> list[str]:
        return list(self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})].map(e => e.textContent)"))

    def wait_for(self, expression: str, seconds: float = 30) -> Any:
        deadline = time.monotonic() + seconds
        while not (value := self.evaluate(expression)):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{expression}\n{self.evaluate('document.body.innerText')}\n{self.errors()}")
            time.sleep(0.02)
        return value

    def find(self, selector: str) -> Any:
        return self.call("/element", using="css selector", value=selector)

    def click(self, selector: str) -> None:
        (found,) = self.find(selector).values()
        self.call(f"/element/{found}/click")

    def point_at(self, selector: str) -> None:
        move = {"type": "pointerMove", "origin": self.find(selector), "x": 0, "y": 0, "duration": 0}
        self.call("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": [move]}])

    def press(self, *keys: str) -> None:
        """Each is a character, the name of a key, or several to hold at once, such as "Ctrl s"."""
        strokes = []
        for key in keys:
            held = [KEYS.get(name, name) for name in key.split() or [key]]
            strokes += [{"type": "keyDown", "value": one} for one in held] + [{"type": "keyUp", "value": one} for one in reversed(held)]
        self.call("/actions", actions=[{"type": "key", "id": "keyboard", "actions": strokes}])

    def errors(self) -> list[str]:
        return [entry["message"] for entry in self.call("/se/log", type="browser") if entry["level"] == "SEVERE"]

    def save_screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.devtools("Page.captureScreenshot")["data"]))
