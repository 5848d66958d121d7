"""Random matches as source text, with every diagnostic compared to trying every value."""

import re
from functools import cache
from itertools import count, product

import pytest

from ferrule.coverage.patterns import Alternatives, Constructed, Elements, child_shapes, walk
from ferrule.coverage.printing import pattern_text
from ferrule.coverage.shapes import BOOL, NEVER, STRING, ArrayShape, ChoiceShape
from ferrule.project.autofix import fix_document
from tests.coverage.build import I8, U8
from tests.coverage.generate import random_pattern, random_shape, seeded
from tests.coverage.oracle import match_value, values_of
from tests.support import fixture

RANGES = {"u8": range(256), "i8": range(-128, 128)}
SCALARS = {BOOL: "Bool", U8: "u8", I8: "i8", STRING: "String", NEVER: "Never"}


def test_patterns():
    for random in seeded(120):
        shape = random_shape(random, [BOOL, BOOL, U8, I8, STRING, ArrayShape(BOOL, None)], 1100)
        patterns = [random_pattern(random, shape) for _ in range(random.randint(0, 6))]
        left = values_of(shape)
        if not left:
            continue
        expected = set()
        for arm, pattern in enumerate(patterns):
            rest = [value for value in left if match_value(pattern, value, {}) is None]
            expected |= {(arm, "unreachable-arm")} if len(rest) == len(left) else set()
            picked = {option for value in left for option in match_value(pattern, value, {}) or ()}
            options = {o for part in walk(pattern) for o in getattr(part, "options", ())}
            if len(rest) < len(left) and options - picked:
                expected.add((arm, "unreachable-pattern"))
            left = rest
        expected |= {(-1, "non-exhaustive-match")} if left else set()
        declarations = []
        type = declare(shape, declarations, count())
        checked = check_arms(" ".join(declarations), type, [written(p, shape) for p in patterns])
        assert verdicts(checked) == expected
        assert_fixes_leave_nothing(checked)


@pytest.mark.parametrize(("names", "cases"), [("a", 40), ("ab", 10)])
def test_guards_on_eight_bit_fields(names, cases):
    for random in seeded(cases):
        type = random.choice(list(RANGES))
        values = left = list(product(RANGES[type], repeat=len(names)))
        arms, expected, total = [], set(), random.randint(2, 4)
        for arm in range(total):
            low, high = sorted(random.sample(RANGES[type], 2))
            if random.random() < 0.7:
                low, high = RANGES[type][0], RANGES[type][-1]
            source, python = Guards(random, type, names).condition(2)
            arms.append(f"{{ a: a as {low}..={high}, b }} where {source}")
            run = compiled(python, type, names)
            outcomes = {value: run(value) for value in left if low <= value[0] <= high}
            if True not in outcomes.values():
                can_hold = any(run(value) for value in values if low <= value[0] <= high)
                expected.add((arm, "unreachable-arm" if can_hold else "unsatisfiable-guard"))
            elif arm < total - 1 and set(outcomes.values()) == {True}:
                expected.add((arm, "redundant-guard"))
            left = [value for value in left if outcomes.get(value, False) is False]
        expected |= {(-1, "non-exhaustive-match")} if left else set()
        checked = check_arms(f"type T = {{ a: {type}, b: {type} }};", "T", arms)
        assert verdicts(checked) == expected
        if left:
            example = tuple(map(int, re.findall(r"-?\d+", checked.diagnostics()[0].example)))
            assert example[: len(names)] == min(left, key=lambda v: [(abs(n), n < 0) for n in v])
        assert_fixes_leave_nothing(checked)


