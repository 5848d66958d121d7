"""Clears an everyday function in one quick pass, so that its facts need never be listed.

The *dry run* carries a box (see `boxes`) through the function, and divides it at each condition.
If some part of it enters every body, and every operation succeeds at its corner, then no fact can
rule a body out or make a trap certain. In

    if n > 100 { return n - 25; }   if n == 0 { ... }

the `return` gets `n` from 101 up, where `101 - 25` fits, and the second `if` divides what is left.
At the first thing that it can't show, it leaves the function to the full analysis.
"""

from collections.abc import Callable
from typing import Any

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import IntegerType
from ferrule.semantic.reachability.facts.boxes import UNCLEAR, Box, divided, put, with_span
from ferrule.semantic.reachability.facts.dry_values import DoubtError, DryValues
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants

_LARGEST_BOX = 200
_TURNS = 1000
"""How many turns a loop over a range is given, where its end is up to us."""
_OPAQUE = (ast.Match, ast.Closure, ast.Check, ast.MapError)
_NAMES = (ast.BindingPattern, ast.NamePattern, ast.WildcardPattern)


def has_nothing_to_find(analysis: Analysis) -> bool:
    """True only if facts would lead to no warning in the item."""
    try:
        for declaration in analysis.parsed.declarations:
            if type(declaration) is ast.ConstDeclaration:
                _DryRun(analysis, _RULES).run(declaration.value)
            elif (
                isinstance(declaration, (ast.FunctionDeclaration, ast.TestDeclaration))
                and declaration.body
            ):
                _DryRun(analysis, _RULES).block(declaration.body)
    except DoubtError:
        return False
    return True


