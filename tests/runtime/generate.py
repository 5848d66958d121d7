"""Random programs, each part written as Ferrule and as a Python closure that is its meaning.

In the closures every value is an immutable tuple, and every operation is checked.
"""

from typing import NamedTuple

INTEGER, ARRAY, PAIR, PAIRS = "i8", "Array<i8, 2>", "Pair", "Array<Pair, 2>"
TYPES = [INTEGER, ARRAY, PAIR, PAIRS]
ITEMS = """
type Pair = { n: i8, xs: Array<i8, 2> };
function same<T>(value: T) -> T { return value; }
function exchange<T>(inout place: T, value: T) -> T { const old = place; place = value; old }
function first(view: View<i8>, ignored: i8) -> i8 { return view[0]; }
function head(view: View<Pair>) -> Pair { return view[0]; }
function row(pair: Pair) -> Array<i8, 2> { return pair.xs; }
function clear(view: View<mut i8>) -> i8 { view[1] = 0; return view[0]; }
"""
COMPARISONS = ["==", "!=", "<", "<=", ">", ">="]
OPERATORS = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"]


class Trapped(Exception):
    pass


class Jumped(Exception):
    pass


class Code(NamedTuple):
    text: str
    run: object
    """Takes the variables, by name."""


def calculate(left, sign, right, bits=8, is_signed=True):
    low = -(2 ** (bits - 1)) if is_signed else 0
    if sign in "/%" and right == 0:
        raise Trapped("division-by-zero")
    if sign in ("<<", ">>") and not 0 <= right < bits:
        raise Trapped("overflow")
    if sign == "<<":
        return (left * 2**right - low) % 2**bits + low
    if sign in "/%":
        quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
        result = quotient if sign == "/" else left - quotient * right
    else:
        result = eval(f"({left}) {sign} ({right})")
    if not low <= result < low + 2**bits:
        raise Trapped("overflow")
    return result


def flattened(value):
    return [n for part in value for n in flattened(part)] if isinstance(value, tuple) else [value]


def part_at(value, steps):
    for step in steps:
        if step not in (0, 1):
            raise Trapped("out-of-bounds")
        value = value[step]
    return value


def replaced(value, steps, new):
    if not steps:
        return new
    changed = replaced(part_at(value, steps[:1]), steps[1:], new)
    return (changed, value[1]) if steps[0] == 0 else (value[0], changed)


