"""Turns a pattern into a test and, for each name, an expression. Neither has any effect."""

from typing import NamedTuple

from ferrule.runtime.copy_elision import EACH, is_mutable_view, view_shape
from ferrule.runtime.lowering import python as py
from ferrule.runtime.lowering.literals import Scalar, scalar_value
from ferrule.runtime.lowering.lowerer import Lowerer, Read
from ferrule.runtime.values import equal, field_order, rest_of, tag_of
from ferrule.semantic.model.members import variants_of
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import BOOL, ArrayType
from ferrule.syntax import ast

_MOST_COMPARED = 4
"""More alternatives than this are looked up in a set."""


class Matcher(NamedTuple):
    tests: list[py.Expression]
    """All must hold, in this order."""
    bindings: dict[Local, py.Expression]


def matcher(
    lowerer: Lowerer, pattern: ast.Pattern, subject: Read, tag: py.Expression | None = None
) -> Matcher:
    """`tag` holds the subject's tag, if that is read already."""
    found = Matcher([], {})
    _add(lowerer, pattern, subject, tag, found)
    return found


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
    is_key = isinstance(literal, Scalar) and not isinstance(literal, ast.BytesLiteral)
    if is_key and isinstance(literal, Scalar):
        return [scalar_value(literal, lowerer.type_of(pattern))]
    return None


def _takes_anything(lowerer: Lowerer, pattern: ast.Pattern) -> bool:
    is_leaf = isinstance(pattern, ast.WildcardPattern | ast.BindingPattern | ast.NamePattern)
    return is_leaf and pattern not in lowerer.analysis.variants


def _add(
    lowerer: Lowerer, pattern: ast.Pattern, subject: Read, tag: py.Expression | None, into: Matcher
) -> None:
    variant = lowerer.analysis.variants.get(pattern)
    if variant is not None:
        into.tests.append(py.binary(tag or py.item(subject.value, 0), "==", tag_of(variant)))
    elif isinstance(pattern, ast.BindingPattern | ast.NamePattern | ast.AsPattern):
        if isinstance(local := lowerer.analysis.definitions.get(pattern.name), Local):
            into.bindings[local] = lowerer.detached(subject, pattern)
    elif isinstance(pattern, ast.LiteralPattern):
        into.tests.append(_literal_test(lowerer, pattern, subject.value))
    if isinstance(pattern, ast.AsPattern):
        _add(lowerer, pattern.pattern, subject, tag, into)
    elif isinstance(pattern, ast.ParenthesizedPattern):
        _add(lowerer, pattern.inner, subject, tag, into)
    elif isinstance(pattern, ast.RangePattern):
        low, high = (_bound(lowerer, pattern, end) for end in (pattern.low, pattern.high))
        into.tests.append(py.binary(subject.value, ">=", low))
        into.tests.append(py.binary(subject.value, "<=" if pattern.is_inclusive else "<", high))
    elif isinstance(pattern, ast.ConstructorPattern):
        order = field_order(lowerer.type_of(pattern), variant)
        for field in pattern.fields:
            declared = lowerer.analysis.definitions.get(field.name)
            name = declared.name if declared else field.name.text
            position = order.index(name) + (variant is not None) if order else 0
            part = Read(py.item(subject.value, position), (subject.shape or {}).get(position))
            _add(lowerer, field.pattern, part, None, into)
    elif isinstance(pattern, ast.ArrayPattern):
        _add_elements(lowerer, pattern, subject, into)
    elif isinstance(pattern, ast.OrPattern):
        _add_alternatives(lowerer, pattern, subject, tag, into)


def _bound(lowerer: Lowerer, pattern: ast.Pattern, literal: ast.Expression) -> py.Literal:
    assert isinstance(literal, Scalar)
    return scalar_value(literal, lowerer.type_of(pattern))


def _literal_test(
    lowerer: Lowerer, pattern: ast.LiteralPattern, value: py.Expression
) -> py.Expression:
    literal = _bound(lowerer, pattern, pattern.literal)
    if lowerer.type_of(pattern) is BOOL:
        return value if literal else py.unary("!", value)
    if isinstance(literal, bytes):
        return lowerer.call(equal, value, literal)
    return py.binary(value, "==", literal)


def _add_elements(
    lowerer: Lowerer, pattern: ast.ArrayPattern, subject: Read, into: Matcher
) -> None:
    type, (value, shape) = lowerer.type_of(pattern), subject
    shape = view_shape(type) if is_mutable_view(type) else shape
    before, after = len(pattern.prefix), len(pattern.suffix)
    length = py.constant(type.length) if isinstance(type, ArrayType) else lowerer.call(len, value)
    into.tests.append(py.binary(length, ">=" if pattern.has_rest else "==", before + after))
    positions = [*range(before), *range(-after, 0)]
    for position, part in zip(positions, pattern.prefix + pattern.suffix, strict=True):
        _add(lowerer, part, Read(py.item(value, position), (shape or {}).get(EACH)), None, into)
    if pattern.rest and isinstance(local := lowerer.analysis.definitions.get(pattern.rest), Local):
        rest = lowerer.call(rest_of, value, before, after)
        into.bindings[local] = (
            lowerer.call(list, rest) if shape == {} else lowerer.copied(rest, shape)
        )


def _add_alternatives(
    lowerer: Lowerer,
    pattern: ast.OrPattern,
    subject: Read,
    tag: py.Expression | None,
    into: Matcher,
) -> None:
    options = [matcher(lowerer, each, subject, tag) for each in pattern.alternatives]
    tests = [py.all_of(option.tests) for option in options]
    keys = keys_of(lowerer, pattern) if len(options) > _MOST_COMPARED else None
    if keys is None:
        into.tests.append(py.any_of(tests))
    else:
        has_tag = bool(variants_of(lowerer.type_of(pattern)))
        key = (tag or py.item(subject.value, 0)) if has_tag else subject.value
        into.tests.append(py.binary(key, "in", lowerer.embedded(frozenset(keys))))
    for local in options[0].bindings:
        into.bindings[local] = _first_taken(tests, [option.bindings[local] for option in options])


def _first_taken(tests: list[py.Expression], values: list[py.Expression]) -> py.Expression:
    """The value of the first alternative that matches. Halving keeps the tree shallow."""
    if len(values) == 1:
        return values[0]
    half = len(values) // 2
    early = _first_taken(tests[:half], values[:half])
    late = _first_taken(tests[half:], values[half:])
    return early if py.is_same(early, late) else py.choice(py.any_of(tests[:half]), early, late)
