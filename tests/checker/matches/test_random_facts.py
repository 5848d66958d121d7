"""Random functions over two bytes, whose verdicts are compared with trying every value.

Each function is written in Ferrule and in Python at once. The Python notes which lines are
reached, which bodies are entered, which operations succeed and which values fall through.
"""

import re
from collections import Counter, defaultdict
from itertools import product
from random import Random

import pytest

from ferrule.semantic.reachability import check
from ferrule.semantic.reachability.facts.dry_run import has_nothing_to_find as dry_run
from tests.support import fixture

DEAD = ("ruled-out", "unreachable-branch", "unreachable-arm", "unsatisfiable-guard")
BESIDE = ("unused-binding", "redundant-guard", "unreachable-code", "unused-result")
RELATIONS = ("<", "<=", ">", ">=", "==", "!=")
NUMBERS = (0, 1, 2, 3, 4, 5, 7, 8, 16, 100, 128, 200, 254, 255)


class Writer:
    """With `has_variables`, the function also has a `var`, of which the checker knows less."""

    def __init__(self, seed, has_variables, length=4):
        self.random, self.has_variables = Random(seed), has_variables
        self.ferrule = ["function f(a: u8, b: u8) -> i32 {"]
        self.python = ["def f(a, b):"]
        # By line: the line at which its `if` or `match` starts, and the patterns of a last match.
        self.bodies, self.last_matches, self.operations = {}, {}, []
        names = ["a", "b"]
        if has_variables:
            self.add("var v = a; const bump = function() { v = b ^ 1; };", "v = a", 1)
            names += ["v", "v"]
        self.block(names, 1, length, False)
        self.add("return 0; }", "return", 1)

    def add(self, ferrule, python, depth):
        self.ferrule.append(ferrule)
        self.python += ["  " * depth + line for line in python.split("\n")]

    def number(self, names, depth=1):
        choice, name = self.random.random(), self.random.choice(names)
        if depth == 0 or choice < 0.6:
            return name
        if choice < 0.7:
            return f"({name} {self.random.choice('&|^')} {self.number(names, depth - 1)})"
        operator = self.random.choice(["%", "%", "/", ">>", "&"])
        return f"({self.number(names, depth - 1)} {operator} {self.random.randint(2, 7)})"

    def condition(self, names, depth=1):
        choice = self.random.random()
        if depth and choice < 0.35:
            left, right = self.condition(names, depth - 1), self.condition(names, depth - 1)
            return f"{'!' * (choice < 0.07)}({left} {self.random.choice(['&&', '||'])} {right})"
        other = self.number(names) if choice > 0.8 else self.random.choice(NUMBERS)
        return f"{self.number(names)} {self.random.choice(RELATIONS)} {other}"

    def block(self, names, depth, length, is_in_loop):
        names = list(names)
        for _ in range(length):
            line, choice = len(self.ferrule), self.random.random()
            if choice < 0.15:
                value = self.number(names, 2)
                self.add(f"const c{line} = {value};", f"c{line} = {in_python(value)}", depth)
                names += [f"c{line}"] * 2
            elif choice < 0.35:
                self.operation(names, depth)
            elif choice < 0.45 and self.has_variables:
                value = self.number(names)
                written = (f"v = {value};", f"v = {in_python(value)}"), ("bump();", "v = b ^ 1")
                self.add(*self.random.choice(written), depth)
            elif depth < 4:
                kinds = [self.branches] * 4 + [self.match, self.loop]
                self.random.choice(kinds)(names, depth, is_in_loop)

    def body(self, names, depth, is_in_loop, start):
        line = len(self.ferrule) - 1
        self.bodies[line] = start
        self.python.append("  " * depth + f"seen({line})")
        self.block(names, depth, self.random.randint(0, 2), is_in_loop)
        choice = self.random.random()
        if is_in_loop and choice < 0.5:
            jump = self.random.choice(["continue", "break"][: 1 + self.has_variables])
            self.add(f"{jump};", jump, depth)
        elif choice < 0.3:
            self.add("return 1;", "return", depth)
        elif choice < 0.55:
            self.last_match(names, depth)
        self.ferrule.append("}")

    def branches(self, names, depth, is_in_loop):
        for position in range(self.random.choice([1, 1, 1, 2])):
            test, line = self.condition(names), len(self.ferrule)
            python = f"{'el' * position}if seen({-line}) or {in_python(test)}:"
            self.add(f"{'else ' * position}if {test} {{", python, depth)
            self.body(names, depth + 1, is_in_loop, -line)
        if self.random.random() < 0.3:
            self.add("else {", "else:", depth)
            self.body(names, depth + 1, is_in_loop, -line)

    def match(self, names, depth, is_in_loop):
        subject, line = self.number(names), len(self.ferrule)
        self.add(f"match {subject} {{", f"k{line} = {in_python(subject)}\nseen({-line})", depth)
        low, high = sorted(self.random.sample(NUMBERS, 2))
        self.add(f"{low}..={high} -> {{", f"if {low} <= k{line} <= {high}:", depth)
        self.body(names, depth + 1, is_in_loop, -line)
        guard = self.condition([*names, f"k{line}"])
        self.add(f"k{line} where {guard} -> {{", f"elif {in_python(guard)}:", depth)
        self.body([*names, f"k{line}"], depth + 1, is_in_loop, -line)
        self.add("_ -> {", "else:", depth)
        self.body(names, depth + 1, is_in_loop, None)
        self.ferrule.append("}")

    def loop(self, names, depth, is_in_loop):
        line, limit = len(self.ferrule), f"{self.number(names)} % 3"
        self.add(
            f"for i{line} in 0..={limit} {{",
            f"for i{line} in range({in_python(limit)} + 1):",
            depth,
        )
        self.python.append("  " * (depth + 1) + "pass")
        self.block([*names, f"i{line}"], depth + 1, 2, True)
        self.ferrule.append("}")

    def last_match(self, names, depth):
        if any(name[0] == "i" for name in names) and not self.has_variables:
            return  # No fact says which turns of a loop have returned.
        subject, line, high = (
            self.number(names),
            len(self.ferrule),
            self.random.choice(NUMBERS[:-1]),
        )
        self.last_matches[line] = high
        python = f"values[{line}].add({in_python(subject)})\nreturn"
        self.add(f"return match {subject} {{ 0..={high} -> 2; }};", python, depth)

    def operation(self, names, depth):
        """Python goes on past a trap, as the checker doesn't learn from one that didn't happen."""
        left, right, line = self.number(names), self.number(names), len(self.ferrule)
        ferrule, python = self.random.choice(
            [
                (f"{left} + {right}", f"{left} + {right} < 256"),
                (f"{left} - {right}", f"{left} >= {right}"),
                (f"{left} * 3", f"{left} * 3 < 256"),
                (f"{left} / {right}", f"{right} != 0"),
                (f"{left} << {right}", f"{right} < 8"),
                (f"[1, 2, 3][{right}]", f"{right} < 3"),
            ]
        )
        self.operations.append(line)
        self.add(f"{ferrule};", f"seen({-line})\nif {in_python(python)}: seen({line})", depth)


