"""Translates typed patterns for `coverage`."""

from ferrule.coverage.patterns import (
    WILDCARD,
    Alternatives,
    Constructed,
    Elements,
    Literal,
    Pattern,
    Range,
    Wildcard,
)
from ferrule.coverage.shapes import (
    BOOL,
    CHAR,
    STRING,
    UNIT,
    ArrayShape,
    FloatShape,
    IntegerShape,
    Shape,
    char_ordinal,
)
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import NEVER
from ferrule.semantic.reachability.shapes import DeclaredShape
from ferrule.syntax import ast


class IllTypedError(Exception):
    """The pattern has a mistake, here or in its type, that is already reported."""


class PatternTranslator:
    """Each translated pattern has its syntax node as `origin`, and its `Local`s as `binds`."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self.range_count = 0

    def translate(self, node: ast.Pattern, shape: Shape) -> Pattern:
        is_binding = isinstance(node, ast.BindingPattern | ast.NamePattern) and isinstance(
            self._analysis.definitions.get(node.name), Local
        )
        if self._analysis.types.get(node) is NEVER and not is_binding:
            return Wildcard(node)  # No value gets here, whatever the pattern asks of one.
        if (limit := self._analysis.limits.get(node)) is not None:
            return _range(limit, limit, shape, node)
        if isinstance(node, ast.ConstructorPattern) or node in self._analysis.variants:
            return self._constructed(node, shape)
        if isinstance(node, ast.WildcardPattern):
            return Wildcard(node)
        if isinstance(node, (ast.BindingPattern, ast.NamePattern)):
            is_unknown_variant = isinstance(node, ast.NamePattern) and node.name.text[0].isupper()
            if is_unknown_variant and shape is not UNIT:
                raise IllTypedError
            return self._bound(node.name, Wildcard(node))
        if isinstance(node, ast.LiteralPattern):
            return _literal(node, shape)
        if isinstance(node, ast.RangePattern):
            self.range_count += 1
            high = self._ordinal(node.high, shape) - (not node.is_inclusive)
            return _range(self._ordinal(node.low, shape), high, shape, node)
        if isinstance(node, ast.OrPattern):
            options = [self.translate(option, shape) for option in node.alternatives]
            return Alternatives(tuple(options), node)
        if isinstance(node, ast.ArrayPattern) and isinstance(shape, ArrayShape):
            items = [self.translate(item, shape.element) for item in node.prefix + node.suffix]
            array = Elements(tuple(items), len(node.prefix) if node.has_rest else None, node)
            array.rest_binds = node.rest and self._analysis.definitions.get(node.rest)
            return array
        if isinstance(node, ast.AsPattern):
            return self._bound(node.name, self.translate(node.pattern, shape))
        if isinstance(node, ast.ParenthesizedPattern):
            return self.translate(node.inner, shape)
        raise IllTypedError

    def _ordinal(self, end: ast.Expression, shape: Shape) -> int:
        value = self._analysis.limits.get(end, scalar_value(end, shape))
        if not isinstance(value, int):
            raise IllTypedError
        return value

    def _bound(self, name: ast.Name, pattern: Pattern) -> Pattern:
        if local := self._analysis.definitions.get(name):
            pattern.binds += (local,)
        return pattern

    def _constructed(self, node: ast.Pattern, shape: Shape) -> Pattern:
        variant = self._analysis.variants.get(node)
        if not isinstance(shape, DeclaredShape) or variant not in shape.index_of:
            raise IllTypedError
        index = shape.index_of[variant]
        constructor = shape.constructors[index]
        names = constructor.field_names
        if not isinstance(node, ast.ConstructorPattern):
            return Constructed(index, (WILDCARD,) * len(names), node)
        fields: list[Pattern] = [WILDCARD] * len(names)
        field_shapes, definitions = constructor.fields(), self._analysis.definitions
        for field in node.fields:
            symbol = definitions.get(field.name)
            name = symbol.name if symbol else field.name.text
            if name not in names:
                raise IllTypedError
            position = names.index(name)
            fields[position] = self.translate(field.pattern, field_shapes[position])
        return Constructed(index, tuple(fields), node)


def innermost(node: ast.Pattern) -> ast.Pattern:
    """Looks through parentheses and `as`, which leave no node in a translated pattern."""
    while isinstance(node, (ast.AsPattern, ast.ParenthesizedPattern)):
        node = node.pattern if isinstance(node, ast.AsPattern) else node.inner
    return node


def scalar_value(literal: ast.Node, shape: Shape) -> int | float | str | None:
    """A number, a character or a string as `coverage` holds it, if it is one of this shape."""
    if isinstance(literal, (ast.IntegerLiteral, ast.FloatLiteral)) and isinstance(
        shape, FloatShape
    ):
        return shape.round(float(literal.value)) if abs(literal.value) < _PAST_FLOATS else None
    if isinstance(literal, ast.IntegerLiteral) and type(shape) is IntegerShape:
        return literal.value
    if isinstance(literal, ast.CharacterLiteral) and shape is CHAR and len(literal.value) == 1:
        return char_ordinal(ord(literal.value))
    return literal.value if isinstance(literal, ast.StringLiteral) and shape is STRING else None


_PAST_FLOATS = 2**1024 - 2**970


def _literal(node: ast.LiteralPattern, shape: Shape) -> Pattern:
    literal = node.literal
    if isinstance(literal, ast.BooleanLiteral) and shape is BOOL:
        return Constructed(int(literal.value), (), node)
    if isinstance(literal, ast.BytesLiteral) and isinstance(shape, ArrayShape):
        items = [_range(byte, byte, shape.element, None) for byte in literal.value]
        return Elements(tuple(items), None, node)
    value = scalar_value(literal, shape)
    if value is None:
        raise IllTypedError
    return _range(value, value, shape, node) if isinstance(value, int) else Literal(value, node)


def _range(low: int, high: int, shape: Shape, origin: object) -> Pattern:
    if not (isinstance(shape, IntegerShape) and shape.low <= low <= high <= shape.high):
        raise IllTypedError
    return Range(low, high, origin)