class Generator:
    def __init__(self, random):
        self.random = random
        self.scope = []
        self.names = 0
        self.loops = 0
        # Bounds are kept only for variables that no closure and no `inout` changes.
        self.is_plain = random.random() < 0.5

    def program(self):
        """The body of a function that gives all its variables at the end."""
        starts = [self.declare(type, 0, "var") for type in TYPES]
        code = sequence([*starts, *[self.statement(3) for _ in range(12 if self.is_plain else 4)]])
        names = [name for name, _, _ in self.scope]
        text = f'{code.text}\nreturn format("{"{} " * len(names)}", {", ".join(names)});'

        def run(variables):
            code.run(variables)
            variables["printed"] += flattened(tuple(variables[name] for name in names))

        return Code(text, run)

    def new_name(self, type, is_mutable):
        self.names += 1
        self.scope.append((f"v{self.names}", type, is_mutable))
        return f"v{self.names}"

    def declare(self, type, depth, keyword=None):
        keyword = keyword or self.random.choice(["var", "const"])
        value = self.value(type, depth)
        name = self.new_name(type, keyword == "var")
        text = f"{keyword} {name}: {type} = {value.text};"
        return Code(text, lambda v: v.__setitem__(name, value.run(v)))

    def block(self, depth, bound=None):
        """Returns the code, and the name of a variable of the type `bound` that it may use."""
        mark = len(self.scope)
        name = bound and self.new_name(bound, False)
        code = sequence([self.statement(depth) for _ in range(self.random.randint(1, 2))])
        del self.scope[mark:]
        return code, name

    def statement(self, depth):
        kind = self.random.choice(["=", "=", "=", "var", "if", "for", "while", "jump", "closure"])
        type = INTEGER if self.is_plain else self.random.choice([INTEGER, INTEGER, *TYPES])
        if kind == "var":
            return self.declare(type, depth)
        if kind == "jump" and self.loops:
            test, word = self.condition(1), self.random.choice(["break", "continue"])
            return Code(f"if {test.text} {{ {word}; }}", lambda v: test.run(v) and jump(word))
        if kind == "if" and depth:
            test, yes, no = self.condition(depth - 1), self.block(depth - 1), self.block(depth - 1)
            text = f"if {test.text} {{ {yes[0].text} }} else {{ {no[0].text} }}"
            return Code(text, lambda v: (yes if test.run(v) else no)[0].run(v))
        if kind in ("for", "while") and depth:
            return self.loop(kind, depth - 1)
        if kind == "closure" and depth and not self.is_plain:
            loops, self.loops = self.loops, 0
            body, _ = self.block(depth - 1)
            self.loops = loops
            return Code(f"same(function() {{ {body.text} }})();", body.run)
        (text, name, steps), value = self.place(type, True, depth), self.value(type, depth)

        def assign(variables):
            path, new = steps(variables), value.run(variables)
            variables[name] = replaced(variables[name], path, new)
            variables["printed"] += flattened(variables[name])

        return Code(f'{text} = {value.text}; print(format("{{}} ", {name}));', assign)

    def loop(self, kind, depth):
        type = self.random.choice([ARRAY, PAIRS])
        items = self.value(type, depth)
        loops, self.loops = self.loops, 0
        test = self.condition(1)
        self.loops = loops + 1
        body, name = self.block(depth, INTEGER if type == ARRAY or kind == "while" else PAIR)
        self.loops = loops

        def run(variables):
            for item in items.run(variables) if kind == "for" else [1, 2, 3]:
                if kind == "while" and not test.run(variables):
                    return
                variables[name] = item
                try:
                    body.run(variables)
                except Jumped as jumped:
                    if jumped.args[0] == "break":
                        return

        if kind == "for":
            return Code(f"for {name} in ({items.text}) {{ {body.text} }}", run)
        head = f"var {name}: i8 = 0; while {name} < 3 && {test.text}"
        return Code(f"{head} {{ {name} = {name} + 1; {body.text} }}", run)

    def place(self, type, must_change, depth):
        """Its text, its variable, and a function that gives the steps."""
        rank = TYPES.index(type)
        usable = [
            (name, own)
            for name, own, is_mutable in self.scope
            if TYPES.index(own) >= rank and (is_mutable or not must_change)
        ]
        name, own = self.random.choice([each for each in usable if each[1] == type] * 3 + usable)
        text, steps = name, []
        while own != type:
            if own == PAIR:
                is_number = type == INTEGER and self.random.random() < 0.6
                own, field = (INTEGER, ".n") if is_number else (ARRAY, ".xs")
                steps.append(constant(int(not is_number)))
                text += field
            else:
                own = PAIR if own == PAIRS else INTEGER
                steps.append(self.index(depth if must_change else 0))
                text += f"[{steps[-1].text}]"
        return text, name, lambda v: [step.run(v) for step in steps]

    def index(self, depth):
        if not depth or self.random.random() < 0.7:
            return constant(self.random.randint(0, 1))
        number = self.value(INTEGER, depth - 1)
        if self.random.random() < 0.1:
            return Code(f"{number.text} % 2", lambda v: calculate(number.run(v), "%", 2))
        return Code(f"{number.text} & 1", lambda v: number.run(v) & 1)

    def condition(self, depth):
        if depth and self.random.random() < 0.3:
            left, right = self.condition(depth - 1), self.condition(depth - 1)
            if self.random.random() < 0.5:
                return Code(
                    f"({left.text} && {right.text})", lambda v: left.run(v) and right.run(v)
                )
            return Code(
                f"!({left.text} || {right.text})", lambda v: not (left.run(v) or right.run(v))
            )
        sign = self.random.choice(COMPARISONS)
        type = self.random.choice(TYPES[:3]) if sign == "==" else INTEGER
        left, right = self.reading(type), self.value(type, depth)
        text = f"({left.text} {sign} {right.text})"
        return Code(text, lambda v: eval(f"{left.run(v)} {sign} {right.run(v)}"))

    def reading(self, type):
        text, name, steps = self.place(type, False, 0)
        return Code(text, lambda v: part_at(v[name], steps(v)))

    def value(self, type, depth):
        kinds = ["literal", "read", "read"] if len(self.scope) >= len(TYPES) else ["literal"]
        if depth:
            kinds += ["same", "exchange", "block", "match"] + ["arithmetic"] * 4 * (type == INTEGER)
            kinds += ["view"] * (type == INTEGER) + ["part"] * (type in (ARRAY, PAIR))
        if self.is_plain and type == INTEGER and depth:
            kinds = ["literal", "block", "arithmetic", "arithmetic", "arithmetic"]
        kind, depth = self.random.choice(kinds), max(depth - 1, 0)
        if kind == "read":
            return self.reading(type)
        if kind == "same":
            inner = self.value(type, depth)
            return Code(f"same<{type}>({inner.text})", inner.run)
        if kind == "block":
            before, inner = self.block(depth)[0], self.value(type, depth)
            return Code(f"({{ {before.text} Unit; {inner.text} }})", sequence([before, inner]).run)
        return getattr(self, kind)(type, depth)

    def literal(self, type, depth):
        if type == INTEGER:
            common = self.random.choice([0, 1, 1, 2, 2, 3, 5, 7])
            return constant(self.random.choice([common] * 8 + [-1, -3, -7, 50, 100, 127, -128]))
        parts = {ARRAY: (INTEGER, INTEGER), PAIR: (INTEGER, ARRAY), PAIRS: (PAIR, PAIR)}[type]
        a, b = (self.value(part, depth) for part in parts)
        if type != PAIR and self.random.random() < 0.3:
            return Code(f"[{a.text}; 2]", lambda v: (a.run(v),) * 2)
        text = f"Pair {{ n: {a.text}, xs: {b.text} }}" if type == PAIR else f"[{a.text}, {b.text}]"
        return Code(text, lambda v: (a.run(v), b.run(v)))

    def arithmetic(self, type, depth):
        sign = self.random.choice([*OPERATORS, "+", "-", "-", "-", "/", "/", "%", "%"])
        left = self.reading(type) if self.random.random() < 0.6 else self.value(type, depth)
        left = Code(f"i8({left.text})", left.run) if self.random.random() < 0.1 else left
        is_tame = sign in ("/", "%", "<<", ">>") and self.random.random() < 0.8
        right = constant(self.random.randint(2, 3)) if is_tame else self.value(type, depth)
        text = f"({left.text} {sign} {right.text})"
        return Code(text, lambda v: calculate(left.run(v), sign, right.run(v)))

    def exchange(self, type, depth):
        (text, name, steps), value = self.place(type, True, depth), self.value(type, depth)

        def run(variables):
            path, new = steps(variables), value.run(variables)
            old = part_at(variables[name], path)
            variables[name] = replaced(variables[name], path, new)
            return old

        return Code(f"exchange<{type}>(inout {text}, {value.text})", run)

    def part(self, type, depth):
        name, position, whole = ("head", 0, PAIRS) if type == PAIR else ("row", 1, PAIR)
        owner = self.reading(whole)
        return Code(f"{name}({owner.text})", lambda v: owner.run(v)[position])

    def view(self, type, depth):
        if self.random.random() < 0.6:
            array, other = self.reading(ARRAY), self.value(INTEGER, depth)
            return Code(
                f"first({array.text}, {other.text})", lambda v: (array.run(v), other.run(v))[0][0]
            )
        text, name, steps = self.place(ARRAY, True, depth)

        def run(variables):
            path = steps(variables)
            variables[name] = replaced(variables[name], [*path, 1], 0)
            return part_at(variables[name], [*path, 0])

        return Code(f"clear({text})", run)

    def match(self, type, depth):
        subject, otherwise = self.reading(PAIR), self.value(type, depth)
        number, array = self.new_name(INTEGER, False), self.new_name(ARRAY, False)
        guard, body = self.condition(depth), self.value(type, depth)
        del self.scope[-2:]

        def run(variables):
            variables[number], variables[array] = subject.run(variables)
            is_taken = variables[number] >= 0 and guard.run(variables)
            return (body if is_taken else otherwise).run(variables)

        arm = f"{{ n: {number} as 0..=127, xs: {array} }} where {guard.text} -> {body.text};"
        return Code(f"(match {subject.text} {{ {arm} _ -> {otherwise.text}; }})", run)


def constant(number):
    return Code(f"i8({number})", lambda _: number)


def sequence(parts):
    return Code("\n".join(part.text for part in parts), lambda v: [p.run(v) for p in parts][-1])


def jump(word):
    raise Jumped(word)
