"""Turns a pattern into tests and, for each name, an expression. None of them has any effect.

Against `s`, `Some { value: [a, 0] }` gives the tests `s[0] == 0`, `len(s[1]) == 2` and
`s[1][1] == 0`, and binds `a` to `s[1][0]`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.literals import Scalar, scalar_value
from ferrule.runtime.lowering.lowerer import Lowerer
from ferrule.runtime.values import equal, field_order, tag_of
from ferrule.runtime.views import rest_of
from ferrule.semantic.model.members import variants_of
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import BOOL, ArrayType
from ferrule.syntax import ast

_MOST_COMPARED = 4
"""More alternatives than this are looked up in a set."""


class Matcher(NamedTuple):
    tests: list[py.Expression]
    """All must hold, and each may rely on those before it."""
    bindings: dict[Local, py.Expression]


def matcher(
    lowerer: Lowerer, pattern: ast.Pattern, subject: py.Expression, tag: py.Expression | None = None
) -> Matcher:
    """`tag` is a variable that holds the subject's tag, if the caller has read that already."""
    builder = _Builder(lowerer, subject, tag or py.item(subject, 0), Matcher([], {}))
    builder.add(pattern)
    return builder.into


def keys_of(lowerer: Lowerer, pattern: ast.Pattern) -> list[py.Literal] | None:
    """The tags or the values that the pattern takes, if nothing else decides whether it does."""
    while isinstance(pattern, ast.ParenthesizedPattern | ast.AsPattern):
        pattern = pattern.pattern if isinstance(pattern, ast.AsPattern) else pattern.inner
    if isinstance(pattern, ast.OrPattern):
        each = [keys_of(lowerer, alternative) for alternative in pattern.alternatives]
        return None if None in each else [key for keys in each for key in keys or ()]
    if variant := lowerer.analysis.variants.get(pattern):
        fields = pattern.fields if isinstance(pattern, ast.ConstructorPattern) else []
        takes_all = all(_takes_anything(lowerer, field.pattern) for field in fields)
        return [tag_of(variant)] if takes_all else None
    literal = pattern.literal if isinstance(pattern, ast.LiteralPattern) else None
    if isinstance(literal, Scalar) and not isinstance(literal, ast.BytesLiteral):
        return [scalar_value(literal, lowerer.type_of(pattern))]
    return None


def _takes_anything(lowerer: Lowerer, pattern: ast.Pattern) -> bool:
    is_leaf = isinstance(pattern, ast.WildcardPattern | ast.BindingPattern | ast.NamePattern)
    return is_leaf and pattern not in lowerer.analysis.variants


