"""`use-after-move` agrees with following every path of small random functions.

A function is a tree of tuples. The reference runs it on single states, in each of which a part is
moved or not, taking both sides of every condition and turning each loop until no state is new.
"""

from random import Random

import pytest

from tests.support import fixture

PRELUDE = """\
type Key = move { id: u8 };
type Pair = { left: Key, right: Key };
function take<T>(value: T) {}
function coin() -> Bool effects [rng] { return true; }
function fresh<T>() -> T { panic("unused"); }
function f(k: Key, p: Pair) effects [rng] { var key = k; var pair = p; key.id; pair.left;"""
PARTS = {
    "key": {"key"},
    "pair": {"left", "right", "pair"},
    "pair.left": {"left"},
    "pair.right": {"right"},
}
SIMPLE = {"move": "take({});", "read": "{}.clone();", "set": "{} = fresh();"}


class Writer:
    def __init__(self, random):
        self.random = random
        self.lines = PRELUDE.split("\n")

    def line(self, text):
        self.lines.append(text)
        return len(self.lines)

    def block(self, depth, jumps, closures):
        closures, statements = list(closures), []
        for _ in range(self.random.randint(1, 3)):
            statements.append(self.statement(depth, jumps, closures))
        if jumps and depth < 3 and self.random.random() < 0.3:
            jump = self.random.choice(jumps)
            self.line(f"{jump};")
            statements.append((jump,))
        return statements

    def nested(self, head, depth, jumps, closures, tail="}"):
        self.line(head)
        body = self.block(depth - 1, jumps, closures)
        self.line(tail)
        return body

    def statement(self, depth, jumps, closures):
        compound = ["if", "else", "while", "defer", "closure", "match"] if depth else []
        kind = self.random.choice([*SIMPLE, "set", *compound, *["call"] * bool(closures)])
        if kind in SIMPLE:
            place = self.random.choice(list(PARTS))
            return kind, place, self.line(SIMPLE[kind].format(place))
        if kind == "call":
            name, body = self.random.choice(closures)
            self.line(f"{name}();")
            return "call", body
        if kind == "closure":
            name = f"run{len(self.lines)}"
            body = self.nested(f"const {name} = function() {{", depth, ["return"], closures, "};")
            closures.append((name, body))
            self.line(f"if coin() {{ {name}(); }}")
            return "either", [("call", body)], []
        if kind == "defer":
            return "defer", self.nested("defer {", depth, [], closures, "};")
        if kind == "while":
            inner = list(dict.fromkeys([*jumps, "break", "continue"]))
            return "while", self.nested("while coin() {", depth, inner, closures)
        if kind == "match":
            line = self.line("match pair {")
            bound = self.nested("{ left, .. } where coin() -> {", depth, jumps, closures)
            other = self.nested("_ -> {", depth, jumps, closures, "} }")
            arms = "either", [("move", "pair.left", None), *bound], other
            return "block", [("read", "pair", line), arms]
        first = self.nested("if coin() {", depth, jumps, closures)
        second = self.nested("else {", depth, jumps, closures) if kind == "else" else []
        return "either", first, second


class Paths:
    """An outcome is how a run ends, and the parts that are moved by then."""

    def __init__(self):
        self.lines = set()

    def block(self, statements, moved):
        if not statements:
            return {("next", moved)}
        first, *rest = statements
        if first[0] == "defer":
            ended = self.block(rest, moved)
            return {(how, last) for how, now in ended for _, last in self.block(first[1], now)}
        outcomes = set()
        for how, now in self.statement(moved, *first):
            outcomes |= self.block(rest, now) if how == "next" else {(how, now)}
        return outcomes

    def statement(self, moved, kind, *parts):
        if kind in SIMPLE:
            return {("next", self.access(moved, kind, *parts))}
        if kind == "either":
            return self.block(parts[0], moved) | self.block(parts[1], moved)
        if kind == "block":
            return self.block(parts[0], moved)
        if kind == "call":
            return {("next", now) for _, now in self.block(parts[0], moved)}
        if kind != "while":
            return {(kind, moved)}
        heads, outcomes = [moved], set()
        for head in heads:
            outcomes.add(("next", head))
            for how, now in self.block(parts[0], head):
                if how in ("break", "return"):
                    outcomes.add(("next" if how == "break" else how, now))
                elif now not in heads:
                    heads.append(now)
        return outcomes

    def access(self, moved, kind, place, line):
        """`pair` among the moved parts means the record as a whole, which no field restores."""
        is_in_moved_record = "." in place and "pair" in moved
        if line and (is_in_moved_record or (kind != "set" and moved & PARTS[place])):
            self.lines.add(line)
        if kind == "read":
            return moved
        return moved | PARTS[place] if kind == "move" else moved - PARTS[place]


@pytest.mark.parametrize("seed", range(4))
def test_findings_are_the_uses_that_some_path_reaches_after_a_move(seed):
    random, verdicts = Random(seed), set()
    for _ in range(40):
        writer, paths = Writer(random), Paths()
        paths.block(writer.block(3, ["return"], []), frozenset())
        text = "\n".join([*writer.lines, "}"])
        made = fixture(text)
        found = [each for each in made.diagnostics() if each.code != "unreachable-code"]
        assert {each.code for each in found} <= {"use-after-move"}, text
        lines = {made.document.source.position(each.start)[0] + 1 for each in found}
        assert lines == paths.lines, text
        verdicts.add(bool(lines))
    assert verdicts == {True, False}
