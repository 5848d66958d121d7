"""Random programs that branch in every way, and ways to disfigure them.

They reuse a few names, so that moving code often would capture one, and they print as they go, so
that a change of order shows.
"""

import re

from tests.ide.actions.support import restyled

HEADER = """\
type Shape = | Dot | Line { a: u8 } | Box { a: u8, b: u8 };
type Pair = { a: u8, b: u8 };

function noisy(a: u8) -> Bool effects [io] {
  println(format("asked {}", a));
  return a % 2 == 0;
}

function bump(inout a: u8) -> Bool {
  a = (a + 1) % 8;
  return a == 3;
}
"""

MAIN = """\
function main() effects [io] {
  const slots: Array<u8?, 3> = [None, Some { value: 0 }, Some { value: 5 }];
  const numbers: Array<u8, 5> = [0, 1, 2, 5, 200];
  for shape in [Dot, Line { a: 1 }, Line { a: 4 }, Box { a: 1, b: 2 }, Box { a: 2, b: 2 }] {
    for slot in slots {
      for a in numbers {
        println(format("gave {}", subject(shape, slot, a, 2)));
      }
    }
  }
}
"""

PATTERNS = {
    "shape": [
        *["Dot", "Line { a }", "Box { a, b }", "Box { a: 1 | 2, .. }", "Box { b: a, .. }"],
        *["Dot | Line { .. }", "Line { a } | Box { a, .. }", "Box { a, b: 2 } | Box { b: a, .. }"],
    ],
    "slot": ["None", "null", "Some { value: a }", "Some { b }", "Some { value: 0 | 5 }"],
    "a": ["0", "1 | 2", "0..3 | 2..9", "b as (5 | 200)", "100..=255"],
    "(Pair { a, b })": ["{ a: 0, .. }", "{ a: b, b: 2 }", "{ a: 1, .. } | { b: 2, .. }"],
}
GUARDS = ["a > 1", "noisy(a)", "b == 2", "bump(inout turn)", "a == b || a == 0"]
TESTS = {
    "a": ["a == 0", "5 == a || a == 1", "a > 1 && a <= 5", "a < 2", "a >= 100", "a != b"],
    "turn": ["turn == 0", "turn == 1", "turn == 2 && bump(inout turn)", "turn > 2"],
    "shape": ["shape == Dot", "shape == (Line { a: 1 })", "shape != Dot"],
    "slot": ["slot == null", "slot != null && slot > 1", "slot == (Some { value: 0 })"],
}


def program(random):
    body = _Writer(random).statements(3, 3)
    signature = "function subject(shape: Shape, slot: u8?, a: u8, b: u8) -> u8 effects [io]"
    function = f"{signature} {_block(['var turn: u8 = a % 4;', *body, 'return turn + b % 9;'])}"
    return f"{HEADER}\n{function}\n\n{MAIN}"


def disfigured(random, text):
    """The same program, with comments between its words, and perhaps in another layout."""
    start, end = subject_span(text)
    count = iter(range(10_000))

    def comment(gap):
        if random.random() > 0.06:
            return gap[0]
        if "\n" not in gap[0] and random.random() < 0.7:
            return f" /* c{next(count)} */ "
        line_break = gap[0] if "\n" in gap[0] else "\n    "
        return f"{random.choice([' ', line_break])}// c{next(count)}{line_break}"

    function = text[start:end]
    if random.random() < 0.2:
        function = re.sub(r"\n {4,}", " ", function)
    text = text[:start] + re.sub(r"\s+(?![^\s\"]*\")", comment, function) + text[end:]
    return restyled(text) if random.random() < 0.3 else text


def half_typed(random, text):
    """With a few words missing, or the rest of a line."""
    words = list(re.compile(r"\w+|\S").finditer(text, *subject_span(text)))
    index = random.randrange(2, len(words) - 3)
    first, last = words[index], words[index + random.randrange(3)]
    line_end = re.compile(r"[\r\n]").search(text, first.end())
    return text[: first.start()] + text[random.choice([last.end(), line_end.start()]) :]


