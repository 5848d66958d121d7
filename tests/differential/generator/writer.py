"""What the rules know as they write a program: the variables in scope, and what is allowed."""

import re
from contextlib import contextmanager
from typing import NamedTuple

from tests.differential.generator.themes import related_types
from tests.differential.generator.types import BOOL, I32, OWNERS, SEQUENCES, Type, fields_of


class Variable(NamedTuple):
    name: str
    type: Type
    is_mutable: bool = False
    sources: frozenset = frozenset()
    """The names in its initialiser, with which it may share state."""


class Path(NamedTuple):
    """A variable or a part of one, such as `v1.item[0]`."""

    text: str
    type: Type
    root: Variable
    is_mutable: bool
    is_narrowed: bool = False
    """Whether it goes into a `T?`."""
    is_payload: bool = False
    """Whether its last step does, so that its text also spells the `T?`."""


class Context(NamedTuple):
    result: Type | None = None
    """What `return` takes, where it is allowed."""
    can_fail: bool = False
    can_print: bool = False
    is_in_loop: bool = False
    focus: frozenset = frozenset()
    """The names that reads and writes prefer."""


class Writer:
    def __init__(self, random, rules, theme, near_miss):
        self.random = random
        self.near_miss = near_miss
        self.types = related_types(random, theme)
        self.variables = []
        self.constants = []
        self.functions = []
        self.functions_left = 3
        self.declarations = []
        self.narrowed = set()
        self.context = Context()
        self.used = set()
        self._names = 0
        self.depth = 0
        # Each program favours a few rules, so that rare forms sometimes come thick and fast.
        self._rules = {table: dict(weights) for table, weights in rules.items()}
        for weights in self._rules.values():
            for rule in weights:
                is_favoured = rule.__name__ in theme.favoured.split()
                weights[rule] *= 6 if is_favoured else self.pick([0.2, 1, 1, 3])

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, options):
        return self.random.choice(options) if options else None

    def dares(self, near_miss, probability=0.6):
        """Whether to write something here that the checker may refuse."""
        is_daring = self.near_miss == near_miss and self.chance(probability)
        self.used |= {near_miss} if is_daring else set()
        return is_daring

    def name(self, prefix="v"):
        self._names += 1
        return f"{prefix}{self._names}"

    def some_type(self):
        return self.pick([*self.types, *[each.type for each in self.variables], I32, BOOL])

    def write(self, table, *arguments):
        """The text of a rule of `table` that fits, if any does."""
        weights = dict(self._rules[table])
        self.depth += 1
        text = None
        while weights and text is None:
            [rule] = self.random.choices(list(weights), list(weights.values()))
            del weights[rule]
            text = rule(self, *arguments)
        self.depth -= 1
        self.used |= {rule.__name__} if text else set()
        return text

    def has_room(self):
        """Whether to nest further. The odds fall with the depth, which keeps programs small."""
        return self.chance(1.05 - 0.23 * self.depth)

    def value(self, type):
        """An expression for a spot where `type` is expected."""
        return (self.has_room() and self.write("compound", type)) or self.simple(type)

    def simple(self, type):
        return self.write("simple", type)

    def typed(self, type):
        """An operand that has exactly `type`, with nothing expected."""
        path = self.path(lambda each: each.type == type and each.text not in self.narrowed)
        if path and self.chance(0.8):
            return path.text
        return f"same<{type}>({self.value(type)})"

    def statements(self, most):
        count = self.random.randint(1, most)
        return " ".join(
            self.write("statement" if self.has_room() else "action") or "" for _ in range(count)
        )

    @contextmanager
    def scope(self, variables=(), narrowed=(), **context):
        outer = self.variables, self.context, set(self.narrowed)
        self.variables = [*self.variables, *variables]
        self.context = self.context._replace(**context)
        self.narrowed |= set(narrowed)
        yield
        self.variables, self.context = outer[:2]
        self.narrowed &= outer[2]

    @contextmanager
    def shallow(self):
        self.depth += 2
        yield
        self.depth -= 2

    @contextmanager
    def function_scope(self, parameters, context):
        outer = self.variables, self.context, self.narrowed, self.depth
        self.variables, self.context, self.narrowed, self.depth = parameters, context, set(), 1
        yield
        self.variables, self.context, self.narrowed, self.depth = outer

    def forget(self, root=None):
        """Ends the narrowing of `root` after a write, or of everything after unknown code."""
        stale = {text for text in self.narrowed if not root or root.name in names_in(text)}
        if stale and not self.dares("stale narrowing", 0.8):
            self.narrowed -= stale

    def path(self, fits):
        """A random path of which `fits` is true, if there is one."""
        paths = [
            path
            for each in self.constants + self.variables
            for path in self._within(Path(each.name, each.type, each, each.is_mutable))
            if fits(path)
        ]
        focus = self.context.focus
        near = [each for each in paths if focus & {each.root.name, *each.root.sources}]
        paths = near if near and self.chance(0.85) else paths
        narrowed = [each for each in paths if each.is_narrowed]
        return self.pick(narrowed if narrowed and self.chance(0.5) else paths)

    def sources_of(self, text):
        names = names_in(text)
        return names.union(*[each.sources for each in self.variables if each.name in names])

    def _within(self, path):
        yield path
        for step in self._steps(path):
            yield from self._within(step)

    def _steps(self, path):
        text, type, inner = path.text, path.type, path._replace(is_payload=False)
        for name, field in fields_of(type).items():
            yield inner._replace(text=f"{text}.{name}", type=field)
        if type.kind in (*SEQUENCES, "vec"):
            is_mutable = path.is_mutable if type.kind in OWNERS else type.kind == "window"
            for index in [0, 1] if type.kind == "array" else [0]:
                yield inner._replace(text=f"{text}[{index}]", type=type.item, is_mutable=is_mutable)
        if type.kind == "option" and text in self.narrowed and not path.is_payload:
            payload = path._replace(type=type.item, is_narrowed=True)
            yield payload._replace(is_payload=True)
            if type.item.kind != "option":
                yield payload._replace(text=f"{text}.value", is_mutable=False)


def names_in(text):
    return frozenset(re.findall(r"\b[vC]\d+", text))


def operand(text):
    """`text`, in parentheses if it could run into what stands beside it."""
    return text if re.fullmatch(r"[\w.\[\]]+|\w+\([^()]*\)|\([^()]*\)", text) else f"({text})"