class Guards:
    """Writes each guard twice: in Ferrule, and in Python, where a trap is an exception."""

    def __init__(self, random, type, names):
        self.random, self.type, self.names = random, type, names

    def condition(self, depth):
        chance = self.random.random()
        if depth and chance < 0.1:
            source, python = self.condition(depth - 1)
            return f"!({source})", f"(not {python})"
        if depth and chance < 0.4:
            spellings = self.random.choice([("&&", "and"), ("||", "or")])
            left, right = self.condition(depth - 1), self.condition(depth - 1)
        else:
            spellings = (self.random.choice(["==", "!=", "<", "<=", ">", ">="]),) * 2
            left, right = self.number(2), self.operand(1)
        return [f"({a} {sign} {b})" for a, sign, b in zip(left, spellings, right, strict=True)]

    def operand(self, depth):
        if self.random.random() < 0.3:
            return self.number(depth)
        choices = [0, 1, 2, 3, 7, -1, self.random.choice(RANGES[self.type])]
        return (str(self.random.choice([n for n in choices if n in RANGES[self.type]])),) * 2

    def number(self, depth):
        if not depth or self.random.random() < 0.35:
            return (self.random.choice(self.names),) * 2
        operator = self.random.choice(["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "~"])
        (source, left), (other, right) = self.number(depth - 1), self.operand(depth - 1)
        if operator == "~":
            return f"(~{source})", f"wrap(~{left})"
        python = {
            "/": f"fit(int({left} / {right}))",
            "%": f"remainder({left}, {right})",
            "<<": f"wrap({left} << amount({right}))",
            ">>": f"({left} >> amount({right}))",
        }.get(operator, f"fit({left} {operator} {right})")
        return f"({source} {operator} {other})", python


def compiled(python, type, names):
    """A function from a value to True, to False, or to None if the guard traps."""
    allowed = RANGES[type]
    helpers = {
        "fit": dict(zip(allowed, allowed, strict=True)).__getitem__,
        "amount": {n: n for n in range(8)}.__getitem__,
        "wrap": cache(lambda n: (n - allowed[0]) % 256 + allowed[0]),
        "remainder": lambda a, b: a - int(a / b) * b,
    }
    guard = eval(f"lambda {', '.join(names)}: {python}", helpers)

    def run(value):
        try:
            return guard(*value)
        except (KeyError, ZeroDivisionError):
            return None

    return run


def written(pattern, shape):
    pairs = zip(pattern.children(), child_shapes(pattern, shape), strict=True)
    parts = [written(*pair) for pair in pairs]
    if isinstance(pattern, Alternatives):
        return f"({' | '.join(parts)})"
    if isinstance(pattern, Elements):
        if pattern.rest_at is not None:
            parts.insert(pattern.rest_at, "..")
        return f"[{', '.join(parts)}]"
    if isinstance(pattern, Constructed) and shape is not BOOL:
        variant = shape.constructors[pattern.index]
        fields = [
            f"{name}: {part}, " for name, part in zip(variant.field_names, parts, strict=True)
        ]
        return f"{variant.name} {{ {''.join(reversed(fields))}.. }}"
    return pattern_text(pattern, shape)


def declare(shape, declarations, numbers):
    """The shape's type. A variant that the shape rules out gets a `Never` field."""
    if shape in SCALARS:
        return SCALARS[shape]
    if not isinstance(shape, ChoiceShape):
        element = declare(shape.element, declarations, numbers)
        return f"View<{element}>" if shape.length is None else f"Array<{element}, {shape.length}>"
    bodies = []
    for index, variant in enumerate(shape.constructors):
        types = [declare(field, declarations, numbers) for field in variant.fields()]
        fields = [f"{name}: {type}" for name, type in zip(variant.field_names, types, strict=True)]
        fields += ["never: Never"] * (index not in shape.allowed)
        bodies.append(f"{'| ' * bool(variant.name)}{variant.name} {{ {', '.join(fields)} }}")
    name = f"T{next(numbers)}"
    declarations.append(f"type {name} = {' '.join(bodies)};")
    return name


def check_arms(declarations, type, arms):
    lines = "".join(f"    {arm} -> {number};\n" for number, arm in enumerate(arms))
    source = f"{declarations}\nfunction f(s: {type}) -> i32 {{\n  match s {{\n{lines}  }}\n}}\n"
    print(source)
    return fixture(source)


def verdicts(checked):
    """Each with its arm's number, or -1 for the match. Traps have tests of their own."""
    return {
        (checked.document.source.position(found.start)[0] - 3, found.code)
        for found in checked.diagnostics()
        if found.severity != "hint" and found.code != "certain-trap"
    }


def assert_fixes_leave_nothing(checked):
    fix_document(checked.workspace, checked.document, unsafe=True)
    assert verdicts(checked) == set(), checked.document.text
