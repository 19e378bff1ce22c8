"""Random ANTLR grammars, and the parse that ANTLR gives: the first that a left-to-right search finds."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

LETTERS = "abc"
SIGNS = "+*!"


@dataclass
class Group:
    alternatives: list[list["Element"]]
    suffix: str


Element = str | Group  # a token, a rule's name or a bracket
Match = tuple[int, str]  # where it ends, and the text of its nodes


class AntlrGrammar:
    """`e` is left-recursive, and the rules s, t and u call only those after them, and e."""

    def __init__(self, seed: int) -> None:
        self.choose = random.Random(seed)
        self.rules = {name: [self.sequence("stu"[i + 1 :] + "e", 0) for _ in range(self.choose.randint(1, 3))] for i, name in enumerate("stu")}
        shapes = [self.choose.choice(("e%e", "e%e", "%e", "e%", "e%e:e")) for _ in range(self.choose.randint(1, 4))] + ["a"]
        self.choose.shuffle(shapes)
        self.operators = [shape.replace("%", self.choose.choice(SIGNS)) for shape in shapes]
        self.groups_right = [self.choose.random() < 0.3 for _ in shapes]

    def sequence(self, callees: str, depth: int) -> list[Element]:
        items: list[Element] = []
        for _ in range(self.choose.randint(1, 2)):
            if depth < 2 and self.choose.random() < 0.4:
                bodies = [[self.choose.choice(LETTERS + "e"), *self.sequence(callees, depth + 1)[1:]] for _ in range(self.choose.randint(1, 2))]
                items.append(Group(bodies, self.choose.choice(("", "?", "*", "+", "??", "*?", "+?"))))
            else:
                items.append(self.choose.choice(LETTERS + callees * 2))
        return items

    def written(self, element: Element) -> str:
        if isinstance(element, str):
            return element if element in "stue" else f"'{element}'"
        return "(" + " | ".join(" ".join(map(self.written, body)) for body in element.alternatives) + ")" + element.suffix

    def text(self) -> str:
        operators = ["<assoc=right> " * (right and shape[0] == shape[-1] == "e") + " ".join(map(self.written, shape)) for shape, right in zip(self.operators, self.groups_right)]
        rules = [f"{name}: {self.written(Group(bodies, ''))[1:-1]};" for name, bodies in self.rules.items()]
        return "\n".join(["grammar G;", "top: s EOF;", *rules, "e: " + " | ".join(operators) + ";", "WS: ' ' -> skip;", ""])

    def sentence(self, element: Element = "s", depth: int = 0) -> str:
        if isinstance(element, Group):
            rounds = {"": 1, "?": self.choose.randint(0, 1), "*": self.choose.randint(0, 2), "+": self.choose.randint(1, 2)}[element.suffix[:1]]
            return "".join(self.sentence(item, depth) for _ in range(rounds) for item in self.choose.choice(element.alternatives))
        if element == "e":
            return "".join(self.sentence(item, depth + 1) for item in self.choose.choice(self.operators)) if depth < 3 else "a"
        return self.sentence(Group(self.rules[element], ""), depth) if element in self.rules else element

    def items(self, items: list[Element], text: str, at: int) -> Iterator[Match]:
        if not items:
            yield at, ""
            return
        for middle, head in self.element(items[0], text, at):
            for end, rest in self.items(items[1:], text, middle):
                yield end, head + rest

    def element(self, element: Element, text: str, at: int) -> Iterator[Match]:
        if isinstance(element, Group):
            yield from self.group(element, text, at)
        elif element == "e":
            yield from self.expression(0, text, at)
        elif element in self.rules:
            yield from ((end, f" ({element}{nodes})") for end, nodes in self.group(Group(self.rules[element], ""), text, at))
        elif text[at : at + 1] == element:
            yield at + 1, f' "{element}"'

    def group(self, group: Group, text: str, at: int) -> Iterator[Match]:
        kind, lazy = group.suffix[:1], group.suffix[1:]
        rest: list[Element] = [Group(group.alternatives, "*" + lazy)] if kind in ("*", "+") else []
        if kind in ("?", "*") and lazy:
            yield at, ""
        for body in group.alternatives:
            yield from self.items(body + rest, text, at)
        if kind in ("?", "*") and not lazy:
            yield at, ""

    def operator(self, index: int, text: str, at: int) -> Iterator[Match]:
        """All but its left operand. Earlier alternatives have higher levels."""
        shape = self.operators[index].removeprefix("e")
        is_binary = shape != self.operators[index]
        level = len(self.operators) - index + (is_binary and not self.groups_right[index])
        for middle, nodes in self.items([*shape.removesuffix("e")], text, at):
            for end, last in self.expression(level, text, middle) if shape.endswith("e") else [(middle, "")]:
                yield end, nodes + last

    def expression(self, least: int, text: str, at: int) -> Iterator[Match]:
        for index, shape in enumerate(self.operators):
            for end, nodes in self.operator(index, text, at) if shape[0] != "e" else ():
                yield from self.loop(least, text, end, f" (e{nodes})")

    def loop(self, least: int, text: str, at: int, left: str) -> Iterator[Match]:
        usable = [i for i, shape in enumerate(self.operators) if shape[0] == "e" and len(self.operators) - i >= least]
        for index in sorted(usable, key=lambda i: not self.operators[i].endswith("e")):
            for end, nodes in self.operator(index, text, at):
                yield from self.loop(least, text, end, f" (e{left}{nodes})")
        yield at, left

    def first_tree(self, text: str) -> str | None:
        return next((f"(top{nodes})" for end, nodes in self.element("s", text, 0) if end == len(text)), None)