class _DryRun(DryValues):
    def parts(self, node: ast.Node) -> None:
        for part in children(node):
            self.run(part)

    def block(self, node: ast.Block) -> None:
        outer, rules = (self.first_read, self.moved), self.rules
        for statement in node.statements:
            self.first_read, self.moved = len(self.reads), []
            part = statement.value if type(statement) is ast.ExpressionStatement else statement
            rules[type(part)](self, part)
        if node.value is not None:
            self.run(node.value)
        if len(self.box) > _LARGEST_BOX:
            raise DoubtError
        self.first_read, self.moved = outer

    def binding(self, node: ast.Binding) -> None:
        start, count, pattern = len(self.reads), self.operations, node.pattern
        value, kind = self.run(node.value), type(node.value)
        if node.is_mutable or (kind in _OPAQUE and type(pattern) is ast.BindingPattern):
            return
        key = self.key_of(node.value)
        if self.operations > count or (key is None and value is not None):
            self.pin(self.box, start, is_known=not (self.moved or kind in (ast.If, ast.Block)))
        if type(pattern) is not ast.BindingPattern:
            self._destructure(node)
        elif key is not None:
            self.aliases[self.symbols.get(pattern.name)] = key
        else:
            self.box[self.symbols.get(pattern.name)] = UNCLEAR if value is None else (value, value)

    def _destructure(self, node: ast.Binding) -> None:
        key = self._free_key(node.value)
        put(self.box, key, UNCLEAR)
        self._bind(node.pattern, self.box, are_free=True)
        self.aside(node.otherwise)

    def _free_key(self, subject: ast.Expression) -> object:
        key = subject if type(subject) in _OPAQUE else self.key_of(subject)
        if key is None or key in self.box:
            raise DoubtError
        return key

    def _bind(self, pattern: ast.Pattern, box: Box, are_free: bool) -> bool:
        """Returns whether the pattern tests nothing but the outermost variant."""
        is_flat = type(pattern) is ast.ConstructorPattern
        if type(pattern) is ast.ConstructorPattern:
            for field in pattern.fields:
                is_flat &= (
                    type(field.pattern) in _NAMES and field.pattern not in self.analysis.variants
                )
        is_flat |= pattern in self.analysis.variants and type(pattern) is ast.NamePattern
        if not (is_flat and are_free):
            for part in descendants(pattern):
                if type(part) is ast.Name and type(local := self.symbols.get(part)) is Local:
                    box[local] = UNCLEAR
        return is_flat

    def aside(self, node: ast.Node | None) -> None:
        if node is not None:
            self._path(self.box.copy(), node)

    def _path(self, box: Box | None, body: ast.Node) -> Box | None:
        """Runs a body on a part of the box. Returns what gets to its end."""
        if box is None:
            raise DoubtError
        outer, is_reached, self.box = self.box, self.is_reached, box
        self.rules[type(body)](self, body)
        after = self.box if self.is_reached else None
        self.box, self.is_reached = outer, is_reached
        return after

    def _join(self, before: Box, exits: int, after: Box | None) -> None:
        """Unless nothing jumped, it goes on with the values of one path."""
        self.box = before if after is None or self.exits == exits else after
        self.is_reached &= after is not None or self.exits == exits

    def _branch(self, branch: ast.Branch) -> tuple[Box | None, Box | None]:
        if isinstance(branch, ast.MatchBranch):
            return self._arms(branch, branch.subject, [branch.arm])
        assert isinstance(branch, ast.ConditionBranch)
        if_true, if_false = self.divide(branch.condition)
        return self._path(if_true, branch.body), if_false

    def chain(self, node: ast.If) -> None:
        before, exits, after = self.box, self.exits, None
        for branch in node.branches:
            taken, skipped = self._branch(branch)
            if skipped is None:
                raise DoubtError
            self.box, after = skipped, after if taken is None else taken
        last = self._path(self.box, node.otherwise) if node.otherwise else self.box
        self._join(before, exits, after if last is None else last)

    def match(self, node: ast.Match) -> None:
        before, exits = self.box, self.exits
        self._join(before, exits, self._arms(node, node.subject, node.arms)[0])

    def _arms(
        self, node: ast.Node, subject: ast.Expression, arms: list[ast.Arm]
    ) -> tuple[Box | None, Box | None]:
        """What gets to the end of some arm, and what gets past them all."""
        start, count = len(self.reads), self.operations
        self.run(subject)
        if self.operations > count:
            self.pin(self.box, start, is_known=not self.moved)
        outer, after, are_free = self.box, None, True
        is_integer = type(self.types.get(subject)) is IntegerType
        key = self.key_of(subject) if is_integer else self._free_key(subject)
        left = outer if is_integer else with_span(outer, key, UNCLEAR)
        for arm in arms:
            if left is None:
                raise DoubtError
            if is_integer:
                box, left = self._divide_by(arm.pattern, left, key, subject)
            else:
                box = left.copy()
                is_flat = self._bind(arm.pattern, box, are_free)
                are_free &= is_flat and arm.guard is None
            if arm.guard is not None and box is not None:
                self.box = box
                box, refused = self.divide(arm.guard)
                left = refused if left is None or not is_integer else left
                self.box = outer
            taken = self._path(box, arm.body)
            after = after if taken is None else taken
        return after, left

    def _divide_by(
        self, pattern: ast.Pattern, box: Box, key: object, subject: ast.Expression
    ) -> tuple[Box | None, Box | None]:
        outer, self.box = self.box, box
        span, self.box = self.span_of(key, subject), outer
        if span is None:
            raise DoubtError
        if type(pattern) is ast.LiteralPattern and type(pattern.literal) is ast.IntegerLiteral:
            equal, other = divided(span, "==", pattern.literal.value)
            return with_span(box, key, equal), with_span(box, key, other)
        if type(pattern) is ast.NamePattern:
            self.aliases[self.symbols.get(pattern.name)] = key
        elif type(pattern) is not ast.WildcardPattern:
            raise DoubtError
        return box.copy(), None

    def while_loop(self, node: ast.While) -> None:
        finished = self._branch(node.branch)[1]
        if finished is None:
            raise DoubtError
        self.box = finished

    def for_loop(self, node: ast.For) -> None:
        span, start = node.iterable, len(self.reads)
        while type(span) is ast.Parenthesized:
            span = span.inner
        if type(span) is not ast.Range or span.low is None or span.high is None:
            self.run(span)
            self.aside(node.body)
            return
        low, box = self.run(span.low), self.box.copy()
        self.pin(box, start)
        outer, self.box, start = self.box, box, len(self.reads)
        high, key = self.run(span.high), self.key_of(span.high)
        ends, self.box = self.span_of(key, span.high), outer
        if low is None or high is None or self.moved:
            raise DoubtError
        if ends is None:
            self.pin(box, start)
        else:
            high = max(ends[0], min(ends[1], low + _TURNS))
            put(box, key, (high, ends[1]))
        last = high if span.is_inclusive else high - 1
        self._path(with_span(box, self.symbols.get(node.name), (low, last)), node.body)

    def jump(self, node: ast.Node) -> None:
        if type(node) is ast.Return and node.value is not None:
            self.run(node.value)
        self.leave()

    def ensure(self, node: ast.Ensure) -> None:
        if_true, if_false = self.divide(node.condition)
        self._path(if_false, node.otherwise)
        self.go_on(if_true)

    def assignment(self, node: ast.Assignment) -> None:
        if type(node.target) is not ast.Name:
            self.run(node.target)
        self.run(node.value)

    def record(self, node: ast.RecordLiteral) -> None:
        for field in node.fields:
            self.run(field.value)


class _Rules(dict[type, Callable[[Any, Any], int | None]]):
    def __missing__(self, kind: type) -> Callable[[Any, Any], int | None]:
        return _DryRun.parts


_RULES = _Rules(
    {
        ast.IntegerLiteral: lambda run, node: (
            node.value if type(run.types.get(node)) is IntegerType else None
        ),
        ast.CharacterLiteral: lambda _, node: ord(node.value) if len(node.value) == 1 else None,
        ast.StringLiteral: lambda *_: None,
        ast.Parenthesized: lambda run, node: run.run(node.inner),
        ast.Closure: lambda run, node: run.aside(node.body),
        ast.Defer: lambda run, node: run.aside(node.value),
        ast.Name: _DryRun.name,
        ast.FieldAccess: _DryRun.field,
        ast.Index: _DryRun.index,
        ast.Binary: _DryRun.binary,
        ast.Unary: _DryRun.unary,
        ast.Call: _DryRun.call,
        ast.RecordLiteral: _DryRun.record,
        ast.Assignment: _DryRun.assignment,
        ast.Block: _DryRun.block,
        ast.Binding: _DryRun.binding,
        ast.If: _DryRun.chain,
        ast.Match: _DryRun.match,
        ast.While: _DryRun.while_loop,
        ast.For: _DryRun.for_loop,
        ast.Ensure: _DryRun.ensure,
        **dict.fromkeys([ast.Return, ast.Break, ast.Continue], _DryRun.jump),
    }
)
