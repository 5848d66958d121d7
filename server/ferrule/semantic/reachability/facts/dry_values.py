"""The part of the dry run that works out expressions at a box's corner, and divides boxes.

A value is an integer, or None for one that isn't known or is of another type.
"""

from collections.abc import Callable
from typing import Any

from ferrule.coverage.arithmetic import RELATIONS, compute_integer
from ferrule.coverage.shapes import IntegerShape
from ferrule.language.comparisons import COMPARISONS, MIRRORED
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import vec_element
from ferrule.semantic.model.numbers import bound_of
from ferrule.semantic.model.symbols import ConstantSymbol, Local, ParameterType, TypeSymbol
from ferrule.semantic.model.types import BOOL, CHAR, NEVER, ArrayType, FloatType, IntegerType
from ferrule.semantic.reachability.facts.boxes import (
    UNCLEAR,
    Box,
    Span,
    corner_of,
    divided,
    put,
    with_span,
)
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_SPANS: dict[object, Span] = {BOOL: (0, 1), CHAR: (0, 0xD7FF)}
_LITERALS = (ast.StringLiteral, ast.NullLiteral, ast.FloatLiteral)
_MOST_READS = 64


class DoubtError(Exception):
    """The dry run can't show that some body is entered, or that some operation succeeds."""


