"""From a keystroke in the playground to its answer on the screen: keystrokes.py GRDP"""

import ast
import statistics
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests" / "traces"))

from browser import Browser
from play_server import PlayServer

LINES = 2000
KEYSTROKES = 40
# The clock runs from the key's event to the end of the first frame that has the answer.
STOPWATCH = """(() => {
    window.times = [];
    let started;
    document.addEventListener('keydown', event => started = event.timeStamp, true);
    const verdict = document.getElementById('verdict');
    new MutationObserver(() => {
        if (verdict.getAttribute('aria-busy') === 'false' && started !== undefined)
            requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - started)));
    }).observe(verdict, {attributeFilter: ['aria-busy']});
})()"""


def python_text() -> str:
    """argparse.py, which is mostly code, up to the first function that ends past line 2,000."""
    text = Path("/usr/lib/python3.11/argparse.py").read_text(encoding="utf-8")
    members = [member for top in ast.parse(text).body for member in (top.body if isinstance(top, ast.ClassDef) else [top])]
    last = next(member.end_lineno for member in members if (member.end_lineno or 0) >= LINES)
    return "".join(text.splitlines(keepends=True)[:last])


def milliseconds(browser: Browser, editor: str, line: int) -> list[float]:
    """Types a space at the end of a line and takes it away again, so that each answer is a whole tree."""
    view = f"document.querySelector('#{editor} .CodeMirror').CodeMirror"
    browser.evaluate(f"{view}.focus(), {view}.setCursor({line}), times.length = 0")
    for number in range(KEYSTROKES):
        browser.press("Backspace" if number % 2 else " ")
        browser.wait_for(f"times.length > {number}")
    if browser.texts("#verdict") != ["Accepted"]:
        raise RuntimeError("the input is no longer accepted")
    return list(browser.evaluate("times"))


def table(grdp: Path) -> str:
    text = python_text()
    rows = [f"| A keystroke, with the Python sample on {text.count(chr(10)):,} lines | Median | 9 in 10 within |", "|---|---|---|"]
    with tempfile.TemporaryDirectory() as folder:
        (program := Path(folder, "program.py")).write_text(text, encoding="utf-8")
        server = PlayServer(grdp, ROOT / "samples/python/python.bnf", program)
        try:
            browser = Browser()
            try:
                browser.open(server.address)
                browser.wait_for("document.querySelector('#mode:not([hidden])')")
                browser.evaluate(STOPWATCH)
                for editor, line in ("input", LINES // 2), ("grammar", 8):
                    times = milliseconds(browser, editor, line)
                    rows.append(f"| In the {editor} | {statistics.median(times):.0f} ms | {statistics.quantiles(times, n=10)[-1]:.0f} ms |")
            finally:
                browser.close()
        finally:
            server.close()
    return "\n".join(rows)


if __name__ == "__main__":
    print(table(Path(sys.argv[1]).resolve()))