def in_python(text):
    for old, new in [("&&", "and"), ("||", "or"), ("!(", "not ("), (" / ", " // ")]:
        text = text.replace(old, new)
    return f"({text})"


def run(writer):
    seen, values = set(), defaultdict(set)
    scope = {"seen": seen.add, "values": values}
    exec("\n".join(writer.python), scope)
    for a, b in product(range(256), repeat=2):
        scope["f"](a, b)
    return seen, values


def numbers_in(patterns):
    ranges = [[int(end) for end in re.findall(r"\d+", each)] or [0, 255] for each in patterns]
    return {number for ends in ranges for number in range(ends[0], ends[-1] + 1)}


def compare(seed, has_variables):
    """Returns how many verdicts there were of each kind."""
    writer = Writer(seed, has_variables)
    source = "\n".join(writer.ferrule)
    checked, found = fixture(source), defaultdict(dict)
    for each in checked.diagnostics():
        kind = "dead" if each.code in DEAD else each.code
        found[kind][checked.document.source.position(each.start)[0]] = each
    seen, values = run(writer)
    where = f"seed {seed}\n" + "\n".join(f"{n} {line}" for n, line in enumerate(writer.ferrule))
    assert found.keys() <= {"dead", "certain-trap", "non-exhaustive-match", *BESIDE}, where
    assert not seen & found["dead"].keys(), where
    assert not seen & found["certain-trap"].keys(), where
    for line, high in writer.last_matches.items():
        gap, left = found["non-exhaustive-match"].get(line), {n for n in values[line] if n > high}
        listed = numbers_in(gap.missing) if gap else set()
        assert left <= listed, where
        if values[line] and not has_variables:
            assert bool(listed) == bool(left), where
            assert not left or (min(listed), max(listed)) == (min(left), max(left)), where
    if not has_variables:
        dead = {line for line, start in writer.bodies.items() if start in seen and line not in seen}
        after_dead = {line for line, start in writer.bodies.items() if start not in seen}
        assert dead <= found["dead"].keys(), where
        ruled_out = {line for line, each in found["dead"].items() if each.code == "ruled-out"}
        is_else = {line for line in after_dead if writer.ferrule[line].startswith("else if")}
        assert ruled_out <= dead | is_else, where
        trapping = {line for line in writer.operations if -line in seen and line not in seen}
        assert found["certain-trap"].keys() == trapping, where
    return Counter({kind: len(lines) for kind, lines in found.items()})


@pytest.mark.parametrize("has_variables", [False, True], ids=["exactly", "soundly with a var"])
def test_verdicts_agree_with_trying_every_value(has_variables):
    counts = sum((compare(seed, has_variables) for seed in range(20)), Counter())
    assert min(counts["dead"], counts["non-exhaustive-match"]) > 10
    assert counts["certain-trap"]


def cleared_wrongly(seed, monkeypatch):
    """None unless the dry run clears the function. Then, what the full analysis finds in it."""
    source, answers = "\n".join(Writer(seed, seed % 2, 1 + seed % 3).ferrule), []
    monkeypatch.setattr(check, "has_nothing_to_find", lambda a: answers.append(dry_run(a)))
    codes = fixture(source).codes()
    return (
        [each for each in codes if each in ("ruled-out", "certain-trap")] if all(answers) else None
    )


def test_the_dry_run_clears_no_function_that_has_a_finding(monkeypatch):
    results = {seed: cleared_wrongly(seed, monkeypatch) for seed in range(120)}
    assert {seed for seed, found in results.items() if found} == set()
    assert list(results.values()).count([]) > 20