class DryValues:
    def __init__(
        self, analysis: Analysis, rules: dict[type, Callable[[Any, Any], int | None]]
    ) -> None:
        self.analysis = analysis
        self.types = analysis.types
        self.symbols = analysis.definitions
        self.rules = rules
        self.box: Box = {}
        # Each key that was read, with its span. The newest statement's start at `first_read`.
        self.reads: list[tuple[object, Span]] = []
        self.first_read = 0
        # Keys that left the corner for an operation to succeed, in the newest statement.
        self.moved: list[object] = []
        # A constant or a binding has the key of its value, if that has one.
        self.aliases: dict[object, object] = {}
        self.is_reached = True
        self.exits = 0
        self.operations = 0

    def run(self, node: ast.Node) -> int | None:
        return self.rules[type(node)](self, node)

    def key_of(self, node: ast.Expression) -> object:
        """None for what has no key, or is part of something unclear. It runs nothing."""
        if type(node) is ast.Name:
            symbol = self.symbols.get(node)
            return self.aliases.get(symbol, symbol) if type(symbol) is Local else None
        if type(node) is ast.Call:
            if type(node.callee) is ast.FieldAccess and self._method_of_vec(node) == "view":
                return self.key_of(node.callee.value)
            return self.analysis.parsed.source_of(node) if node.callee in self.types else None
        if type(node) is ast.FieldAccess and node.field.text != "tag":
            step = node.field.text
        elif type(node) is ast.Index and type(node.index) is not ast.Range:
            step = "[]"
        else:
            return None
        owner = self.key_of(node.value)
        if step == "has_value":
            return None if owner in self.box else (owner, step) if owner else None
        return (owner, step) if owner and self.box.get(owner) is not UNCLEAR else None

    def span_of(self, key: object, node: ast.Node) -> Span | None:
        span = self.box.get(key)
        if span is not None:
            return span if span[0] <= span[1] and key not in self.moved else None
        kind = self.types.get(node)
        if type(kind) is not IntegerType:
            return _SPANS.get(kind) if key else None
        if key is None or key in self.moved:
            return None
        is_length = type(key) is tuple and key[1] == "len"
        return 0 if is_length else kind.minimum, kind.maximum

    def read(self, node: ast.Expression) -> int | None:
        key = self.key_of(node)
        span = self.span_of(key, node)
        if key is not None:
            self.reads.append((key, span or UNCLEAR))
        elif type(symbol := self.analysis.symbol_of(node)) is ConstantSymbol:
            value = symbol.declaration.value
            is_integer = type(self.types.get(node)) is IntegerType
            return value.value if type(value) is ast.IntegerLiteral and is_integer else None
        return span and corner_of(span)

    def name(self, node: ast.Name) -> int | None:
        """As `read`, but quicker for an integer variable, which is most of what is read."""
        key: object = self.symbols.get(node)
        kind = self.types.get(node)
        if (
            type(key) is not Local
            or type(kind) is not IntegerType
            or self.moved
            or key in self.aliases
        ):
            return self.read(node)
        low, high = span = self.box.get(key) or (kind.minimum, kind.maximum)
        self.reads.append((key, span))
        return None if low > high else low if low > 0 else high if high < 0 else 0

    def pin(self, box: Box, start: int, is_known: bool = True) -> None:
        """Keeps the keys that were read since `start` at the corner, or else makes them unclear."""
        for key, span in self.reads[start:]:
            if span is not UNCLEAR or not is_known:
                put(box, key, (corner_of(span),) * 2 if is_known else UNCLEAR)

    def field(self, node: ast.FieldAccess) -> int | None:
        owner = self.types.get(node.value)
        if node.field.text == "value" and node.field not in self.symbols:
            raise DoubtError
        if owner is not None:
            self.run(node.value)
        return owner.length if type(owner) is ArrayType else self.read(node)

    def index(self, node: ast.Index) -> int | None:
        owner, index = self.types.get(node.value), node.index
        self.run(node.value)
        position = self.run(index)
        self.operations += 1
        key = self.key_of(node.value)
        lengths = self.box.get((key, "len"), (0, 1 << 62))
        longest = owner.length if type(owner) is ArrayType else lengths[1]
        is_clear = type(owner) is ArrayType or (key and self.box.get(key) is not UNCLEAR)
        if position is None or not (is_clear and 0 <= position < longest):
            raise DoubtError
        if type(owner) is not ArrayType and position >= lengths[0]:
            put(self.box, (key, "len"), (position + 1, longest))
            if any(each == (key, "len") for each, _ in self.reads[self.first_read :]):
                raise DoubtError
        return self.read(node)

    def binary(self, node: ast.Binary) -> int | None:
        operator, rules = node.operator, self.rules
        if operator == "&&" or operator == "||":
            self.divide(node)
            return None
        left = rules[type(node.left)](self, node.left)
        right = rules[type(node.right)](self, node.right)
        kind = self.types.get(node)
        if type(kind) is not IntegerType:
            if type(kind) is ParameterType and divides_any_integer_by_zero(self.analysis, node):
                raise DoubtError
            return None
        self.operations += 1
        if left is not None and right is not None and type(shape := shape_of(kind)) is IntegerShape:
            result = compute_integer(operator, left, right, shape)
            if result is not None:
                return result
        elif _never_traps(operator, left, right, kind):
            return None
        self._leave_corner(node, right)
        return None

    def _leave_corner(self, node: ast.Binary, right: int | None) -> None:
        """Looks for another value of a variable operand, as `n - 1` and `10 / n` need."""
        if node.operator == "-" and right is not None and right >= 0:
            operand, least = node.left, right
        elif node.operator == "/" or node.operator == "%":
            operand, least = node.right, 1
        else:
            raise DoubtError
        key = self.key_of(operand)
        span, reads = self.span_of(key, operand), self.reads[self.first_read :]
        is_read_once = len(reads) <= _MOST_READS and [each for each, _ in reads].count(key) == 1
        if span is None or span[1] < least or not is_read_once:
            raise DoubtError
        self.moved.append(key)

    def unary(self, node: ast.Unary) -> int | None:
        value, kind = self.run(node.operand), self.types.get(node)
        if node.operator != "-" or type(kind) is not IntegerType:
            return None
        if value is None or value == kind.minimum:
            raise DoubtError
        self.operations += 1
        return -value

    def call(self, node: ast.Call) -> int | None:
        callee, arguments = node.callee, node.arguments
        symbol, kind = self.analysis.symbol_of(callee), self.types.get(node)
        if type(callee) is not ast.Name:
            if self._method_of_vec(node) == "is_empty":
                raise DoubtError  # It is tied to the length, and the box holds no such ties.
            self.run(callee)
        elif callee.text == "assert" and len(arguments) == 1:
            self.go_on(self.divide(arguments[0])[0])
            return None
        values = [self.rules[type(argument)](self, argument) for argument in arguments]
        if kind is NEVER:
            self.leave()
        elif type(symbol) is not TypeSymbol:
            return self.read(node) if type(kind) is IntegerType or kind is BOOL else None
        elif type(kind) is not FloatType and len(values) == 1:
            source, value = self.types.get(arguments[0]), values[0]
            if type(kind) is not IntegerType or type(source) is FloatType:
                raise DoubtError
            return value if value is not None and kind.minimum <= value <= kind.maximum else None
        return None

    def _method_of_vec(self, node: ast.Call) -> str:
        callee = node.callee
        if type(callee) is ast.FieldAccess and vec_element(self.analysis.type_of(callee.value)):
            return callee.field.text
        return ""

    def leave(self) -> None:
        self.is_reached = False
        self.exits += 1

    def go_on(self, box: Box | None) -> None:
        """Past a test that only these values pass."""
        if box is None:
            raise DoubtError
        self.box = box
        self.exits += 1

    def divide(self, node: ast.Expression) -> tuple[Box | None, Box | None]:
        """Parts of the box for which a condition is true, and false. None where none is found."""
        box, start = self.box, len(self.reads)
        if type(node) is ast.Parenthesized:
            return self.divide(node.inner)
        if type(node) is ast.Unary and node.operator == "!":
            return self.divide(node.operand)[::-1]
        if type(node) is ast.Binary and (node.operator == "&&" or node.operator == "||"):
            step = 1 if node.operator == "&&" else -1
            goes_on, stops = self.divide(node.left)[::step]
            if goes_on is None:
                raise DoubtError
            self.box = goes_on
            passes, stops_later = self.divide(node.right)[::step]
            self.box = box
            stops = stops_later if stops is None else stops
            return (passes, stops) if step == 1 else (stops, passes)
        count = self.operations
        if type(node) is ast.Binary and node.operator in COMPARISONS:
            halves = self._compare(node.left, node.operator, node.right)
        elif self.run(node) is not None and len(self.reads) > start:
            (key, span), box = self.reads[-1], box.copy()
            self.pin(box, start if self.operations > count else len(self.reads))
            if_true, if_false = divided(span, "!=", 0)
            halves = with_span(box, key, if_true), with_span(box, key, if_false)
        else:
            is_constant = type(self.analysis.symbol_of(node)) is ConstantSymbol
            halves = (box, box) if is_constant or type(node) is ast.BooleanLiteral else (None, None)
        return (None, None) if self.moved else halves

    def _compare(
        self, left: ast.Expression, operator: str, right: ast.Expression
    ) -> tuple[Box | None, Box | None]:
        if type(left) is ast.IntegerLiteral:
            left, operator, right = right, MIRRORED[operator], left
        start, count = len(self.reads), self.operations
        value = self.run(left)
        middle = len(self.reads)
        limit, key = self.run(right), self.key_of(left)
        box = self.box.copy()
        if value is None or limit is None:
            self.pin(box, start if self.operations > count else len(self.reads))
            return self._compare_others(box, key, right) if value is limit else (None, None)
        own = self.reads[middle - 1] if middle > start else None
        if own is None:
            return None, None
        if len(self.reads) > middle:
            if any(each == own[0] for each, _ in self.reads[middle:]):
                return None, None
            self.pin(box, middle)
        if own[0] == key:
            if middle - start > 1 and self.operations > count:
                self.pin(box, start)
            if_true, if_false = divided(own[1], operator, limit)
            return with_span(box, key, if_true), with_span(box, key, if_false)
        return self._try_neighbours(box, left, RELATIONS[operator], limit, start, middle)

    def _compare_others(
        self, box: Box, key: object, right: ast.Expression
    ) -> tuple[Box | None, Box | None]:
        """Nothing but the first test of a string, a float or a union is known to go both ways."""
        is_literal = isinstance(right, _LITERALS) or (
            type(right) is ast.Name and right in self.analysis.variants
        )
        keys = [key] if is_literal else [key, self.key_of(right)]
        for each in keys:
            if each is None or each in box or each in self.moved:
                return None, None
            put(box, each, UNCLEAR)
        return box, box

    def _try_neighbours(
        self,
        box: Box,
        node: ast.Expression,
        relation: Callable[[int, int], bool],
        limit: int,
        start: int,
        end: int,
    ) -> tuple[Box | None, Box | None]:
        """For a test such as `i % 3 == 0`, tries its one variable at and near the corner."""
        if end - start != 1:
            return None, None
        (key, span), outer, count = self.reads[start], self.box, len(self.reads)
        found: dict[bool, Box] = {}
        corner = corner_of(span)
        for number in (corner, corner + 1, corner + limit, corner + limit + 1):
            if span[0] <= number <= span[1] and len(found) < 2:
                self.box = with_span(box, key, (number, number)) or box
                if (value := self.run(node)) is not None:
                    found.setdefault(relation(value, limit), self.box)
        self.box = outer
        del self.reads[count:]
        return found.get(True), found.get(False)


def divides_any_integer_by_zero(analysis: Analysis, node: ast.Binary) -> bool:
    """Whether it is `a / 0` or `a % 0` with `T is Integer`, which traps whatever `T` is."""
    divisor = unparenthesized(node.right)
    is_zero = type(divisor) is ast.IntegerLiteral and divisor.value == 0
    return is_zero and node.operator in ("/", "%") and bound_of(analysis.type_of(node)) == "Integer"


def _never_traps(operator: str, left: int | None, right: int | None, kind: IntegerType) -> bool:
    """Whether it succeeds at the corner, whatever the operand is that isn't known."""
    if operator == "+" or operator == "*":
        return left == 0 or right == 0
    if operator == "-":
        return right == 0
    if operator == "/" or operator == "%":
        return right is not None and right > 0
    return operator in ("&", "|", "^") or (right is not None and 0 <= right < kind.bits)