class _Builder(NamedTuple):
    """Adds to a matcher what patterns ask of one value."""

    lowerer: Lowerer
    subject: py.Expression
    tag: py.Expression
    into: Matcher

    def add(self, pattern: ast.Pattern) -> None:
        if variant := self.lowerer.analysis.variants.get(pattern):
            self.into.tests.append(py.binary(self.tag, "==", tag_of(variant)))
        if (limit := self.lowerer.analysis.limits.get(pattern)) is not None:
            self.into.tests.append(py.binary(self.subject, "==", limit))
        elif variant is None or isinstance(pattern, ast.ConstructorPattern):
            RULES[type(pattern)](self, pattern)

    def _add_part(self, pattern: ast.Pattern, position: int) -> None:
        part = py.item(self.subject, position)
        _Builder(self.lowerer, part, py.item(part, 0), self.into).add(pattern)

    def _binding(self, pattern: ast.BindingPattern | ast.NamePattern | ast.AsPattern) -> None:
        if isinstance(local := self.lowerer.analysis.definitions.get(pattern.name), Local):
            self.into.bindings[local] = self.subject
        if isinstance(pattern, ast.AsPattern):
            self.add(pattern.pattern)

    def _constant(self, pattern: ast.Pattern, literal: ast.Expression) -> py.Literal:
        if not isinstance(literal, Scalar):
            return self.lowerer.analysis.limits.get(literal, 0)  # A `Never` has no limits.
        return scalar_value(literal, self.lowerer.type_of(pattern))

    def _literal(self, pattern: ast.LiteralPattern) -> None:
        value, literal = self.subject, self._constant(pattern, pattern.literal)
        if self.lowerer.type_of(pattern) is BOOL:
            self.into.tests.append(value if literal else py.unary("!", value))
        elif isinstance(literal, bytes):
            self.into.tests.append(self.lowerer.call(equal, value, literal))
        else:
            self.into.tests.append(py.binary(value, "==", literal))

    def _range(self, pattern: ast.RangePattern) -> None:
        below = "<=" if pattern.is_inclusive else "<"
        for operator, end in (">=", pattern.low), (below, pattern.high):
            bound = self._constant(pattern, end)
            self.into.tests.append(py.binary(self.subject, operator, bound))

    def _constructor(self, pattern: ast.ConstructorPattern) -> None:
        variant = self.lowerer.analysis.variants.get(pattern)
        order = field_order(self.lowerer.type_of(pattern), variant)
        for field in pattern.fields:
            declared = self.lowerer.analysis.definitions.get(field.name)
            name = declared.name if declared else field.name.text
            position = order.index(name) + (variant is not None) if order else 0
            self._add_part(field.pattern, position)

    def _elements(self, pattern: ast.ArrayPattern) -> None:
        lowerer, value, _, (tests, bindings) = self
        type, before, after = lowerer.type_of(pattern), len(pattern.prefix), len(pattern.suffix)
        length = type.length if isinstance(type, ArrayType) else lowerer.call(len, value)
        tests.append(py.binary(length, ">=" if pattern.has_rest else "==", before + after))
        positions = [*range(before), *range(-after, 0)]
        for position, part in zip(positions, pattern.prefix + pattern.suffix, strict=True):
            self._add_part(part, position)
        if pattern.rest and isinstance(local := lowerer.analysis.symbol_of(pattern.rest), Local):
            bindings[local] = lowerer.call(rest_of, value, before, after)

    def _alternatives(self, pattern: ast.OrPattern) -> None:
        lowerer, subject, tag, into = self
        options = [matcher(lowerer, each, subject, tag) for each in pattern.alternatives]
        tests = [py.all_of(option.tests) for option in options]
        keys = keys_of(lowerer, pattern) if len(options) > _MOST_COMPARED else None
        if keys is None:
            into.tests.append(py.any_of(tests))
        else:
            key = tag if variants_of(lowerer.type_of(pattern)) else subject
            into.tests.append(py.binary(key, "in", lowerer.embedded(frozenset(keys))))
        for local in options[0].bindings:
            into.bindings[local] = _first_taken(tests, [each.bindings[local] for each in options])


def _first_taken(tests: list[py.Expression], values: list[py.Expression]) -> py.Expression:
    """The value of the first alternative that matches. Halving keeps the tree shallow."""
    if len(values) == 1:
        return values[0]
    half = len(values) // 2
    early = _first_taken(tests[:half], values[:half])
    late = _first_taken(tests[half:], values[half:])
    return early if py.is_same(early, late) else py.choice(py.any_of(tests[:half]), early, late)


RULES: dict[type, Callable[[_Builder, Any], None]] = {
    **dict.fromkeys([ast.BindingPattern, ast.NamePattern, ast.AsPattern], _Builder._binding),
    ast.WildcardPattern: lambda *_: None,
    ast.ParenthesizedPattern: lambda builder, pattern: builder.add(pattern.inner),
    ast.LiteralPattern: _Builder._literal,
    ast.RangePattern: _Builder._range,
    ast.ConstructorPattern: _Builder._constructor,
    ast.ArrayPattern: _Builder._elements,
    ast.OrPattern: _Builder._alternatives,
}
