"""Random programs of nested foreign forms, each with its meaning as a Python function.

The meaning follows the other languages' own rules, and owes nothing to the rewrites.
"""

import operator
from collections import ChainMap

PREAMBLE = """
type P = { x: i32, y: i32 };
type W = | One { n: i32 } | Two { n: i32, m: i32 };
function t(n: i32) -> i32 effects [io] { println(format("t{}", n)); n }
function p(n: i32) -> P effects [io] { { x: t(n), y: n + 1 } }
function w(n: i32) -> W { if n % 2 == 0 { One { n } } else { Two { n, m: 7 } } }
function slot(n: i32) -> i32 effects [io] { t(n * n % 3) }
"""
# Among them, the names that the rewrites would like for themselves.
NAMES = ["i", "v", "subject", "index", "entry", "continues", "has_started", "value", "base"]
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
COMPARISONS = {"<": operator.lt, ">": operator.gt, "===": operator.eq, "!==": operator.ne}


class Break(Exception):
    pass


class Continue(Exception):
    pass


class Return(Exception):
    pass


class TooLarge(Exception):
    """The program's numbers come near an overflow, which the meaning doesn't model."""


def bounded(number):
    if abs(number) > 10_000:
        raise TooLarge
    return number


class Generator:
    """Each method gives a text and a function of the variables. `names` are those in scope."""

    def __init__(self, random):
        self.random = random
        self.output = []
        self.comments = 0
        self.end = random.choice([";", ""])

    def program(self):
        """The text, and what it prints; None for that if its numbers grow too large."""
        body, run = self.block(3, ["a", "b"], set(), count=3)
        text = "func main() effects [io] {\n  var a = 1; var b = 2; var xs = [3, 4, 5];\n"
        text += f'  defer println(format("{{}} {{}} {{}}", a, b, xs));\n  {body}\n}}\n'
        variables = ChainMap({"a": 1, "b": 2, "xs": [3, 4, 5]})
        try:
            run(variables)
        except Return:
            pass
        except TooLarge:
            return PREAMBLE + text, None
        self.output.append(f"{variables['a']} {variables['b']} {variables['xs']}")
        return PREAMBLE + text, "".join(f"{line}\n" for line in self.output)

    def traced(self, number):
        self.output.append(f"t{number}")
        return number

    def atom(self, depth, names):
        text, run = self.number(depth, names)
        return text if text.isalnum() else f"({text})", run

    def number(self, depth, names):
        kind = self.random.randrange(9 if depth > 0 else 2)
        if kind == 0:
            literal = self.random.randrange(4)
            return str(literal), lambda _: literal
        if kind == 1:
            name = self.random.choice(names)
            return name, lambda v: v[name]
        (a, first), (b, second) = self.number(depth - 1, names), self.number(depth - 1, names)
        if kind == 2:
            return f"t({a})", lambda v: self.traced(first(v))
        if kind == 3:
            c, test = self.condition(depth - 1, names)
            return f"{c} ? {a} : {b}", lambda v: first(v) if test(v) else second(v)
        if kind == 4:
            text = f"match w({a}) {{ W::One(_) => 1, Two(_, m) if m > 0 => {b}, _ => 0 }}"
            return text, lambda v: second(v) if first(v) % 2 else 1
        if kind == 5:
            return self.spread(a, first, b, second)
        (a, first), (b, second) = self.atom(depth - 1, names), self.atom(depth - 1, names)
        if kind == 6:
            text = f"try {{ 12 / {a} }} catch {{ e }} {{ {b} }}"
            return text, lambda v: int(12 / n) if (n := first(v)) else second(v)
        symbol = self.random.choice(list(OPERATORS))
        return f"{a} {symbol} {b}", lambda v: bounded(OPERATORS[symbol](first(v), second(v)))

    def spread(self, a, first, b, second):
        if self.random.randrange(2):
            return f"({{ x: {a}, ...p({b}) }}).x", lambda v: [first(v), self.traced(second(v))][1]
        return f"({{ ...p({a}), y: {b} }}).y", lambda v: [self.traced(first(v)), second(v)][1]

    def condition(self, depth, names):
        (a, first), (b, second) = self.atom(depth, names), self.atom(depth, names)
        symbol = self.random.choice(list(COMPARISONS))
        return f"{a} {symbol} {b}", lambda v: COMPARISONS[symbol](first(v), second(v))

    def statements(self, depth, names, jumps, count=None):
        lines, runs = [], []
        for _ in range(count or self.random.randint(1, 2)):
            if self.random.random() < 0.2:
                name, (value, evaluate) = self.random.choice(NAMES), self.number(1, names)
                spelling = self.random.choice([f"{name} :=", f"let {name} ="])
                text, run = f"{spelling} {value}{self.end}", _declaration(name, evaluate)
                names = [*names, name]
            else:
                text, run = self.statement(depth, names, jumps)
            self.comments += 1
            lines.append(text + self.random.choice(["", "", f" // note {self.comments}"]))
            runs.append(run)

        def run_all(variables):
            inner = variables.new_child()
            for run in runs:
                run(inner)

        return "".join(f"\n{line}" for line in lines).replace("\n", "\n  "), run_all

    def block(self, depth, names, jumps, count=None):
        text, run = self.statements(depth, names, jumps, count)
        return f"{{{text}\n}}", run

    def statement(self, depth, names, jumps):
        simple = [self.update, self.say, self.jump]
        compound = [self.branch, self.counted, self.ranged, self.switch, self.switch, self.if_let]
        return self.random.choice(simple + compound * 2 * (depth > 0))(depth - 1, names, jumps)

    def update(self, depth, names, jumps):
        symbol, (value, evaluate) = self.random.choice(list(OPERATORS)), self.number(2, names)
        name, (at, position) = self.random.choice(["a", "b", "xs"]), self.number(0, names)

        def run(v):
            place, key = v.maps[-1], name
            if name == "xs":
                place, key = v["xs"], self.traced(position(v) ** 2 % 3)
            place[key] = bounded(OPERATORS[symbol](place[key], evaluate(v)))

        return f"{f'xs[slot({at})]' if name == 'xs' else name} {symbol}= {value}{self.end}", run

    def say(self, depth, names, jumps):
        name = self.random.choice(names)
        return f'say "{name}={{{name}}}"{self.end}', lambda v: self.output.append(
            f"{name}={v[name]}"
        )

    def jump(self, depth, names, jumps):
        jump = self.random.choice([*sorted(jumps, key=str) * 4, Return])
        text, test = self.condition(0, names)

        def run(v):
            if test(v):
                raise jump

        return f"if {text} {{\n  {jump.__name__.lower()}{self.end}\n}}", run

    def initializer(self, names):
        """Perhaps `name := value; `, the names after it, and the variables after it."""
        if self.random.randrange(2):
            return "", names, lambda v: v
        name, (value, evaluate) = self.random.choice(NAMES), self.number(1, names)
        return f"{name} := {value}; ", [*names, name], lambda v: v.new_child({name: evaluate(v)})

    def branch(self, depth, names, jumps):
        start, names, enter = self.initializer(names)
        (head, test), (yes, taken) = self.condition(1, names), self.block(depth, names, jumps)
        no, skipped = self.random.choice([self.block, self.branch][: 1 + (depth > 0)])(
            depth - 1, names, jumps
        )
        return f"if {start}{head} {yes} else {no}", lambda v: (
            taken if test(inner := enter(v)) else skipped
        )(inner)

    def if_let(self, depth, names, jumps):
        name, (value, evaluate) = self.random.choice(NAMES), self.number(1, names)
        body, run = self.block(depth, [*names, name], jumps)
        head = self.random.choice(
            [f"let One({name}) = w({value})", f"w({value}) matches One({name})"]
        )
        return f"if {head} {body}", lambda v: (n := evaluate(v)) % 2 or run(v.new_child({name: n}))

    def counted(self, depth, names, jumps):
        name, stride = self.random.choice(NAMES), self.random.choice([1, 2])
        step = self.random.choice([f"+= {stride}", f"+= t({stride})", "++"][: 4 - stride])
        body, run = self.block(depth, [*names, name], {Break, Continue})

        def turns():
            for number in range(0, 3, stride):
                yield {name: number}
                if "t" in step:
                    self.traced(stride)

        header = f"for {name} := 0; {name} < 3; {name}{' ' * (step != '++')}{step}"
        return f"{header} {body}", lambda v: _loop(turns(), run, v)

    def ranged(self, depth, names, jumps):
        name = self.random.choice(NAMES)
        counter = self.random.choice(["_", "k"])
        body, run = self.block(depth, [*names, name], {Break, Continue})
        text = f"for {counter}, {name} := range [2, 1] {body}"
        return text, lambda v: _loop([{name: 2}, {name: 1}], run, v)

    def switch(self, depth, names, jumps):
        start, names, enter = self.initializer(names)
        kind = self.random.choice(["literal", "value", "condition"])
        subject, evaluate = ("", lambda _: True) if kind == "condition" else self.atom(1, names)
        literals = [(str(n), lambda _, n=n: n) for n in self.random.sample(range(-1, 6), 6)]
        make = {"value": self.number, "condition": self.condition}.get(kind)
        labels = [
            [make(1, names) if make else literals.pop() for _ in range(self.random.randint(1, 2))]
            for _ in range(self.random.randint(1, 2))
        ]
        if self.random.randrange(3):
            labels.insert(self.random.randint(0, len(labels)), [])
        text, bodies = f"switch {start}{subject} {{", []
        endings = [self.random.choice(["", "break", "fallthrough"]) for _ in labels[1:]]
        endings.append(self.random.choice(["", "break"]))
        for values, ending in zip(labels, endings, strict=True):
            body, run = self.statements(depth, names, {*jumps, Break})
            if subject and not start and "fallthrough" not in endings and values is not labels[-1]:
                ending = "break"  # An open end may read as C's, which has no fix.
            label = f"case {', '.join(value for value, _ in values)}" if values else "default"
            text += f"\n{label}:{body}" + (f"\n  {ending}{self.end}" if ending else "")
            bodies.append((run, ending == "fallthrough"))

        def run_switch(outer):
            v = enter(outer)
            wanted = evaluate(v)
            hits = (n for n, values in enumerate(labels) if any(f(v) == wanted for _, f in values))
            chosen = next(hits, labels.index([]) if [] in labels else len(labels))
            try:
                for run, falls_through in bodies[chosen:]:
                    run(v)
                    if not falls_through:
                        break
            except Break:
                pass

        return f"{text}\n}}", run_switch


def _declaration(name, evaluate):
    return lambda v: v.update({name: evaluate(v)})


def _loop(turns, run, variables):
    for bound in turns:
        try:
            run(variables.new_child(bound))
        except Continue:
            pass
        except Break:
            break