def mistaken(random, text):
    """With one of the slips that the quick fixes are for."""
    slips = [
        *[("var turn", "const turn"), ("turn: u8", "turn: u16"), ("-> u8 effects [io]", "-> u8")],
        *[("inout turn", "turn"), ("a == 0", "a"), ("slot == null", "!slot"), (", .. }", " }")],
        *[
            ("Pair { a, b }", "Pair { b }"),
            ("return a", "return check fails()"),
            ("b: u8)", "b: i8)"),
        ],
        *[("(Some { value: 0 })", "0"), ("noisy(a)", "a % 2"), ("_ ->", "_ where a > 7 ->")],
    ]
    start, _ = subject_span(text)
    right, wrong = random.choice([slip for slip in slips if slip[0] in text[start:]])
    failing = "error Failed {}\nfunction fails() -> u8 error Failed { return 1; }\n"
    return text[:start] + text[start:].replace(right, wrong, 1) + failing


def subject_span(text):
    """That of the random function, from its name on."""
    return text.index("subject("), text.index("function main")


class _Writer:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice

    def statements(self, count, depth):
        return [self.statement(depth - 1) for _ in range(count)]

    def statement(self, depth):
        simple = [self.show, self.show, self.binding, self.deferred]
        nested = [self.match, self.match, self.if_match, self.const_else, self.chain, self.loop]
        is_nested = depth > 0 and self.random.random() < 0.45 * depth
        return self.pick([*nested, self.value_match])(depth) if is_nested else self.pick(simple)()

    def show(self):
        return f'println(format("{self.pick("xy")}:{{}}", {self.pick(["a", "b", "slot"])}));'

    def binding(self):
        return f"const {self.pick('ab')} = {self.pick(['a % 3', 'b / 2', 'turn'])};"

    def deferred(self):
        return f"defer {self.show()}"

    def block(self, depth):
        return _block(self.statements(self.pick([1, 1, 2]), depth))

    def exit(self):
        return self.pick(["return a;", "return 7;", _block([self.show(), "return b;"]) + ";"])

    def guard(self):
        return f" where {self.pick(GUARDS)}" if self.random.random() < 0.25 else ""

    def match(self, depth):
        subject = self.pick(list(PATTERNS))
        bodies = [self.show(), self.block(depth) + self.pick([";", ""]), self.exit(), "{};"]
        guard = self.guard()
        arms = [
            f"{pattern}{self.pick([guard, guard, self.guard()])} -> {self.pick(bodies)}"
            for pattern in self.random.sample(PATTERNS[subject], self.pick([1, 1, 2, 3]))
        ]
        last = self.pick(["_", "_", subject if subject.isalpha() else "_"])
        return f"match {subject} {_block([*arms, f'{last} -> {self.pick(bodies)}'])}"

    def value_match(self, depth):
        subject = self.pick(list(PATTERNS))
        arms = [f"{self.pick(PATTERNS[subject])} -> {self.pick('ab')};", f"_ -> {self.exit()}"]
        return f"const {self.pick('ab')} = match {subject} {_block(arms)};"

    def if_match(self, depth):
        subject = self.pick(list(PATTERNS))
        arm = f"{self.pick(PATTERNS[subject])}{self.guard()} -> {self.block(depth)}"
        otherwise = self.pick(["", f" else {self.block(depth)}", f" else {_block([self.exit()])}"])
        return f"if match {subject} {_block([arm])}{otherwise}"

    def const_else(self, depth):
        subject = self.pick(list(PATTERNS))
        value = subject.removeprefix("(").removesuffix(")")
        return f"const {self.pick(PATTERNS[subject])} = {value} else {_block([self.exit()])};"

    def chain(self, depth):
        tests = self.random.sample(TESTS[self.pick(list(TESTS))], self.pick([2, 3]))
        more = [f" && ({self.pick(GUARDS)})" * (self.random.random() < 0.2) for _ in tests]
        branches = [f"if {a}{b} {self.block(depth)}" for a, b in zip(tests, more, strict=True)]
        return " else ".join(branches + [self.block(depth)] * self.pick([0, 1]))

    def loop(self, depth):
        return f"for round in 0..2 {_block([self.show(), self.if_match(depth)])}"


def _block(lines):
    return "{\n" + "".join("  " + line.replace("\n", "\n  ") + "\n" for line in lines) + "}"
